//! Shapes of the jaw and the tongue.

use glam::{Quat, Vec3, vec3};

use super::Spot;
use super::mouth::narrow;
use crate::math::{brush, mix, ramp};

const HINGE: Vec3 = vec3(0.0, -2.0, 0.8);

/// The jaw turns on its hinge, which slides down and forward.
fn swing(at: Vec3) -> Vec3 {
    Quat::from_rotation_x(18f32.to_radians()) * (at - HINGE) + HINGE - at + vec3(0.0, -0.75, 0.65)
}

pub fn open(spot: &Spot) -> Vec3 {
    let rounded_corner = Vec3::NEG_X * 0.34 * brush(spot.at, [2.45, -5.2, 7.2], [1.2, 1.8, 2.5]);
    swing(spot.at) * spot.jaw + rounded_corner + narrow(spot, 0.08) + Vec3::Y * 0.15 * spot.upper_lip()
}

/// Brings the lips together again over an open jaw.
pub fn seal_lips(spot: &Spot) -> Vec3 {
    const MEETING: f32 = 0.3;
    let reach = mix(4.8, 2.9, ramp(-0.5, 0.5, spot.above_mouth));
    swing(spot.at) * (MEETING - spot.jaw) * spot.near_mouth(reach) - Vec3::Y * 0.15 * spot.upper_lip()
}

pub fn forward(spot: &Spot) -> Vec3 {
    Vec3::Z * 0.6 * spot.jaw
}

pub fn sideways(spot: &Spot) -> Vec3 {
    Vec3::X * 0.65 * spot.jaw * ramp(-2.0, 7.0, spot.at.z)
}

/// Parts the jaw just enough for the tongue to pass, so that the shape also works alone.
pub fn tongue_out(spot: &Spot) -> Vec3 {
    let reach = vec3(0.0, 0.75 - 0.95 * ramp(0.6, 1.15, spot.tongue), 3.4) * ramp(0.0, 0.9, spot.tongue);
    open(spot) * 0.3 + reach
}
