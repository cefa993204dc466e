//! Non-rigid registration: lays the source's skin over another head's. It matches their landmarks
//! first, and then runs iterative closest point with less and less stiffness, as Amberg et al.
//! (2007) do.

use glam::Vec3;
use itertools::Itertools;
use rayon::prelude::*;

use super::light_skin::LightSkin;
use super::spline::{Constraint, ThinPlateSpline};
use crate::borrow::landmarks::{Head, MouthRegions};
use crate::borrow::math::mean;
use crate::borrow::nearest::TriangleTree;
use crate::borrow::source::SourceHead;
use crate::rig::ease;

/// The spline's regularisation for the landmarks, and for the nearest points in each round.
const LANDMARK_SLACK: f32 = 0.1;
const NEAREST_POINT_SLACKS: [f32; 3] = [4.0, 1.5, 0.5];
const SAMPLE_SPACING: f32 = 1.7;
/// A nearest point further off than this is on something else, or the head has no skin there.
const MAX_MATCH_DISTANCE: f32 = 2.5;

pub struct Registration<'a> {
    source: &'a Head,
    warp: ThinPlateSpline,
    /// Where each of the source's nodes lies on the other head.
    pub positions: Vec<Vec3>,
    /// How far the middles of the two faces are still apart, on average.
    pub mean_distance: f32,
    /// The other head's skin, without the inside of its mouth.
    pub outer_skin: TriangleTree,
    pub light_skin: LightSkin,
}

impl<'a> Registration<'a> {
    /// Returns `None` if the head has no skin, or its landmarks fix no warp.
    pub fn new(source: &'a SourceHead, head: &Head, mouth: &MouthRegions) -> Option<Self> {
        let on_head = &head.welded.positions;
        let is_outer = |nodes: &[u32; 3]| mouth.is_outer_skin(nodes[0]);
        let light_skin = LightSkin::new(head);
        let outer_skin = TriangleTree::new(
            on_head,
            light_skin.triangles.iter().copied().filter(is_outer),
        );
        let nearest = |point: Vec3| Some(outer_skin.nearest(point)?.interpolate(on_head));

        let mut landmarks = Vec::new();
        for pair in source.head.landmarks().into_iter().zip(head.landmarks()) {
            if let (Some(from), Some(to)) = pair {
                let slack = LANDMARK_SLACK;
                landmarks.push(Constraint { from, to, slack });
            }
        }
        let samples = evenly_spread_points(source);
        let mut warp = ThinPlateSpline::fit(&landmarks)?;
        for slack in NEAREST_POINT_SLACKS {
            let mut constraints = landmarks.clone();
            for &from in &samples {
                let warped = warp.apply(from);
                let to = nearest(warped)?;
                if to.distance(warped) < MAX_MATCH_DISTANCE {
                    constraints.push(Constraint { from, to, slack });
                }
            }
            warp = ThinPlateSpline::fit(&constraints)?;
        }

        let unwarped = source.head.welded.positions.par_iter();
        let positions: Vec<Vec3> = unwarped.map(|&point| warp.apply(point)).collect();
        let mut distances = Vec::new();
        for triangle in source.outer_skin.iter().step_by(7) {
            let node = triangle.nodes[0];
            if is_in_mid_face(&source.head, source.head.at(node)) {
                let warped = positions[node as usize];
                distances.push(nearest(warped)?.distance(warped));
            }
        }
        Some(Self {
            source: &source.head,
            warp,
            positions,
            mean_distance: mean(distances),
            outer_skin,
            light_skin,
        })
    }

    /// Turns the offsets on the source's forehead as the warp turns its skin. Brows then slide over
    /// the other head's forehead, and do not sink into a flatter one.
    pub fn reorient(&self, offsets: &[Vec3]) -> Vec<Vec3> {
        let mut turned = offsets.to_vec();
        for (node, offset) in turned.iter_mut().enumerate() {
            let point = self.source.welded.positions[node];
            let on_forehead = ease(1.0, self.source.brow_y, point.y);
            if on_forehead > 0.0 && *offset != Vec3::ZERO {
                let warped = self.warp.apply(point + *offset) - self.positions[node];
                *offset = offset.lerp(warped.normalize_or_zero() * offset.length(), on_forehead);
            }
        }
        turned
    }
}

/// One point of the source's face in each cell of a grid. The lips, having landmarks, get none.
fn evenly_spread_points(
    SourceHead {
        head, outer_skin, ..
    }: &SourceHead,
) -> Vec<Vec3> {
    let points = outer_skin.iter().map(|triangle| head.at(triangle.nodes[0]));
    points
        .filter(|&point| point.z > -9.0 && point.y < 7.0 && head.lips.distance_to(point) > 1.0)
        .unique_by(|&point| (point / SAMPLE_SPACING).round().as_ivec3())
        .collect()
}

fn is_in_mid_face(head: &Head, point: Vec3) -> bool {
    point.z > -4.5 && point.x.abs() < 4.5 && (head.chin.y..head.brow_y).contains(&point.y)
}
