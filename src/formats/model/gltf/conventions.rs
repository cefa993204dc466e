//! What reading and writing have in common: glTF's colour space, and where it keeps names.

use glam::Vec3;
use serde::{Deserialize, Serialize};

/// The shaders use the same approximation of sRGB.
const GAMMA: f32 = 2.2;

/// glTF's colours are linear, and a model's are sRGB.
pub fn to_srgb(linear: Vec3) -> Vec3 {
    linear.max(Vec3::ZERO).powf(1.0 / GAMMA)
}

pub fn to_linear(srgb: Vec3) -> Vec3 {
    srgb.clamp(Vec3::ZERO, Vec3::ONE).powf(GAMMA)
}

/// glTF has no names for morph targets, so exporters put them in a mesh's `extras`.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct MeshExtras {
    pub target_names: Vec<String>,
}
