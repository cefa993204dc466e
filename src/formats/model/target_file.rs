//! Reads part of an OBJ, a PLY or a `.morph`, without building a `Model`: a blendshape target, a
//! summary, or the points or polygons alone.

use std::path::Path;

use glam::Vec3;

use super::sniff::{true_extension, unusable_file_error};
use super::{morph, obj, ply};
use crate::error::Result;
use crate::files::{self, Files};
use crate::lists::Lists;
use crate::model::{MeshSummary, ShapeBase, TargetFile};

enum Kind {
    Obj,
    Ply,
    Morph,
}

fn kind_of(files: &dyn Files, path: &Path) -> Result<Kind> {
    if let Some(error) = unusable_file_error(files, path) {
        return Err(error);
    }
    Ok(match true_extension(files, path).as_str() {
        "ply" => Kind::Ply,
        "morph" => Kind::Morph,
        _ => Kind::Obj,
    })
}

/// Whether a file is a `.morph`, which can only be a target of a `.skin`.
pub fn is_skin_target(path: &Path) -> bool {
    files::extension(path) == "morph"
}

/// Takes a quick look at a file that holds one mesh.
pub fn summarize(files: &dyn Files, path: &Path) -> Result<MeshSummary> {
    let Kind::Ply = kind_of(files, path)? else {
        return obj::summarize(&files.read_text(path)?);
    };
    let ply = ply::read(files, path)?;
    let surface = &ply.surface;
    Ok(MeshSummary {
        point_count: surface.points.len(),
        sample_points: MeshSummary::samples_of(&surface.points),
        has_faces: !surface.faces.is_empty(),
        has_uvs: !surface.uvs.is_empty(),
        has_colors: !(surface.colors.is_empty()
            && ply.face_colors.is_empty()
            && ply.textures.is_empty()),
        ..MeshSummary::default()
    })
}

/// Reads a target file, as its differences from `base`.
pub fn read_target(files: &dyn Files, path: &Path, base: ShapeBase) -> Result<TargetFile> {
    match kind_of(files, path)? {
        Kind::Obj => obj::read_target(&files.read_text(path)?, base),
        Kind::Ply => Ok(TargetFile {
            shape: base.shape_to(&ply::read(files, path)?.surface.points, &files::name(path))?,
            may_be_renumbered: true,
        }),
        Kind::Morph => Ok(TargetFile {
            shape: morph::read(&files.read_text(path)?, base.points, base.normals)?,
            may_be_renumbered: false,
        }),
    }
}

/// The points of a file that holds one mesh, in the file's order.
pub fn read_points(files: &dyn Files, path: &Path) -> Result<Vec<Vec3>> {
    match kind_of(files, path)? {
        Kind::Ply => Ok(ply::read(files, path)?.surface.points),
        _ => obj::read_points(&files.read_text(path)?),
    }
}

/// A target file's faces, as indices of its points. `None` if it has none that can be read.
pub fn read_faces(files: &dyn Files, path: &Path) -> Option<Lists<u32>> {
    let surface = match kind_of(files, path).ok()? {
        Kind::Ply => ply::read(files, path).ok()?.surface,
        _ => obj::read(&files.read_text(path).ok()?).ok()?.surface,
    };
    (!surface.faces.is_empty()).then(|| surface.faces.map(|corner| corner.point))
}
