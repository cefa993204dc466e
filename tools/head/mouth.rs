//! The mesh that shows through the open lips: the teeth with their gums, and the tongue.

use glam::Vec3;

use crate::math::{mix, smoothstep};
use crate::rig::RiggedMesh;
use crate::{teeth, tongue};

pub fn rigged_mesh() -> RiggedMesh {
    let mut mouth = teeth::rigged_mesh();
    mouth.append(tongue::rigged_mesh());
    mouth.mesh.colors = mouth.mesh.positions.iter().map(depth_shade).collect();
    mouth
}

/// Darkens the mouth towards the throat, between two depths in centimetres.
fn depth_shade(position: &Vec3) -> Vec3 {
    let near_lips = smoothstep(3.0, 6.2, position.z);
    Vec3::splat(mix(0.55, 1.0, near_lips))
}
