//! A blendshape target on one mesh, as sparse per-vertex differences from the base.
//!
//! A model's shape is indexed by the file's points and normals. Here it is spread over the
//! geometry's vertices, and the vertices that barely change are left out.

use std::ops::Range;

use glam::Vec3;
use itertools::izip;

use super::geometry::Geometry;
use crate::model::Shape;

/// A move shorter than this fraction of the mesh's bounding diagonal is exporter noise.
/// Tuned so that all 57 ICT-FaceKit targets at once stay within 1e-4 of the diagonal.
const MIN_POSITION_DELTA: f32 = 4e-6;

/// A vertex that stays put is left out if its normal changes by less than this, about half a
/// degree.
const MIN_NORMAL_DELTA: f32 = 0.008;

/// What a target does to normals.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum NormalMode {
    /// Normals come from the target's file if it has them, and otherwise from the moved surface.
    Blend,
    /// Normals are computed from the moved surface, even if the target's file has its own.
    Surface,
    /// Normals stay as the base has them.
    Keep,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Delta {
    pub vertex: u32,
    pub position: Vec3,
    pub normal: Vec3,
}

#[derive(Debug, Clone, Default)]
pub struct Deltas {
    /// The list is sorted by vertex.
    pub list: Vec<Delta>,
    /// The length of the longest position delta.
    pub longest_move: f32,
}

impl Deltas {
    pub fn new(base: &Geometry, shape: &Shape, normal_mode: NormalMode) -> Self {
        let position_deltas = position_deltas(base, shape);
        let normal_deltas = match normal_mode {
            NormalMode::Keep => vec![Vec3::ZERO; base.positions.len()],
            NormalMode::Surface => base.normal_deltas(&position_deltas),
            NormalMode::Blend => normal_deltas_from_file(base, shape)
                .unwrap_or_else(|| base.normal_deltas(&position_deltas)),
        };
        Self::sparse(position_deltas, normal_deltas)
    }

    /// Takes a delta for each vertex, and computes the normals. Returns `None` if all are zero.
    pub fn if_any_move(base: &Geometry, position_deltas: Vec<Vec3>) -> Option<Self> {
        if position_deltas.iter().all(|&delta| delta == Vec3::ZERO) {
            return None;
        }
        let normal_deltas = base.normal_deltas(&position_deltas);
        Some(Self::sparse(position_deltas, normal_deltas))
    }

    fn sparse(position_deltas: Vec<Vec3>, normal_deltas: Vec<Vec3>) -> Self {
        let mut list = Vec::new();
        let mut longest_move: f32 = 0.0;
        for (vertex, position, normal) in izip!(0.., position_deltas, normal_deltas) {
            if position != Vec3::ZERO || normal.length_squared() > MIN_NORMAL_DELTA.powi(2) {
                list.push(Delta {
                    vertex,
                    position,
                    normal,
                });
                longest_move = longest_move.max(position.length());
            }
        }
        list.shrink_to_fit();
        Self { list, longest_move }
    }

    pub fn within(&self, vertices: Range<usize>) -> &[Delta] {
        let is_before = |vertex| move |delta: &Delta| (delta.vertex as usize) < vertex;
        let start = self.list.partition_point(is_before(vertices.start));
        &self.list[start..self.list.partition_point(is_before(vertices.end))]
    }

    /// How far a vertex moves at weight 1.
    pub fn move_of(&self, vertex: u32) -> Vec3 {
        let found = self.list.binary_search_by_key(&vertex, |own| own.vertex);
        found.map_or(Vec3::ZERO, |index| self.list[index].position)
    }

    /// The vertices that move more than half as far as the furthest does.
    pub fn most_moved_vertices(&self) -> impl Iterator<Item = usize> {
        let threshold = 0.5 * self.longest_move;
        self.list
            .iter()
            .filter(move |delta| delta.position.length() > threshold)
            .map(|delta| delta.vertex as usize)
    }
}

/// Spreads a shape's deltas over the vertices, and drops those that are only noise.
fn position_deltas(base: &Geometry, shape: &Shape) -> Vec<Vec3> {
    let threshold = MIN_POSITION_DELTA * base.bounds.diagonal();
    let mut deltas = vec![Vec3::ZERO; base.positions.len()];
    for moved in &shape.position_deltas {
        if moved.delta.length() > threshold {
            deltas[moved.index as usize] = moved.delta;
        }
    }
    // The vertices after the file's points are copies, and move as their originals do.
    for copy in base.point_count..deltas.len() {
        deltas[copy] = deltas[base.point_of[copy] as usize];
    }
    for (vertex, point) in base.added_vertices() {
        deltas[vertex] = point.mix(&deltas);
    }
    deltas
}

/// Returns a delta for each vertex, or `None` if the shape has no normals or repeats the base's.
fn normal_deltas_from_file(base: &Geometry, shape: &Shape) -> Option<Vec<Vec3>> {
    let mut by_file_normal = vec![Vec3::ZERO; base.file_normals.len()];
    for turned in &shape.normal_deltas {
        // A file's normals need not have unit length, but the geometry's do.
        let before = base.file_normals[turned.index as usize];
        let after = (before + turned.delta).try_normalize();
        by_file_normal[turned.index as usize] =
            after.map_or(Vec3::ZERO, |after| after - before.normalize_or_zero());
    }
    let is_large = |delta: &Vec3| delta.length() > MIN_NORMAL_DELTA;
    let delta_of = |index: &Option<u32>| index.map_or(Vec3::ZERO, |i| by_file_normal[i as usize]);
    let any_turn = by_file_normal.iter().any(is_large);
    any_turn.then(|| base.file_normal_of.iter().map(delta_of).collect())
}
