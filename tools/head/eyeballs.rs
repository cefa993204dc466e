//! Eyeballs: plain spheres, on which the player paints the iris and the pupil.

use glam::{Vec2, Vec3};

use crate::material::Material;
use crate::math::{Side, turn};
use crate::mesh::{Mesh, Rows, fan};
use crate::skin::lids::{EYE_CENTRE, EYE_RADIUS};

const AROUND: usize = 24;
/// Degrees from the gaze, from the back to the front: closer together where they can be seen.
const RINGS: [f32; 11] = [
    150.0, 120.0, 98.0, 82.0, 69.0, 57.0, 46.0, 36.0, 27.0, 18.0, 9.0,
];

pub fn eyeball(side: Side) -> Mesh {
    let ring = |from_gaze: f32| {
        let (radius, z) = from_gaze.to_radians().sin_cos();
        turn(AROUND)
            .map(|angle| EYE_CENTRE + (Vec2::from_angle(angle) * radius).extend(z) * EYE_RADIUS)
            .collect()
    };
    let mut mesh = Mesh::loft(&RINGS.map(ring), Rows::Closed, Material::Eye);
    let count = mesh.positions.len();
    mesh.positions.extend([
        EYE_CENTRE - Vec3::Z * EYE_RADIUS,
        EYE_CENTRE + Vec3::Z * EYE_RADIUS,
    ]);
    mesh.faces.extend(fan(
        &Vec::from_iter((0..AROUND).rev()),
        count,
        Material::Eye,
    ));
    mesh.faces.extend(fan(
        &Vec::from_iter(count - AROUND..count),
        count + 1,
        Material::Eye,
    ));
    mesh.on_side(side)
}
