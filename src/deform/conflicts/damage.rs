//! Counts the triangles that flip over or overstretch with two targets at full weight, and with
//! neither alone.

use glam::Vec3;

use crate::rig::{Geometry, area_vector};

/// An edge is overstretched at this many times its length at rest...
const STRETCH_FROM_REST: f32 = 2.0;
/// ...if that is also this many times its length with either target alone.
const STRETCH_FROM_EITHER: f32 = 1.3;

#[derive(Default)]
pub struct Damage {
    pub flipped: usize,
    pub overstretched: usize,
    /// The triangles that both targets move, whether they break or not.
    pub examined: usize,
}

impl Damage {
    /// `first` and `second` are the two targets' position deltas, one for each vertex.
    pub fn add_mesh(&mut self, geometry: &Geometry, first: &[Vec3], second: &[Vec3]) {
        for &[a, b, c] in &geometry.triangles {
            // An array's `map` is not always inlined, and this loop is a third of `player check`.
            let at_corners = |of: &[Vec3]| [of[a as usize], of[b as usize], of[c as usize]];
            let (first, second) = (at_corners(first), at_corners(second));
            if first == [Vec3::ZERO; 3] || second == [Vec3::ZERO; 3] {
                continue;
            }
            let at_rest = at_corners(&geometry.positions);
            let (with_first, with_second) = (moved(at_rest, first), moved(at_rest, second));
            let with_both = moved(with_first, second);
            self.examined += 1;
            let is_opposed = |other| area_vector(with_both).dot(area_vector(other)) < 0.0;
            let with_either = edge_lengths(with_first).max(edge_lengths(with_second));
            if is_opposed(at_rest) && is_opposed(with_first) && is_opposed(with_second) {
                self.flipped += 1;
            } else if is_overstretched(edge_lengths(at_rest), with_either, edge_lengths(with_both))
            {
                self.overstretched += 1;
            }
        }
    }

    /// The fraction of the examined triangles that break.
    pub fn broken_fraction(&self) -> f32 {
        (self.flipped + self.overstretched) as f32 / self.examined as f32
    }
}

fn moved([a, b, c]: [Vec3; 3], by: [Vec3; 3]) -> [Vec3; 3] {
    [a + by[0], b + by[1], c + by[2]]
}

fn edge_lengths([a, b, c]: [Vec3; 3]) -> Vec3 {
    Vec3::new(a.distance(b), b.distance(c), c.distance(a))
}

/// Each argument has the lengths of a triangle's three edges.
fn is_overstretched(at_rest: Vec3, with_either: Vec3, with_both: Vec3) -> bool {
    let too_long = STRETCH_FROM_REST * at_rest;
    let only_with_both = with_both.cmpgt(too_long) & with_either.cmple(too_long);
    let by_a_clear_margin = with_both.cmpgt(STRETCH_FROM_EITHER * with_either);
    (only_with_both & by_a_clear_margin).any()
}
