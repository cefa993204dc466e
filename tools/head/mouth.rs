//! The mesh that shows through the open lips: the teeth with their gums, and the tongue.

use glam::Vec3;

use crate::math::smoothstep;
use crate::rig::RiggedMesh;
use crate::{teeth, tongue};

pub fn rigged_mesh() -> RiggedMesh {
    let mut mouth = teeth::rigged_mesh();
    mouth.append(tongue::rigged_mesh());
    mouth.mesh.colors = mouth.mesh.positions.iter().map(depth_shade).collect();
    mouth
}

/// Darkens the mouth towards the throat, between two depths in centimetres. The shade is warm, since
/// a grey one makes teeth look like metal.
fn depth_shade(position: &Vec3) -> Vec3 {
    const AT_THROAT: Vec3 = Vec3::new(0.9, 0.86, 0.84);
    AT_THROAT.lerp(Vec3::ONE, smoothstep(3.0, 7.4, position.z))
}
