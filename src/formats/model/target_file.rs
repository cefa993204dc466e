//! Reads part of an OBJ, a PLY or a `.morph`, without building a `Model`: a blendshape target, a
//! summary, or the points or polygons alone. An STL has a summary, and cannot be a target.

use std::path::Path;

use glam::Vec3;

use super::sniff::{true_extension, unusable_file_error};
use super::{morph, obj, ply, stl};
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::lists::Lists;
use crate::model::{MeshSummary, ShapeBase, Surface, TargetFile};

enum Kind {
    Obj,
    Ply,
    Morph,
}

fn kind_of(files: &dyn Files, path: &Path) -> Result<Kind> {
    if let Some(error) = unusable_file_error(files, path) {
        return Err(error);
    }
    check_keeps_vertex_order(files, path)?;
    Ok(match true_extension(files, path).as_str() {
        "ply" => Kind::Ply,
        "morph" => Kind::Morph,
        _ => Kind::Obj,
    })
}

/// Refuses an STL as a target. Its points are told apart only by position, so lips that touch in
/// one file and part in another would be numbered differently, and the mesh would tear.
pub fn check_keeps_vertex_order(files: &dyn Files, path: &Path) -> Result<()> {
    if !is_stl(files, path) {
        return Ok(());
    }
    let name = files::name(path);
    let error = Error::new(format!(
        "`{name}` cannot be a target: an STL keeps no order of vertices"
    ));
    Err(error
        .in_file(path)
        .help("export the base and its targets as OBJ or PLY"))
}

fn is_stl(files: &dyn Files, path: &Path) -> bool {
    true_extension(files, path) == "stl"
}

/// Whether a file is a `.morph`, which can only be a target of a `.skin`.
pub fn is_skin_target(path: &Path) -> bool {
    files::extension(path) == "morph"
}

/// Takes a quick look at a file that holds one mesh.
pub fn summarize(files: &dyn Files, path: &Path) -> Result<MeshSummary> {
    if is_stl(files, path) && unusable_file_error(files, path).is_none() {
        return Ok(summary_of(&stl::read(files, path)?.surface));
    }
    let Kind::Ply = kind_of(files, path)? else {
        return obj::summarize(&files.read_text(path)?);
    };
    let ply = ply::read(files, path)?;
    let mut summary = summary_of(&ply.surface);
    summary.has_colors |= !ply.face_colors.is_empty() || !ply.textures.is_empty();
    Ok(summary)
}

fn summary_of(surface: &Surface) -> MeshSummary {
    MeshSummary {
        point_count: surface.points.len(),
        sample_points: MeshSummary::samples_of(&surface.points),
        has_faces: !surface.faces.is_empty(),
        has_uvs: !surface.uvs.is_empty(),
        has_colors: !surface.colors.is_empty(),
        ..MeshSummary::default()
    }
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
