//! Looks at a surface from all round, for places that might be faces.
//!
//! Each bump of each view is tried as the tip of a nose, at many sizes. The relief round it is
//! sampled on rings, so that one pass compares it with a face at every angle of roll.

use std::f32::consts::{PI, TAU};
use std::iter::successors;

use glam::{Quat, Vec2, Vec3};
use itertools::iproduct;
use rayon::prelude::*;

use crate::borrow::front_view::FrontView;
use crate::borrow::math::argmax;
use crate::rig::Bounds;

/// With this many views, one of them is within 18° of any direction.
const VIEW_COUNT: usize = 64;
/// A view is this many times as wide, in pixels, as the square root of the number of triangles. So
/// a light mesh, which cannot hold a tiny face, is quick to search.
const PIXELS_PER_EDGE: f32 = 6.0;
/// The smallest face has this many pixels to a unit of face space.
const MIN_UNIT: f32 = 2.0;
/// A surface is at least this many units across, if it is a face.
const MIN_UNITS_ACROSS: f32 = 12.0;
const UNIT_RATIO: f32 = 1.19;

const SPOKES: usize = 32;
/// In face space. The last ring passes through the brows and the chin.
const RING_RADII: [f32; 8] = [0.9, 1.6, 2.3, 3.0, 3.7, 4.4, 5.1, 5.8];

/// A rough guess at a face, in the scene's space.
#[derive(Debug, Clone, Copy)]
pub struct Glimpse {
    pub nose: Vec3,
    /// Turns the face upright, to look along +Z.
    pub rotation: Quat,
    pub unit: f32,
    pub likeness: f32,
}

/// How far the surface stands out from its surroundings, on rings round the tip of a nose. It is
/// normalised to mean 0 and length 1.
pub struct RingRelief([[f32; RING_RADII.len()]; SPOKES]);

/// No view is more than `max_side` pixels across.
pub fn glimpses(
    positions: &[Vec3],
    triangles: &[[u32; 3]],
    max_side: f32,
    templates: &[RingRelief],
) -> Vec<Glimpse> {
    let side = (PIXELS_PER_EDGE * (triangles.len() as f32).sqrt()).min(max_side);
    let from_one_side = |index| {
        let rotation = Quat::from_rotation_arc(direction(index), Vec3::Z);
        let turned = Vec::from_iter(positions.iter().map(|&point| rotation * point));
        let bounds: Bounds = turned.iter().copied().collect();
        let size = bounds.size().max_element();
        let mut view = FrontView::empty(bounds.min.truncate(), bounds.max.truncate(), size / side);
        for triangle in triangles {
            view.draw_quickly(triangle.map(|node| turned[node as usize]));
        }
        let glimpses = view
            .peaks()
            .filter_map(|peak| glimpse_at(&view, peak, size, templates));
        Vec::from_iter(glimpses.map(|glimpse| Glimpse {
            nose: rotation.inverse() * glimpse.nose,
            rotation: glimpse.rotation * rotation,
            ..glimpse
        }))
    };
    (0..VIEW_COUNT)
        .into_par_iter()
        .flat_map_iter(from_one_side)
        .collect()
}

/// The directions are spread evenly, on a Fibonacci spiral.
fn direction(index: usize) -> Vec3 {
    let golden_angle = PI * (3.0 - 5.0_f32.sqrt());
    let z = 1.0 - (2 * index + 1) as f32 / VIEW_COUNT as f32;
    (Vec2::from_angle(golden_angle * index as f32) * (1.0 - z * z).sqrt()).extend(z)
}

/// The size and roll at which the surface round a peak is most like a face, in the view's space.
fn glimpse_at(
    view: &FrontView,
    nose: Vec3,
    size: f32,
    templates: &[RingRelief],
) -> Option<Glimpse> {
    let units = successors(Some(MIN_UNIT * view.pixel), |unit| Some(unit * UNIT_RATIO))
        .take_while(|&unit| unit * MIN_UNITS_ACROSS < size)
        .filter(|&unit| stands_out_like_a_nose(view, nose, unit));
    let at_best_roll = |unit: f32| {
        let relief = RingRelief::new(view, nose, unit);
        let rolls = iproduct!(templates, 0..SPOKES);
        let glimpses = rolls.map(|(template, roll)| Glimpse {
            nose,
            rotation: Quat::from_rotation_z(-angle_of(roll)),
            unit,
            likeness: relief.likeness(template, roll),
        });
        argmax(glimpses, |glimpse| glimpse.likeness)
    };
    argmax(units.filter_map(at_best_roll), |glimpse| glimpse.likeness)
}

/// Whether the surface falls away round a point as cheeks and lips do, and goes on to all sides.
fn stands_out_like_a_nose(view: &FrontView, nose: Vec3, unit: f32) -> bool {
    const CHEEK_DISTANCE: f32 = 2.6;
    let mut total = 0.0;
    for spoke in (0..SPOKES).step_by(SPOKES / 8) {
        let at = nose.truncate() + Vec2::from_angle(angle_of(spoke)) * CHEEK_DISTANCE * unit;
        let behind = (nose.z - view.z(at.x, at.y)) / unit;
        if !(-0.2..6.5).contains(&behind) {
            return false;
        }
        total += behind;
    }
    total / 8.0 > 0.9
}

fn angle_of(spoke: usize) -> f32 {
    TAU * spoke as f32 / SPOKES as f32
}

impl RingRelief {
    /// `unit` is the length in the view of a unit of face space.
    pub fn new(view: &FrontView, nose: Vec3, unit: f32) -> Self {
        /// A point's surroundings are this far from it.
        const REACH: f32 = 1.2;
        /// Heights are compressed beyond this, so that one hole or edge does not outweigh all else.
        const TYPICAL_HEIGHT: f32 = 0.3;
        const DEEPEST: f32 = 7.5;
        let z = |offset: Vec2| {
            let at = nose.truncate() + offset * unit;
            ((view.z(at.x, at.y) - nose.z) / unit).clamp(-DEEPEST, 2.0)
        };
        let mut spokes: [_; SPOKES] = std::array::from_fn(|spoke| {
            let outward = Vec2::from_angle(angle_of(spoke));
            let (along, across) = (REACH * outward, REACH * outward.perp());
            RING_RADII.map(|radius| {
                let at = radius * outward;
                let around = z(at + along) + z(at - along) + z(at + across) + z(at - across);
                let height = z(at) - around / 4.0;
                height / (height.abs() + TYPICAL_HEIGHT)
            })
        });
        let cells = spokes.as_flattened_mut();
        let mean = cells.iter().sum::<f32>() / cells.len() as f32;
        let length = cells
            .iter()
            .map(|cell| (cell - mean).powi(2))
            .sum::<f32>()
            .sqrt();
        for cell in cells {
            *cell = (*cell - mean) / length.max(1e-6);
        }
        Self(spokes)
    }

    /// The correlation with a template that is turned anticlockwise by `roll` spokes.
    fn likeness(&self, template: &Self, roll: usize) -> f32 {
        let mut sums = [0.0; RING_RADII.len()];
        for (spoke, known) in template.0.iter().enumerate() {
            let own = &self.0[(spoke + roll) % SPOKES];
            for ring in 0..sums.len() {
                sums[ring] += own[ring] * known[ring];
            }
        }
        sums.iter().sum()
    }
}
