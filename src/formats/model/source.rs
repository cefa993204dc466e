//! What a model's reader is given: its file, and a way to find the files which that one names.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

pub struct ModelSource<'a> {
    pub path: &'a Path,
    /// The skeleton that the scene names, for a format that accepts one.
    pub skeleton_file: Option<&'a Path>,
    /// Finds a file, given the file that names it and the name. A reader must find every other
    /// file through this, so that the loader can watch it.
    pub find_beside: &'a dyn Fn(&Path, &str) -> Result<PathBuf>,
}

impl ModelSource<'_> {
    /// The path of a file that the model names.
    pub fn find(&self, name: &str) -> Result<PathBuf> {
        (self.find_beside)(self.path, name)
    }
}

/// Losing a texture costs only colour, so the reason for it becomes a warning.
/// `referrer` is the file that names or holds the texture.
pub fn lost_texture_warning(reason: Error, referrer: &Path) -> Error {
    reason
        .in_file(referrer)
        .help("the material is drawn without it")
}

/// A material has one set of texture coordinates, which are those of its colour.
pub fn misplaced_map_warning(name: &str) -> Error {
    Error::new(format!(
        "the map `{name}` is laid out otherwise than its material's colour, and is not drawn"
    ))
}
