//! The eyebrows: low, tapering ridges that lie on the skin. Each is a sheet of rows that run from
//! the brow's inner end to its tail.

use glam::{Vec2, Vec3, vec2};

use crate::material::Material;
use crate::math::{mix, smoothstep, unit_steps};
use crate::mesh::{Mesh, RowEnds};
use crate::sculpt::Sculpt;
use crate::side::Side;
use crate::spline::spline;

/// The left brow's edges in the front view, from its inner end to its tail, in centimetres.
const LOWER_EDGE: [Vec2; 7] = [
    vec2(1.25, 2.58),
    vec2(1.48, 2.44),
    vec2(2.3, 2.62),
    vec2(3.25, 2.77),
    vec2(4.2, 2.74),
    vec2(5.0, 2.48),
    vec2(5.6, 2.02),
];
const UPPER_EDGE: [Vec2; 7] = [
    vec2(1.24, 2.8),
    vec2(1.48, 3.02),
    vec2(2.28, 3.23),
    vec2(3.27, 3.33),
    vec2(4.3, 3.22),
    vec2(5.1, 2.76),
    vec2(5.65, 2.11),
];

/// A point of the brow's cross-section.
#[derive(Clone, Copy)]
struct SectionPoint {
    /// From 0 at the lower edge to 1 at the upper.
    height: f32,
    /// Centimetres off the skin.
    lift: f32,
}

#[rustfmt::skip]
const SECTION: [SectionPoint; 5] = [
    SectionPoint { height: 0.0,  lift: RIM_LIFT },
    SectionPoint { height: 0.1,  lift: 0.08 },
    SectionPoint { height: 0.5,  lift: 0.13 },
    SectionPoint { height: 0.9,  lift: 0.08 },
    SectionPoint { height: 1.0,  lift: RIM_LIFT },
];

/// The rim lies just under the skin, so that no gap shows. In centimetres.
const RIM_LIFT: f32 = -0.02;
/// The fraction of the brow's length over which each end rises out of the skin.
const END_TAPER: f32 = 0.1;
const VERTICES_PER_ROW: usize = 25;

/// Both brows, the left first.
pub fn mesh(sculpt: &Sculpt) -> Mesh {
    let rows = SECTION.map(|section| row(sculpt, section));
    let left = Mesh::loft(&rows, RowEnds::Open, Material::Brow);
    let mut both = left.clone();
    both.append(left.on_side(Side::Right));
    both
}

/// How far a vertex of [`mesh`] lies above the middle of its brow, in centimetres.
pub fn above_middle(vertex: usize) -> f32 {
    let along = (vertex % VERTICES_PER_ROW) as f32 / (VERTICES_PER_ROW - 1) as f32;
    let section = SECTION[vertex / VERTICES_PER_ROW % SECTION.len()];
    (section.height - 0.5) * (spline(&UPPER_EDGE, along).y - spline(&LOWER_EDGE, along).y)
}

fn row(sculpt: &Sculpt, section: SectionPoint) -> Vec<Vec3> {
    let mut row = Vec::new();
    for along in unit_steps(VERTICES_PER_ROW) {
        let lower = spline(&LOWER_EDGE, along);
        let upper = spline(&UPPER_EDGE, along);
        let on_skin = sculpt.point_in_front_view(lower.lerp(upper, section.height));
        let from_end = along.min(1.0 - along);
        let lift = mix(RIM_LIFT, section.lift, smoothstep(0.0, END_TAPER, from_end));
        row.push(on_skin + sculpt.normal(on_skin) * lift);
    }
    row
}
