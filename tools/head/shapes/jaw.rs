//! Shapes of the jaw and the tongue.

use glam::{Quat, Vec3, vec3};

use super::Spot;
use super::mouth::narrow;
use crate::math::{mix, ramp};

const HINGE: Vec3 = vec3(0.0, -2.0, 0.8);

/// The jaw turns on its hinge, which slides down and forward.
fn swing(at: Vec3) -> Vec3 {
    Quat::from_rotation_x(19f32.to_radians()) * (at - HINGE) + HINGE - at + vec3(0.0, -0.8, 0.7)
}

/// What the lips do of their own accord as the jaw opens: the corners round off and the upper lip lifts.
fn gape(spot: &Spot) -> Vec3 {
    vec3(
        -0.28 * spot.brush([2.45, -5.2, 7.2], [1.2, 1.8, 2.5]),
        0.15 * spot.upper_lip(),
        0.0,
    )
}

pub fn open(spot: &Spot) -> Vec3 {
    swing(spot.at) * spot.jaw + narrow(spot, 0.15) + gape(spot)
}

/// The share of the jaw's motion when the lips stay together and take `share` of it between them.
fn with_lips_sealed(spot: &Spot, share: f32) -> f32 {
    mix(
        spot.jaw,
        share,
        spot.near_mouth(mix(5.0, 3.0, ramp(-3.0, 2.0, spot.rise()))),
    )
}

/// Brings the lips together again over an open jaw.
pub fn seal_lips(spot: &Spot) -> Vec3 {
    swing(spot.at) * (with_lips_sealed(spot, 0.3) - spot.jaw) - gape(spot)
}

pub fn forward(spot: &Spot) -> Vec3 {
    Vec3::Z * 0.6 * mix(spot.jaw, with_lips_sealed(spot, 0.6), 0.4)
}

pub fn sideways(spot: &Spot) -> Vec3 {
    Vec3::X * 0.7 * with_lips_sealed(spot, 0.55) * ramp(-2.0, 7.0, spot.at.z)
}

/// Parts the jaw just enough for the tongue to pass, so that the shape also works alone.
pub fn tongue_out(spot: &Spot) -> Vec3 {
    let reach =
        vec3(0.0, 0.7 - 1.0 * ramp(0.6, 1.15, spot.tongue), 3.8) * ramp(0.0, 0.9, spot.tongue);
    open(spot) * 0.3 + reach
}
