//! Where a scene came from: what the user asked for, and what was read to get it.
//!
//! Posing and drawing need none of this. Reloading and saving do.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use glam::Mat4;

use crate::config::{Borrow, Spanned};
use crate::files::{Sources, Text};
use crate::model::{Axis, Credits, FileSpace};

#[derive(Debug)]
pub struct Provenance {
    /// What to load to get this scene again.
    pub request: Request,
    pub origin: Origin,
    /// The scene file's text, or the text that was worked out in its place.
    pub text: Arc<Text>,
    /// The folder that the scene's files are found from.
    pub root: PathBuf,
    /// One for each mesh that came from a file. The cartoon eyes' card and borrowed parts have none.
    pub mesh_files: Vec<MeshFile>,
    pub credits: Vec<Credits>,
    pub sources: Sources,
}

impl Provenance {
    /// From the scene's axes and unit to those of a mesh's own file.
    pub fn to_file_space(&self, mesh: usize) -> Mat4 {
        // A supplied part goes with the head.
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

/// What the user asked to play, settled once from the paths that were typed or dropped.
///
/// A reload repeats the same request. So a scene file that is away for a moment is an error to
/// wait out, and never a reason to play something else.
#[derive(Debug, Clone, PartialEq)]
pub struct Request {
    pub subject: Subject,
    /// Played on top of the scene's own motion.
    pub tracks: Vec<PathBuf>,
    /// Whether the tracks play in place of the scene's own performance.
    pub solo: bool,
    /// The words of the one sound among the tracks.
    pub transcript: Option<PathBuf>,
    /// The names of a model's animations, in place of those that the scene would play.
    pub animations: Vec<String>,
    /// A saved pose that sets every target.
    pub pose: Option<PathBuf>,
    /// The models' up axis, in place of the scene's own `up`.
    pub up: Option<Axis>,
    /// Which action units to borrow, in place of `units` under `[borrow]`.
    pub borrow: Option<Borrow>,
}

/// The part of a request that gives the scene.
#[derive(Debug, Clone, PartialEq)]
pub enum Subject {
    /// A scene file.
    File(PathBuf),
    /// A folder. It stands for its scene file if it has one, and otherwise for the models in it.
    Folder(PathBuf),
    Models(Vec<PathBuf>),
    Demo,
}

impl Request {
    /// A request for the subject alone.
    pub fn of(subject: Subject) -> Self {
        Self {
            subject,
            tracks: Vec::new(),
            solo: false,
            transcript: None,
            animations: Vec::new(),
            pose: None,
            up: None,
            borrow: None,
        }
    }
}

/// The paths, as they could be typed.
impl fmt::Display for Request {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |path: &PathBuf| path.display().to_string();
        let mut names = match &self.subject {
            Subject::File(path) | Subject::Folder(path) => vec![name(path)],
            Subject::Models(paths) => paths.iter().map(name).collect(),
            Subject::Demo => vec!["the demo".to_owned()],
        };
        names.extend(self.tracks.iter().map(name));
        write!(out, "{}", names.join(", "))
    }
}
