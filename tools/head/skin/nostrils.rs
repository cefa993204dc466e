//! The nostrils: oval loops that shrink as they sink into the underside of the nose.

use glam::{Vec2, Vec3, vec2, vec3};

use super::cage::{Cage, CageVertex};
use super::grid::GridBlock;
use super::region::Region;
use crate::bearing::Bearing;
use crate::material::Material;
use crate::sculpt::Sculpt;
use crate::side::Side;

/// The part of the grid that a nostril replaces.
const BLOCK: GridBlock = GridBlock {
    inner_column: 1,
    outer_column: 7,
    bottom_row: 20,
    top_row: 24,
};

/// The left nostril's opening is an ellipse of bearings, with its radii in degrees.
const CENTRE: Bearing = vec2(4.25, -16.15);
const RADII: Vec2 = vec2(2.1, 1.1);
/// How far the ellipse is turned to raise its outer end, in radians.
const TILT: f32 = 0.2;
/// From the middle of the opening to the far end of the nostril, in centimetres.
const INWARD: Vec3 = vec3(-0.04, 0.36, -0.32);

struct NostrilLoop {
    /// As a fraction of the opening's size.
    scale: f32,
    /// As a fraction of [`INWARD`].
    depth: f32,
}

#[rustfmt::skip]
const LOOPS: [NostrilLoop; 3] = [
    NostrilLoop { scale: 1.0,  depth: 0.0 },
    NostrilLoop { scale: 0.82, depth: 0.35 },
    NostrilLoop { scale: 0.5,  depth: 0.8 },
];

/// Adds one nostril.
pub fn add(cage: &mut Cage, sculpt: &Sculpt, side: Side) {
    let mut hole = cage.cut(&BLOCK, side);
    for NostrilLoop { scale, depth } in LOOPS {
        let mut vertices = Vec::new();
        for angle in hole.angles() {
            let on_ellipse = Vec2::from_angle(angle) * RADII * scale;
            let bearing = CENTRE + Vec2::from_angle(TILT).rotate(on_ellipse);
            vertices.push(sunken_vertex(sculpt, bearing, depth));
        }
        cage.inset(&mut hole, &vertices, Material::Skin);
    }
    cage.close(hole, sunken_vertex(sculpt, CENTRE, 1.0));
}

fn sunken_vertex(sculpt: &Sculpt, bearing: Bearing, depth: f32) -> CageVertex {
    let position = sculpt.point_at(bearing) + INWARD * depth;
    CageVertex::fixed(position, Region::Nostril { depth })
}
