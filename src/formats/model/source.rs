//! What a model's reader is given: its file, and a way to read the files which that one names.
//! The warnings that readers have in common are here too.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use crate::error::{Error, Result};
use crate::files::Files;
use crate::limits;
use crate::model::Model;

#[derive(Clone, Copy)]
pub struct ModelSource<'a> {
    pub files: &'a dyn Files,
    pub path: &'a Path,
    /// The skeleton that the scene names, for a format that accepts one.
    pub skeleton_file: Option<&'a Path>,
    /// The name that the scene gives the model's one mesh, in place of the file's.
    pub mesh_name: Option<&'a str>,
    /// Whether the scene replaces every colour texture, so that the model's own are not needed.
    pub is_retextured: bool,
}

impl ModelSource<'_> {
    /// The path of a file that the model names.
    pub fn find(&self, name: &str) -> Result<PathBuf> {
        self.files.find_beside(self.path, name)
    }

    /// Makes a model of the file's bytes, and names the file in every error and warning.
    pub fn read_with(&self, parse: fn(&Self, Vec<u8>) -> Result<Model>) -> Result<Model> {
        let bytes = self.files.read(self.path, limits::FILE_BYTES)?;
        let in_this_file = |error: Error| error.in_file(self.path);
        let mut model = parse(self, bytes).map_err(in_this_file)?;
        let of_clips = model.clips.iter_mut().flat_map(|clip| &mut clip.warnings);
        for warning in model.warnings.iter_mut().chain(of_clips) {
            *warning = in_this_file(warning.clone());
        }
        Ok(model)
    }
}

/// A model can be drawn without a texture, so the reason for losing one is only a warning.
/// `referrer` is the file that names or holds the texture.
pub fn lost_texture_warning(reason: Error, referrer: &Path) -> Error {
    reason
        .in_file(referrer)
        .help("the material is drawn without it")
}

/// Lists, once each, the parts of a file that are not drawn. It is `None` if there are none.
pub fn not_drawn_warning(format_name: &str, parts: &[&str]) -> Option<Error> {
    let list = parts.iter().unique().join(", ");
    let message = format!("these parts of the {format_name} are not drawn: {list}");
    (!parts.is_empty()).then(|| Error::new(message))
}

/// The error for a format whose decoder is written in C, in a build without the `native` feature.
#[cfg(not(feature = "native"))]
pub fn needs_native(format_name: &str, remedy: &str) -> Error {
    let message = format!("this build of the player cannot read {format_name}");
    Error::new(message).help(remedy)
}
