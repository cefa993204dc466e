//! Reads a target file, and checks it against its base mesh. A wrong vertex order is repaired if
//! possible, with a warning. A shift, scale or rotation is handled as `align` says.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use glam::{Mat3, Mat4, Vec3};

use super::prepared::PreparedMesh;
use super::vertex_order::{self, SCRAMBLED_FRACTION, SUSPECT_FRACTION};
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::formats::model as model_formats;
use crate::model::{FileSpace, IndexedDelta, Shape, ShapeBase, TargetFile};
use crate::rig::{Deltas, Geometry, NormalMode, Placement};
use crate::shared::Shared;

/// What a `[[mesh]]` section says that changes how its targets are read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TargetSettings {
    pub normal_mode: NormalMode,
    pub space: FileSpace,
    /// Whether to realign a target that is shifted, scaled or turned. With `None` it is left as it
    /// is, and gets a warning.
    pub align: Option<bool>,
}

#[derive(Clone)]
pub struct CheckedTarget {
    pub deltas: Shared<Deltas>,
    pub warnings: Vec<Error>,
}

/// Which part of a target file is the target of one mesh.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum TargetSource {
    /// The file holds only this mesh.
    File,
    /// The file holds the points of several meshes, of which this range is this mesh's.
    Points(Shared<Vec<Vec3>>, Range<usize>),
    /// One of the meshes of a file that is a whole model.
    Mesh(Shared<Geometry>),
}

pub fn read(
    files: &dyn Files,
    path: &Path,
    source: &TargetSource,
    base: &PreparedMesh,
    settings: TargetSettings,
) -> Result<CheckedTarget> {
    let geometry = &base.geometry;
    let to_file = settings.space.to_file();
    let base_points = turned(geometry.points(), to_file);
    let shape_base = ShapeBase {
        name: &base.name,
        points: &base_points,
        normals: &turned(&geometry.file_normals, to_file),
        face_signature: geometry.face_signature,
    };
    let from_points = |points: &[Vec3]| -> Result<TargetFile> {
        Ok(TargetFile {
            shape: shape_base.shape_to(&turned(points, to_file), &files::name(path))?,
            may_be_renumbered: true,
        })
    };
    let TargetFile {
        mut shape,
        may_be_renumbered,
    } = match source {
        TargetSource::File => model_formats::read_target(files, path, shape_base)?,
        TargetSource::Points(points, range) => {
            from_points(&turned(&points[range.clone()], settings.space.to_scene()))?
        }
        TargetSource::Mesh(shaped) => from_points(shaped.points())?,
    };

    let mut checker = Checker::new(path, &base_points, &shape);
    checker.check_placement(settings.align);
    if may_be_renumbered && !checker.is_misplaced {
        checker.check_order(files, geometry, source);
    }
    if checker.is_mended {
        // The file's normals no longer fit, so they are worked out afresh.
        shape = Shape {
            position_deltas: IndexedDelta::between(&base_points, &checker.points),
            normal_deltas: Vec::new(),
        };
    }
    shape.transform(Mat4::from_mat3(settings.space.to_scene()));
    Ok(CheckedTarget {
        deltas: Shared::new(Deltas::new(geometry, &shape, settings.normal_mode)),
        warnings: checker.warnings,
    })
}

fn turned(vectors: &[Vec3], rotation: Mat3) -> Cow<'_, [Vec3]> {
    if rotation == Mat3::IDENTITY {
        return Cow::Borrowed(vectors);
    }
    vectors.iter().map(|&vector| rotation * vector).collect()
}

struct Checker<'a> {
    path: &'a Path,
    base: &'a [Vec3],
    /// The target's points, as mended so far.
    points: Vec<Vec3>,
    is_misplaced: bool,
    is_mended: bool,
    warnings: Vec<Error>,
}

impl<'a> Checker<'a> {
    fn new(path: &'a Path, base: &'a [Vec3], shape: &Shape) -> Self {
        let mut points = base.to_vec();
        for moved in &shape.position_deltas {
            points[moved.index as usize] += moved.delta;
        }
        Self {
            path,
            base,
            points,
            is_misplaced: false,
            is_mended: false,
            warnings: Vec::new(),
        }
    }

    fn check_placement(&mut self, align: Option<bool>) {
        let Some(placement) =
            Placement::find(self.base, &self.points).filter(Placement::is_a_mistake)
        else {
            return;
        };
        self.is_misplaced = true;
        match align {
            Some(true) => {
                placement.undo(self.base, &mut self.points);
                self.is_mended = true;
            }
            Some(false) => {}
            None => self.warn(
                &format!("is {placement}, and so moves all of its mesh"),
                "`align = true` under [[mesh]] takes that out, \
                 and `align = false` says that it is meant",
            ),
        }
    }

    fn check_order(&mut self, files: &dyn Files, geometry: &Geometry, source: &TargetSource) {
        let base_faces = vertex_order::faces_of(geometry);
        let torn_fraction = vertex_order::torn_fraction(&base_faces, self.base, &self.points);
        if torn_fraction <= SUSPECT_FRACTION {
            return;
        }
        let faces = match source {
            TargetSource::File => model_formats::read_faces(files, self.path),
            TargetSource::Points(..) | TargetSource::Mesh(_) => None,
        };
        if let Some(faces) = &faces
            && let Some(points) =
                vertex_order::reordered(&base_faces, faces, self.base, &self.points)
            && vertex_order::torn_fraction(&base_faces, self.base, &points) < torn_fraction
        {
            self.points = points;
            self.is_mended = true;
            self.warn(
                "has another vertex order than its base, and is matched up through its faces",
                "to be sure of it, export it with the vertex order kept",
            );
            return;
        }
        let is_scrambled = match &faces {
            Some(faces) => !vertex_order::are_numbered_alike(&base_faces, faces),
            None => torn_fraction > SCRAMBLED_FRACTION,
        };
        if is_scrambled {
            self.warn(
                "has another vertex order than its base, and will tear the mesh apart",
                "export it again with the vertex order kept",
            );
        }
    }

    fn warn(&mut self, predicate: &str, help: &str) {
        let message = format!("target `{}` {predicate}", files::name(self.path));
        self.warnings
            .push(Error::new(message).in_file(self.path).help(help));
    }
}
