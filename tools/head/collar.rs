//! The bust: a sweater's rolled collar and the top of the shoulders.

use glam::{Vec3, vec3};

use crate::material::Material;
use crate::math::turn;
use crate::mesh::{Mesh, Rows};

/// Rings from under the bust up to inside the collar: height, half width, half depth, how far the front dips, shade.
const RINGS: [[f32; 5]; 15] = [
    [-17.6, 0.01, 0.01, 0.0, 0.6],
    [-17.4, 8.4, 4.5, 0.1, 0.6],
    [-17.2, 9.0, 4.9, 0.1, 0.9],
    [-16.7, 9.0, 4.95, 0.2, 1.0],
    [-15.8, 8.3, 4.75, 0.4, 1.0],
    [-15.0, 6.9, 4.4, 0.6, 1.0],
    [-14.2, 5.2, 4.0, 0.8, 1.0],
    [-13.55, 3.9, 3.65, 0.85, 0.95],
    [-13.4, 3.6, 3.5, 0.85, 0.6],
    [-13.3, 3.85, 3.75, 0.85, 0.85],
    [-12.8, 3.85, 3.75, 0.8, 0.92],
    [-12.1, 3.62, 3.58, 0.75, 0.92],
    [-11.75, 3.4, 3.38, 0.75, 0.95],
    [-11.75, 3.1, 3.1, 0.75, 0.85],
    [-12.3, 2.6, 2.6, 0.75, 0.5],
];

const AROUND: usize = 40;
const NECK_Z: f32 = -1.25;

pub fn collar() -> Mesh {
    let ring = |[y, width, depth, dip, _]: [f32; 5]| {
        turn(AROUND).map(|a| vec3(width * a.sin(), y - dip * a.cos(), NECK_Z + depth * a.cos())).collect()
    };
    let colors = RINGS.iter().flat_map(|&[.., shade]| [Vec3::splat(shade); AROUND]).collect();
    Mesh { colors, ..Mesh::loft(&RINGS.map(ring), Rows::Closed, Material::Cloth) }
}
