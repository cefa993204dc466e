//! The eyeballs: plain spheres with their poles on the line of sight. The player paints the iris
//! and the pupil on them.

use glam::{Vec2, Vec3, vec3};

use crate::material::Material;
use crate::math::circle_angles;
use crate::mesh::{Mesh, RowEnds, fan, grid_row};
use crate::side::Side;

/// The left eyeball, in centimetres.
pub const EYE_CENTRE: Vec3 = vec3(3.2, 0.0, 4.9);
pub const EYE_RADIUS: f32 = 2.5;

const VERTICES_PER_RING: usize = 24;
/// Each ring's angle from the line of sight in degrees, from the back to the front. The rings are
/// closer together where they can be seen.
const RING_ANGLES: [f32; 11] = [
    150.0, 120.0, 98.0, 82.0, 69.0, 57.0, 46.0, 36.0, 27.0, 18.0, 9.0,
];

pub fn mesh(side: Side) -> Mesh {
    let rings = RING_ANGLES.map(ring_points);
    let mut mesh = Mesh::loft(&rings, RowEnds::Joined, Material::Eye);

    // Seen from behind the eye, a ring runs clockwise.
    let mut back_ring = grid_row(0, VERTICES_PER_RING);
    back_ring.reverse();
    let back_pole = mesh.add_vertex(EYE_CENTRE - Vec3::Z * EYE_RADIUS);
    mesh.faces.extend(fan(&back_ring, back_pole, Material::Eye));

    let front_ring = grid_row(rings.len() - 1, VERTICES_PER_RING);
    let front_pole = mesh.add_vertex(EYE_CENTRE + Vec3::Z * EYE_RADIUS);
    mesh.faces
        .extend(fan(&front_ring, front_pole, Material::Eye));

    mesh.on_side(side)
}

fn ring_points(degrees_from_gaze: f32) -> Vec<Vec3> {
    let (radius, z) = degrees_from_gaze.to_radians().sin_cos();
    let mut points = Vec::new();
    for angle in circle_angles(VERTICES_PER_RING) {
        let outward = (Vec2::from_angle(angle) * radius).extend(z);
        points.push(EYE_CENTRE + outward * EYE_RADIUS);
    }
    points
}
