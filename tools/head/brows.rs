//! Eyebrows: low tapering ridges that lie on the skin.

use glam::Vec2;

use crate::material::Material;
use crate::math::{Side, mix, ramp, spline, steps};
use crate::mesh::{Mesh, Rows};
use crate::sculpt::Sculpt;

/// The left brow's edges in the front view, from its head to its tail.
const LOWER_EDGE: [[f32; 2]; 7] = [
    [1.27, 2.66],
    [1.48, 2.44],
    [2.3, 2.62],
    [3.25, 2.77],
    [4.2, 2.74],
    [5.0, 2.48],
    [5.65, 2.02],
];
const UPPER_EDGE: [[f32; 2]; 7] = [
    [1.26, 2.7],
    [1.48, 3.02],
    [2.28, 3.23],
    [3.27, 3.33],
    [4.3, 3.22],
    [5.1, 2.76],
    [5.66, 2.04],
];

/// Across the brow: share of the way up, and centimetres off the skin.
const SECTION: [(f32, f32); 5] = [
    (0.0, -0.02),
    (0.04, 0.08),
    (0.5, 0.13),
    (0.96, 0.08),
    (1.0, -0.02),
];

pub fn brows(sculpt: &Sculpt) -> Mesh {
    let (lower, upper) = (LOWER_EDGE.map(Vec2::from), UPPER_EDGE.map(Vec2::from));
    let strand = |(up, lift): (f32, f32)| {
        let point = |t: f32| {
            let skin = sculpt.front(spline(&lower, t).lerp(spline(&upper, t), up));
            skin + sculpt.normal(skin) * mix(-0.02, lift, ramp(0.0, 0.1, t.min(1.0 - t)))
        };
        steps(25).map(point).collect()
    };
    let left = Mesh::loft(&SECTION.map(strand), Rows::Open, Material::Brow);
    Mesh::join(Side::BOTH.map(|side| left.clone().on_side(side)))
}
