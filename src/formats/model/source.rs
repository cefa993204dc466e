//! What a model's reader is given: its file, and a way to read the files which that one names.
//! The warnings that readers have in common are here too.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use crate::error::{Error, Result};
use crate::files::Files;
use crate::limits;
use crate::model::{EncodedImage, Model};

pub struct ModelSource<'a> {
    pub files: &'a dyn Files,
    pub path: &'a Path,
    /// The skeleton that the scene names, for a format that accepts one.
    pub skeleton_file: Option<&'a Path>,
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
        model.warnings = model.warnings.into_iter().map(in_this_file).collect();
        Ok(model)
    }

    /// Gives the image's index in the model, or adds a warning if it could not be had.
    pub fn add_image(&self, image: Result<EncodedImage>, model: &mut Model) -> Option<usize> {
        let held_bytes: usize = model.images.iter().map(|image| image.bytes.len()).sum();
        match limits::PARSER_BYTES.check(held_bytes).and(image) {
            Ok(image) => {
                model.images.push(image);
                Some(model.images.len() - 1)
            }
            Err(reason) => {
                model.warnings.push(lost_texture_warning(reason, self.path));
                None
            }
        }
    }
}

/// Losing a texture costs only colour, so the reason for it becomes a warning.
/// `referrer` is the file that names or holds the texture.
pub fn lost_texture_warning(reason: Error, referrer: &Path) -> Error {
    reason
        .in_file(referrer)
        .help("the material is drawn without it")
}

/// `None` if there are no such parts.
pub fn not_drawn_warning(format_name: &str, parts: IndexSet<&str>) -> Option<Error> {
    if parts.is_empty() {
        return None;
    }
    let list = Vec::from_iter(parts).join(", ");
    Some(Error::new(format!(
        "these parts of the {format_name} are not drawn: {list}"
    )))
}
