//! Reads an OBJ as a blendshape target: a copy of the base mesh with some vertices moved.

use super::statements::statements;
use super::vertices::Vertices;
use crate::error::{Error, Result};
use crate::files::{self, Text};
use crate::model::{IndexedDelta, Shape, ShapeBase, TargetFile};

/// The file's differences from `base`.
pub fn read_target(text: &Text, base: ShapeBase) -> Result<TargetFile> {
    let mut target = Vertices::default();
    for statement in statements(&text.content) {
        target.add(text, statement)?;
    }
    if target.points.len() != base.points.len() {
        let error = Error::new(format!(
            "target `{}` has {} vertices, but its base `{}` has {}",
            files::name(&text.path),
            target.points.len(),
            base.name,
            base.points.len()
        ));
        return Err(error.help(
            "a target needs the base's vertices in the same order: \
             export it again, or leave it out",
        ));
    }
    let normal_deltas = if has_matching_normals(&target, base) {
        IndexedDelta::between(base.normals, &target.normals)
    } else {
        Vec::new()
    };
    Ok(TargetFile {
        shape: Shape {
            position_deltas: IndexedDelta::between(base.points, &target.points),
            normal_deltas,
        },
        may_be_renumbered: target.face_signature() != base.face_signature,
    })
}

/// Exporters number `vn` lines as they please, so they match only if the same faces refer to them.
fn has_matching_normals(target: &Vertices, base: ShapeBase) -> bool {
    let signature = target.face_signature();
    let has_other_faces = signature.is_some() && signature != base.face_signature;
    !has_other_faces && target.normals.len() == base.normals.len()
}
