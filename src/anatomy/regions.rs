//! Divides a face into brows, eyes, nose, cheeks and mouth, with soft borders.
//!
//! Each region has some anchor points, and a point of the face belongs to the regions whose anchors
//! are nearest. The shares are a softmax of the distances, so they add up to 1 and change smoothly.

use glam::{Vec3, vec3};

use crate::borrow::{Head, steps};
use crate::facs::{FaceRegion, Side};
use crate::rig::ease;

/// A region's share falls by a factor of e with each such length that it is further off.
const SOFTNESS: f32 = 0.6;
/// What is further than this from every anchor is no part of the face.
const REACH: f32 = 6.0;
/// A share within this of 0 or 1 is rounded to it, so that a region has a real edge.
const NEGLIGIBLE: f32 = 0.03;

pub struct RegionMap {
    /// The anchors of each of [`Self::REGIONS`].
    anchors: [Vec<Vec3>; 5],
}

impl RegionMap {
    pub const REGIONS: [FaceRegion; 5] = [
        FaceRegion::Brows,
        FaceRegion::Eyes,
        FaceRegion::Nose,
        FaceRegion::Cheeks,
        FaceRegion::Mouth,
    ];

    pub fn new(head: &Head) -> Self {
        let on_skin = |x: f32, y: f32| head.front.point(x, y);
        let (lips, chin) = (head.lips.middle(), head.chin);
        let mut brows = Vec::new();
        let mut eyes = Vec::new();
        let mut nose = vec![head.nose_tip, on_skin(0.0, 0.5 * head.nose_tip.y)];
        let mut cheeks = Vec::new();
        let mut mouth = [&head.lips.lower[..], &[chin]].concat();
        for x in steps(-4.5, 4.5, 1.5) {
            brows.extend([head.brow_y + 0.5, head.brow_y + 3.0].map(|y| on_skin(x, y)));
        }
        for side in Side::BOTH {
            let (eye, sign) = (&head.eyes[side], side.sign());
            eyes.extend(eye.upper.iter().chain(&eye.lower).chain([&eye.center]));
            nose.push(on_skin(1.2 * sign, head.nose_tip.y));
            cheeks.push(on_skin(4.2 * sign, head.nose_tip.y));
            // The back teeth and the underside of the jaw go with the mouth.
            for depth in [3.0, 6.0] {
                mouth.push(lips + vec3(2.0 * sign, 0.0, -depth));
                mouth.push(chin + vec3(0.6 * depth * sign, 0.0, -depth));
            }
        }
        Self {
            anchors: [brows, eyes, nose, cheeks, mouth],
        }
    }

    /// How much a point belongs to some regions, from 0 to 1.
    pub fn share(&self, regions: &[FaceRegion], point: Vec3) -> f32 {
        let pull_at = |distance: f32| (-distance / SOFTNESS).exp();
        let (mut wanted, mut total) = (0.0, pull_at(REACH));
        for (region, distance) in Self::REGIONS.iter().zip(self.distances(point)) {
            total += pull_at(distance);
            if regions.contains(region) {
                wanted += pull_at(distance);
            }
        }
        ease(NEGLIGIBLE, 1.0 - NEGLIGIBLE, wanted / total)
    }

    /// The region that a point belongs to most, or `None` if it is off the face.
    pub fn region_at(&self, point: Vec3) -> Option<FaceRegion> {
        let all = Self::REGIONS.into_iter().zip(self.distances(point));
        let (region, distance) = all.min_by(|a, b| a.1.total_cmp(&b.1))?;
        (distance < REACH).then_some(region)
    }

    fn distances(&self, point: Vec3) -> [f32; 5] {
        self.anchors.each_ref().map(|anchors| {
            let distances = anchors.iter().map(|anchor| anchor.distance(point));
            distances.fold(f32::INFINITY, f32::min)
        })
    }
}
