//! Reads a target that is in a file of its own, whatever that file's format.

use std::path::Path;

use super::{morph, obj};
use crate::error::Result;
use crate::files::{self, Text};
use crate::model::{Shape, ShapeBase};

/// Whether a file can only be a target of a skin.
pub fn is_skin_target(path: &Path) -> bool {
    files::extension(path) == "morph"
}

/// Reads a target file, as its differences from `base`.
pub fn read_shape(path: &Path, base: ShapeBase) -> Result<Shape> {
    let text = Text::read(path)?;
    if is_skin_target(path) {
        return morph::read(&text, base.points, base.normals);
    }
    obj::read_shape(&text, base)
}
