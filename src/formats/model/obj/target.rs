//! Reads an OBJ as a blendshape target: a copy of the base mesh with some vertices moved.

use glam::Vec3;

use super::vertices::Vertices;
use crate::error::Result;
use crate::files::{self, Text};
use crate::model::{IndexedDelta, ShapeBase, TargetFile};

/// The file's differences from `base`.
pub fn read_target(text: &Text, base: ShapeBase) -> Result<TargetFile> {
    let target = Vertices::read(text)?;
    let mut shape = base.shape_to(&target.points, &files::name(&text.path))?;
    if has_matching_normals(&target, base) {
        shape.normal_deltas = IndexedDelta::between(base.normals, &target.normals);
    }
    Ok(TargetFile {
        shape,
        may_be_renumbered: target.face_signature() != base.face_signature,
    })
}

pub fn read_points(text: &Text) -> Result<Vec<Vec3>> {
    Ok(Vertices::read(text)?.points)
}

/// The order of `vn` lines is arbitrary, so they match the base's only if the faces do not differ.
fn has_matching_normals(target: &Vertices, base: ShapeBase) -> bool {
    let signature = target.face_signature();
    let has_other_faces = signature.is_some() && signature != base.face_signature;
    !has_other_faces && target.normals.len() == base.normals.len()
}
