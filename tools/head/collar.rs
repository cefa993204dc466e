//! The bust: a sweater's rolled collar and the top of the shoulders.

use glam::{Vec3, vec3};

use crate::material::Material;
use crate::math::turn;
use crate::mesh::{Mesh, Rows};

/// Rings from under the bust up to inside the collar: height, half width, half depth, how far the front dips, shade.
const RINGS: [[f32; 5]; 15] = [
    [-16.6, 0.01, 0.01, 0.0, 0.6],
    [-16.5, 8.0, 4.5, 0.1, 0.6],
    [-16.35, 8.6, 4.9, 0.1, 0.9],
    [-15.9, 8.7, 4.95, 0.2, 1.0],
    [-15.0, 8.1, 4.7, 0.45, 1.0],
    [-14.2, 6.8, 4.35, 0.65, 1.0],
    [-13.5, 5.1, 3.95, 0.8, 1.0],
    [-12.9, 3.85, 3.6, 0.85, 0.95],
    [-12.75, 3.55, 3.45, 0.85, 0.6],
    [-12.65, 3.8, 3.7, 0.85, 0.85],
    [-12.2, 3.8, 3.7, 0.8, 0.92],
    [-11.5, 3.58, 3.52, 0.75, 0.92],
    [-11.15, 3.36, 3.32, 0.75, 0.95],
    [-11.15, 3.05, 3.05, 0.75, 0.85],
    [-11.7, 2.5, 2.5, 0.75, 0.5],
];

const AROUND: usize = 40;
const NECK_Z: f32 = -0.52;

pub fn collar() -> Mesh {
    let ring = |[y, width, depth, dip, _]: [f32; 5]| {
        turn(AROUND)
            .map(|a| vec3(width * a.sin(), y - dip * a.cos(), NECK_Z + depth * a.cos()))
            .collect()
    };
    let colors = RINGS
        .iter()
        .flat_map(|&[.., shade]| [Vec3::splat(shade); AROUND])
        .collect();
    Mesh {
        colors,
        ..Mesh::loft(&RINGS.map(ring), Rows::Closed, Material::Cloth)
    }
}
