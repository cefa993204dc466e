//! Eyebrows: low tapering ridges that lie on the skin.

use glam::{Vec2, vec2};

use crate::material::Material;
use crate::math::{Side, spline, steps};
use crate::mesh::{Mesh, Rows};
use crate::sculpt::Sculpt;

/// The left brow's edges in the front view, from its head to its tail.
#[rustfmt::skip]
const LOWER_EDGE: [Vec2; 7] = [
    vec2(1.25, 2.45), vec2(1.45, 2.3), vec2(2.3, 2.56), vec2(3.35, 2.8), vec2(4.4, 2.87), vec2(5.25, 2.62), vec2(5.85, 2.1),
];
#[rustfmt::skip]
const UPPER_EDGE: [Vec2; 7] = [
    vec2(1.22, 2.52), vec2(1.42, 2.9), vec2(2.25, 3.17), vec2(3.35, 3.36), vec2(4.5, 3.36), vec2(5.35, 2.9), vec2(5.87, 2.13),
];

/// Across the brow: share of the way up, and centimetres off the skin.
const SECTION: [(f32, f32); 5] = [(0.0, -0.02), (0.04, 0.08), (0.5, 0.13), (0.96, 0.08), (1.0, -0.02)];

pub fn brows(sculpt: &Sculpt) -> Mesh {
    let strand = |(up, lift): (f32, f32)| {
        let point = |t: f32| {
            let skin = sculpt.front(spline(&LOWER_EDGE, t).lerp(spline(&UPPER_EDGE, t), up));
            skin + sculpt.normal(skin) * lift
        };
        steps(25).map(point).collect()
    };
    let left = Mesh::loft(&SECTION.map(strand), Rows::Open, Material::Brow);
    Mesh::join(Side::BOTH.map(|side| left.clone().on_side(side)))
}
