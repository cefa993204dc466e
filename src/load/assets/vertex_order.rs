//! Detects a target whose vertex order differs from its base's, and restores the order by matching
//! their polygons.

use std::collections::HashSet;

use glam::Vec3;
use itertools::Itertools;

use crate::lists::Lists;
use crate::rig::Geometry;

/// An edge is torn if it grows this many times. Real expressions tear a few, at eyes and lips.
const TORN_STRETCH: f32 = 4.0;
/// Above this fraction of torn edges, it is worth reading the target's faces.
pub const SUSPECT_FRACTION: f32 = 0.002;
/// Above this fraction, the order is wrong even if the target has no faces to show it.
pub const SCRAMBLED_FRACTION: f32 = 0.15;

/// The base's faces, as indices of its points.
pub fn faces_of(base: &Geometry) -> Lists<u32> {
    base.faces.map(|&vertex| base.point_of[vertex as usize])
}

fn edges(faces: &Lists<u32>) -> impl Iterator<Item = [usize; 2]> {
    let pairs = faces
        .iter()
        .flat_map(|face| face.iter().circular_tuple_windows());
    pairs.map(|(&a, &b)| [a.min(b) as usize, a.max(b) as usize])
}

/// The fraction of the base's edges that the target tears apart.
pub fn torn_fraction(faces: &Lists<u32>, base: &[Vec3], target: &[Vec3]) -> f32 {
    let is_torn = |&[a, b]: &[usize; 2]| {
        target[a].distance(target[b]) > TORN_STRETCH * base[a].distance(base[b])
    };
    edges(faces).filter(is_torn).count() as f32 / faces.items().len().max(1) as f32
}

/// Whether most of the target's edges join the same vertex indices as an edge of the base. They do
/// if the meshes differ only in how quads were triangulated.
pub fn are_numbered_alike(base_faces: &Lists<u32>, target_faces: &Lists<u32>) -> bool {
    let base_edges: HashSet<[usize; 2]> = edges(base_faces).collect();
    let shared_count = edges(target_faces)
        .filter(|edge| base_edges.contains(edge))
        .count();
    2 * shared_count > target_faces.items().len()
}

/// The target's points in the base's order, if the two list the same faces in the same order.
pub fn reordered(
    base_faces: &Lists<u32>,
    target_faces: &Lists<u32>,
    base: &[Vec3],
    target: &[Vec3],
) -> Option<Vec<Vec3>> {
    let corner_counts = |faces: &Lists<u32>| faces.iter().map(<[u32]>::len).collect_vec();
    if corner_counts(base_faces) != corner_counts(target_faces) {
        return None;
    }
    let mut counterparts: Vec<Option<u32>> = vec![None; base.len()];
    for (&point, &counterpart) in base_faces.items().iter().zip(target_faces.items()) {
        if *counterparts[point as usize].get_or_insert(counterpart) != counterpart {
            return None;
        }
    }
    // A point that is in no face stays where it is.
    let points = counterparts
        .iter()
        .zip(base)
        .map(|(counterpart, &rest)| counterpart.map_or(rest, |index| target[index as usize]));
    Some(points.collect())
}
