//! Reads a target that is in a file of its own, whatever that file's format.

use std::path::Path;

use super::{morph, obj};
use crate::error::Result;
use crate::files::{self, Text};
use crate::lists::Lists;
use crate::model::{ShapeBase, TargetFile};

/// Whether a file can only be a target of a skin.
pub fn is_skin_target(path: &Path) -> bool {
    files::extension(path) == "morph"
}

/// Reads a target file, as its differences from `base`.
pub fn read_target(path: &Path, base: ShapeBase) -> Result<TargetFile> {
    let text = Text::read(path)?;
    if is_skin_target(path) {
        return Ok(TargetFile {
            shape: morph::read(&text, base.points, base.normals)?,
            may_be_renumbered: false,
        });
    }
    obj::read_target(&text, base)
}

/// A target file's faces, as indices of its points. `None` if it has none that can be read.
pub fn read_faces(path: &Path) -> Option<Lists<u32>> {
    let obj = obj::read(&Text::read(path).ok()?).ok()?;
    Some(obj.surface.faces.map(|corner| corner.point))
}
