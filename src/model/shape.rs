//! A blendshape, as sparse differences from the surface that it deforms.

use std::collections::BTreeMap;

use glam::{Mat4, Vec3};

use super::binding::normal_matrix;
use super::surface::FaceSignature;
use crate::error::{Error, Result};

#[derive(Debug, Default)]
pub struct Shape {
    /// These index the surface's points.
    pub position_deltas: Vec<IndexedDelta>,
    /// These index the surface's normals. If this is empty, normals are recomputed after deforming.
    pub normal_deltas: Vec<IndexedDelta>,
}

impl Shape {
    /// Adds another shape of the same surface, at a weight.
    pub fn add(&mut self, other: &Self, weight: f32) {
        for (own, added) in [
            (&mut self.position_deltas, &other.position_deltas),
            (&mut self.normal_deltas, &other.normal_deltas),
        ] {
            let mut sums: BTreeMap<u32, Vec3> =
                own.iter().map(|entry| (entry.index, entry.delta)).collect();
            for entry in added {
                *sums.entry(entry.index).or_default() += weight * entry.delta;
            }
            let to_delta = |(index, delta)| IndexedDelta { index, delta };
            *own = sums.into_iter().map(to_delta).collect();
        }
    }

    /// Transforms the deltas to match a surface that has been transformed by `matrix`.
    pub fn transform(&mut self, matrix: Mat4) {
        if matrix == Mat4::IDENTITY {
            return;
        }
        for entry in &mut self.position_deltas {
            entry.delta = matrix.transform_vector3(entry.delta);
        }
        let for_normals = normal_matrix(matrix);
        for entry in &mut self.normal_deltas {
            entry.delta = for_normals * entry.delta;
        }
    }
}

/// The change to one point or one normal.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct IndexedDelta {
    pub index: u32,
    pub delta: Vec3,
}

/// What a target's own file holds.
pub struct TargetFile {
    pub shape: Shape,
    /// Whether the file's faces may differ from the base's, and so its vertex order too.
    pub may_be_renumbered: bool,
}

/// The mesh that a target file is measured against. Such files hold absolute positions.
#[derive(Clone, Copy)]
pub struct ShapeBase<'a> {
    pub name: &'a str,
    pub points: &'a [Vec3],
    pub normals: &'a [Vec3],
    pub face_signature: Option<FaceSignature>,
}

impl ShapeBase<'_> {
    /// The shape that moves the base to a target file's points.
    pub fn shape_to(&self, points: &[Vec3], file_name: &str) -> Result<Shape> {
        if points.len() != self.points.len() {
            let error = Error::new(format!(
                "target `{file_name}` has {} vertices, but its base `{}` has {}",
                points.len(),
                self.name,
                self.points.len()
            ));
            let help = "a target needs the base's vertices in the same order: \
                export it again, or leave it out";
            return Err(error.help(help));
        }
        Ok(Shape {
            position_deltas: IndexedDelta::between(self.points, points),
            normal_deltas: Vec::new(),
        })
    }
}

impl IndexedDelta {
    /// `target - base`, at each index where that is not zero.
    pub fn between(base: &[Vec3], target: &[Vec3]) -> Vec<Self> {
        Self::nonzero(0, base.iter().zip(target).map(|(from, to)| to - from)).collect()
    }

    /// Numbers some deltas from `first_index`, and keeps those that are not zero.
    pub fn nonzero(
        first_index: u32,
        deltas: impl Iterator<Item = Vec3>,
    ) -> impl Iterator<Item = Self> {
        (first_index..)
            .zip(deltas)
            .filter(|&(_, delta)| delta != Vec3::ZERO)
            .map(|(index, delta)| Self { index, delta })
    }
}
