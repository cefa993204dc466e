//! Lays the bundled skin over another head's: first by their landmarks, and then by rounds of nearest
//! points with less and less stiffness, as Amberg et al. (2007) do.

use std::collections::HashSet;

use glam::Vec3;
use rayon::prelude::*;

use super::warp::{Pair, Warp};
use crate::borrow::donor::Donor;
use crate::borrow::math::{ease, mean};
use crate::borrow::nearest::Surface;
use crate::borrow::survey::{Exposure, Head};

const LANDMARK_SLACK: f32 = 0.1;
/// For the nearest points, in each round.
const SLACKS: [f32; 3] = [4.0, 1.5, 0.5];
const SAMPLE_SPACING: f32 = 1.7;
/// A nearest point further off than this is on something else, or the head has no skin there.
const FURTHEST_MATCH: f32 = 2.5;

pub struct Registration {
    warp: Warp,
    /// Where each of the donor's nodes lies on the other head.
    pub positions: Vec<Vec3>,
    /// How far the two faces are still apart, on average.
    pub mean_distance: f32,
    /// The other head's skin, without the inside of its mouth.
    pub outer_skin: Surface,
}

impl Registration {
    pub fn new(donor: &Donor, head: &Head, exposure: &Exposure) -> Option<Self> {
        let is_outer = |nodes: &[u32; 3]| exposure.inwardness(nodes[0]) == 0.0;
        let outer_skin = Surface::new(
            &head.figure.positions,
            head.face_triangles().filter(is_outer),
        );
        let nearest = |point: Vec3| Some(outer_skin.nearest(point)?.read(&head.figure.positions));

        let landmarks = landmark_pairs(&donor.head, head);
        let samples = spread_samples(donor);
        let mut warp = Warp::through(&landmarks)?;
        for slack in SLACKS {
            let mut pairs = landmarks.clone();
            for &from in &samples {
                let warped = warp.apply(from);
                let to = nearest(warped)?;
                if to.distance(warped) < FURTHEST_MATCH {
                    pairs.push(Pair { from, to, slack });
                }
            }
            warp = Warp::through(&pairs)?;
        }

        let positions: Vec<Vec3> = donor
            .head
            .figure
            .positions
            .par_iter()
            .map(|&point| warp.apply(point))
            .collect();
        let mut distances = Vec::new();
        for triangle in donor.outer_skin.iter().step_by(7) {
            let node = triangle.nodes[0];
            if is_in_mid_face(&donor.head, donor.head.figure.at(node)) {
                let warped = positions[node as usize];
                distances.push(nearest(warped)?.distance(warped));
            }
        }
        Some(Self {
            positions,
            mean_distance: mean(distances),
            outer_skin,
            warp,
        })
    }

    /// Turns the moves of the donor's brows as the warp turns its skin. They then slide over this
    /// head's forehead, and do not sink into a flatter one.
    pub fn turned_moves(&self, donor: &Head, moves: &[Vec3]) -> Vec<Vec3> {
        let mut turned = moves.to_vec();
        for (node, one) in turned.iter_mut().enumerate() {
            let point = donor.figure.positions[node];
            let on_forehead = ease(1.0, donor.brow_y, point.y);
            if on_forehead > 0.0 && *one != Vec3::ZERO {
                let warped = self.warp.apply(point + *one) - self.positions[node];
                *one = one.lerp(warped.normalize_or_zero() * one.length(), on_forehead);
            }
        }
        turned
    }
}

fn landmark_pairs(donor: &Head, head: &Head) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for both in donor.landmarks().into_iter().zip(head.landmarks()) {
        if let (Some(from), Some(to)) = both {
            pairs.push(Pair {
                from,
                to,
                slack: LANDMARK_SLACK,
            });
        }
    }
    pairs
}

/// One point of the donor's skin in each cell of a grid. The lips have landmarks enough.
fn spread_samples(donor: &Donor) -> Vec<Vec3> {
    let mut taken_cells = HashSet::new();
    let mut samples = Vec::new();
    for triangle in &donor.outer_skin {
        let point = donor.head.figure.at(triangle.nodes[0]);
        let is_wanted = point.z > -9.0 && point.y < 7.0 && donor.head.lips.distance_to(point) > 1.0;
        if is_wanted && taken_cells.insert((point / SAMPLE_SPACING).round().as_ivec3()) {
            samples.push(point);
        }
    }
    samples
}

fn is_in_mid_face(head: &Head, point: Vec3) -> bool {
    point.z > -4.5 && point.x.abs() < 4.5 && (head.chin.y..head.brow_y).contains(&point.y)
}
