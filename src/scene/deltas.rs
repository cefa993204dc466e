//! A blendshape target as sparse per-vertex differences from its base.

use glam::Vec3;

use super::Geometry;
use crate::config::Normals;
use crate::formats::model::Shape;

/// A move shorter than this share of the mesh's bounding diagonal is exporter noise.
/// Tuned so that all 57 ICT-FaceKit targets at once stay within 1e-4 of the diagonal.
const SMALLEST_MOVE: f32 = 4e-6;

/// A normal that changes less than this (half a degree) on a vertex that stays put is left alone.
const SMALLEST_TURN: f32 = 0.008;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Delta {
    pub vertex: u32,
    pub position: Vec3,
    pub normal: Vec3,
}

#[derive(Debug)]
pub struct Deltas {
    /// In order of vertex.
    pub list: Vec<Delta>,
    pub longest_move: f32,
}

impl Deltas {
    pub fn new(base: &Geometry, shape: &Shape, normals: Normals) -> Self {
        let smallest = SMALLEST_MOVE * base.bounds.diagonal();
        let mut by_point = vec![Vec3::ZERO; base.point_count];
        for &(point, by) in shape.moves.iter().filter(|(_, by)| by.length() > smallest) {
            by_point[point as usize] = by;
        }
        let moves = || base.point_of.iter().map(|&point| by_point[point as usize]);
        let turns = match normals {
            Normals::Base => vec![Vec3::ZERO; base.positions.len()],
            Normals::Blend => given_turns(base, shape).unwrap_or_else(|| {
                base.normal_changes(
                    &moves()
                        .zip(&base.positions)
                        .map(|(by, from)| *from + by)
                        .collect::<Vec<_>>(),
                )
            }),
        };
        let all = (0..)
            .zip(moves().zip(turns))
            .map(|(vertex, (position, normal))| Delta {
                vertex,
                position,
                normal,
            });
        let mut kept: Vec<_> = all
            .filter(|delta| delta.position != Vec3::ZERO || delta.normal.length() > SMALLEST_TURN)
            .collect();
        kept.shrink_to_fit();
        Self {
            longest_move: kept
                .iter()
                .map(|delta| delta.position.length())
                .fold(0.0, f32::max),
            list: kept,
        }
    }

    /// How far a vertex moves at weight 1.
    pub fn move_of(&self, vertex: u32) -> Vec3 {
        self.list
            .binary_search_by_key(&vertex, |delta| delta.vertex)
            .map_or(Vec3::ZERO, |index| self.list[index].position)
    }
}

/// The file's own normal deltas, unless it has none or merely repeats the base's normals.
fn given_turns(base: &Geometry, shape: &Shape) -> Option<Vec<Vec3>> {
    let mut by_normal = vec![Vec3::ZERO; base.file_normals.len()];
    for &(index, by) in &shape.turns {
        let before = base.file_normals[index as usize];
        by_normal[index as usize] = (before + by)
            .try_normalize()
            .map_or(Vec3::ZERO, |after| after - before.normalize_or_zero());
    }
    let is_changed = by_normal.iter().any(|turn| turn.length() > SMALLEST_TURN);
    let turn = |index: &Option<u32>| index.map_or(Vec3::ZERO, |index| by_normal[index as usize]);
    is_changed.then(|| base.file_normal_of.iter().map(turn).collect())
}
