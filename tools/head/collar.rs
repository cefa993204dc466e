//! The bust: a sweater's rolled collar and the top of the shoulders, lofted through a stack of
//! ellipses round the neck.

use glam::{Vec3, vec3};

use crate::material::Material;
use crate::math::circle_angles;
use crate::mesh::{Mesh, RowEnds};

/// One ellipse of the stack. Lengths are in centimetres.
#[derive(Clone, Copy)]
struct Ring {
    y: f32,
    half_width: f32,
    half_depth: f32,
    /// How far the front lies below `y`, and the back above it.
    dip: f32,
    /// Multiplies the cloth's colour, from 0 to 1.
    shade: f32,
}

/// From under the bust, over the shoulders and the roll, to inside the collar.
#[rustfmt::skip]
const RINGS: [Ring; 15] = [
    Ring { y: -16.6,  half_width: 0.01, half_depth: 0.01, dip: 0.0,  shade: 0.6 },
    Ring { y: -16.5,  half_width: 8.0,  half_depth: 4.5,  dip: 0.1,  shade: 0.6 },
    Ring { y: -16.35, half_width: 8.6,  half_depth: 4.9,  dip: 0.1,  shade: 0.9 },
    Ring { y: -15.9,  half_width: 8.7,  half_depth: 4.95, dip: 0.2,  shade: 1.0 },
    Ring { y: -15.0,  half_width: 8.1,  half_depth: 4.7,  dip: 0.45, shade: 1.0 },
    Ring { y: -14.3,  half_width: 7.0,  half_depth: 4.45, dip: 0.65, shade: 1.0 },
    Ring { y: -13.7,  half_width: 5.6,  half_depth: 4.1,  dip: 0.8,  shade: 1.0 },
    Ring { y: -13.25, half_width: 4.6,  half_depth: 3.85, dip: 0.9,  shade: 0.95 },
    Ring { y: -13.2,  half_width: 4.35, half_depth: 3.7,  dip: 0.9,  shade: 0.6 },
    Ring { y: -13.05, half_width: 4.5,  half_depth: 3.85, dip: 0.9,  shade: 0.85 },
    Ring { y: -12.75, half_width: 4.35, half_depth: 3.8,  dip: 0.9,  shade: 0.92 },
    Ring { y: -12.4,  half_width: 4.0,  half_depth: 3.6,  dip: 0.9,  shade: 0.92 },
    Ring { y: -12.2,  half_width: 3.7,  half_depth: 3.4,  dip: 0.9,  shade: 0.95 },
    Ring { y: -12.25, half_width: 3.4,  half_depth: 3.15, dip: 0.9,  shade: 0.85 },
    Ring { y: -12.7,  half_width: 2.5,  half_depth: 2.3,  dip: 0.9,  shade: 0.5 },
];

const VERTICES_PER_RING: usize = 40;
/// The Z of the middle of the neck, on which the rings are centred.
const NECK_Z: f32 = -0.52;

pub fn mesh() -> Mesh {
    let mut mesh = Mesh::loft(&RINGS.map(ring_points), RowEnds::Joined, Material::Cloth);
    for ring in RINGS {
        let color = Vec3::splat(ring.shade);
        mesh.colors.extend([color; VERTICES_PER_RING]);
    }
    mesh
}

fn ring_points(ring: Ring) -> Vec<Vec3> {
    let mut points = Vec::new();
    for angle in circle_angles(VERTICES_PER_RING) {
        let x = ring.half_width * angle.sin();
        let y = ring.y - ring.dip * angle.cos();
        let z = NECK_Z + ring.half_depth * angle.cos();
        points.push(vec3(x, y, z));
    }
    points
}
