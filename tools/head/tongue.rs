//! The tongue: a flattened tube along Z that arches up from a rounded tip, with a groove down
//! its top.

use std::f32::consts::FRAC_PI_2;

use glam::{Vec3, vec3};

use crate::material::Material;
use crate::math::{bell, circle_angles, mix, smoothstep, unit_steps};
use crate::mesh::{Mesh, RowEnds};
use crate::rig::RiggedMesh;
use crate::shapes::RigPoint;
use crate::skin::MOUTH_Y;

/// The ends and the height of the tongue's axis, in centimetres.
const ROOT_Z: f32 = 3.0;
const TIP_Z: f32 = 6.85;
const AXIS_Y: f32 = MOUTH_Y - 0.65;

/// The depth of the groove, in centimetres.
const GROOVE_DEPTH: f32 = 0.14;
/// How far the middle of its length rises, in centimetres.
const ARCH_HEIGHT: f32 = 0.4;
const RINGS: usize = 13;
const VERTICES_PER_RING: usize = 24;

pub fn rigged_mesh() -> RiggedMesh {
    let rings: Vec<Vec<Vec3>> = unit_steps(RINGS).map(ring_points).collect();
    let mesh = Mesh::loft(&rings, RowEnds::Joined, Material::Tongue);
    let mut points = Vec::new();
    for &position in &mesh.positions {
        let along = (position.z - ROOT_Z) / (TIP_Z - ROOT_Z);
        points.push(RigPoint::on_tongue(position, along));
    }
    RiggedMesh { mesh, points }
}

/// `t` runs from 0 at the root to 1 at the tip.
fn ring_points(t: f32) -> Vec<Vec3> {
    // The sine puts more rings near the tip, where the surface curves most.
    let along = (t * FRAC_PI_2).sin();
    // This rounds the tip off, but stops short of zero so that the last quads have an area.
    let girth = (1.001 - along.powi(4)).max(0.0).sqrt();
    // These are in centimetres, at the root and then at the tip.
    let half_width = mix(1.75, 1.3, along);
    let half_height = mix(0.75, 0.33, along);
    let z = mix(ROOT_Z, TIP_Z, along);

    let mut points = Vec::new();
    for angle in circle_angles(VERTICES_PER_RING) {
        let groove =
            GROOVE_DEPTH * smoothstep(0.93, 1.0, angle.sin()) * smoothstep(1.0, 0.8, along);
        let x = half_width * girth * angle.cos();
        let y = AXIS_Y
            + ARCH_HEIGHT * bell((along - 0.45) / 0.7)
            + (half_height * angle.sin() - groove) * girth;
        points.push(vec3(x, y, z));
    }
    points
}
