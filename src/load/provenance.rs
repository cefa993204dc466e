//! Where a scene came from: what the user asked for, and what was read to get it.
//!
//! Posing and drawing need none of this. Reloading, saving and exporting do.

use std::path::PathBuf;
use std::sync::Arc;

use glam::Mat4;

use super::request::Request;
use crate::config::Spanned;
use crate::error::Result;
use crate::files::{Sources, Text};
use crate::model::{Credits, FileSpace};

#[derive(Debug)]
pub struct Provenance {
    /// What to load to get this scene again.
    pub request: Request,
    pub origin: Origin,
    /// The scene file's text, or the text that was worked out in its place.
    pub text: Arc<Text>,
    /// That text with an inherited performance and the request's tracks written into it, or why
    /// that cannot be done.
    pub standalone_text: Result<Arc<Text>>,
    /// Where the scene file is, or would be made.
    pub scene_file: PathBuf,
    /// The folder that the scene's paths are relative to.
    pub root: PathBuf,
    /// One for each mesh that came from a file. The cartoon eyes' card and borrowed parts have none.
    pub mesh_files: Vec<MeshFile>,
    pub credits: Vec<Credits>,
    pub sources: Sources,
}

impl Provenance {
    /// The transform from the scene's axes and unit of length to those of a mesh's own file.
    pub fn to_file_space(&self, mesh: usize) -> Mat4 {
        // A borrowed part has no file, so it uses the space of the first mesh.
        let file = self.mesh_files.get(mesh).or(self.mesh_files.first());
        let space = file.map(|file| file.space);
        Mat4::from_mat3(space.unwrap_or_default().to_file())
    }
}

/// The model file that a mesh is from.
#[derive(Debug, Clone)]
pub struct MeshFile {
    /// The file's name as its `[[mesh]]` section spells it.
    pub written: Spanned<String>,
    pub space: FileSpace,
}

/// Where a scene's text came from.
#[derive(Debug, Clone, PartialEq)]
pub enum Origin {
    File(PathBuf),
    /// Worked out from models, as the text of an input.toml for this folder.
    Guessed(PathBuf),
    Demo,
}
