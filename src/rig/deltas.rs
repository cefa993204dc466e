//! A blendshape target on one mesh, as sparse per-vertex differences from the base.
//!
//! A model's shape is indexed by the file's points and normals. Here it is spread over the
//! geometry's vertices, and the vertices that barely change are left out.

use std::ops::Range;

use glam::Vec3;

use super::geometry::Geometry;
use crate::model::Shape;

/// A move shorter than this fraction of the mesh's bounding diagonal is exporter noise.
/// Tuned so that all 57 ICT-FaceKit targets at once stay within 1e-4 of the diagonal.
const SMALLEST_POSITION_DELTA: f32 = 4e-6;

/// About half a degree. A vertex that stays put is left out if its normal changes by less.
const SMALLEST_NORMAL_DELTA: f32 = 0.008;

/// What a target does to normals.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum NormalMode {
    /// Normals turn with the surface.
    Blend,
    /// The same, but a target's own normals are not trusted.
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
    /// In order of vertex.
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

    /// From a move for each vertex, unless all are zero. Normals turn with the surface.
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
        for (vertex, (position, normal)) in
            position_deltas.into_iter().zip(normal_deltas).enumerate()
        {
            if position != Vec3::ZERO || normal.length_squared() > SMALLEST_NORMAL_DELTA.powi(2) {
                list.push(Delta {
                    vertex: vertex as u32,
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
        let [start, end] = [vertices.start, vertices.end].map(|vertex| {
            self.list
                .partition_point(|delta| (delta.vertex as usize) < vertex)
        });
        &self.list[start..end]
    }

    /// How far a vertex moves at weight 1.
    pub fn move_of(&self, vertex: u32) -> Vec3 {
        match self
            .list
            .binary_search_by_key(&vertex, |delta| delta.vertex)
        {
            Ok(index) => self.list[index].position,
            Err(_) => Vec3::ZERO,
        }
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

/// One for each vertex.
fn position_deltas(base: &Geometry, shape: &Shape) -> Vec<Vec3> {
    let threshold = SMALLEST_POSITION_DELTA * base.bounds.diagonal();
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
    deltas
}

/// One for each vertex. `None` if the shape has no normals, or merely repeats those of the base.
fn normal_deltas_from_file(base: &Geometry, shape: &Shape) -> Option<Vec<Vec3>> {
    let mut by_file_normal = vec![Vec3::ZERO; base.file_normals.len()];
    for turned in &shape.normal_deltas {
        // A file's normals need not have unit length, but the geometry's do.
        let before = base.file_normals[turned.index as usize];
        by_file_normal[turned.index as usize] = match (before + turned.delta).try_normalize() {
            Some(after) => after - before.normalize_or_zero(),
            None => Vec3::ZERO,
        };
    }
    if !by_file_normal
        .iter()
        .any(|delta| delta.length() > SMALLEST_NORMAL_DELTA)
    {
        return None;
    }
    let by_vertex = base
        .file_normal_of
        .iter()
        .map(|file_normal| match file_normal {
            Some(index) => by_file_normal[*index as usize],
            None => Vec3::ZERO,
        });
    Some(by_vertex.collect())
}
