//! The shapes of the jaw, the tongue and the neck. The jaw moves rigidly, and each point takes its
//! own fraction of that motion.

use glam::{Quat, Vec3, vec3};

use super::lip_motion::narrow_mouth;
use super::point::RigPoint;
use crate::math::{mix, smoothstep};
use crate::solids::Ellipsoid;

/// A point on the axis that the jaw turns about, in centimetres.
const HINGE: Vec3 = vec3(0.0, -2.0, 0.8);
/// How far the jaw turns when it is fully open.
const OPEN_DEGREES: f32 = 19.0;
/// How far the hinge slides down and forward meanwhile, in centimetres.
const HINGE_SLIDE: Vec3 = vec3(0.0, -0.8, 0.7);

/// Opens the jaw, and the lips with it.
pub fn open(point: &RigPoint) -> Vec3 {
    let with_jaw = rigid_opening(point.position) * point.jaw_weight;
    with_jaw + narrow_mouth(point, 0.15) + round_open_lips(point)
}

/// Brings the lips together again, when it is added to [`open`] at the same weight.
pub fn seal_lips(point: &RigPoint) -> Vec3 {
    let weight_change = sealed_jaw_weight(point, 0.3) - point.jaw_weight;
    rigid_opening(point.position) * weight_change - round_open_lips(point)
}

/// Thrusts the jaw forward. The lower lip drags the upper part of the way.
pub fn forward(point: &RigPoint) -> Vec3 {
    let weight = mix(point.jaw_weight, sealed_jaw_weight(point, 0.65), 0.65);
    Vec3::Z * 0.9 * weight
}

/// Swings the jaw to the left with the lips closed. The chin moves most, and the hinge hardly.
pub fn sideways(point: &RigPoint) -> Vec3 {
    let towards_chin = smoothstep(-2.0, 7.0, point.position.z);
    Vec3::X * 1.05 * sealed_jaw_weight(point, 0.55) * towards_chin
}

/// Sticks the tongue out. The jaw opens just enough for it to pass, so the shape also works alone.
pub fn tongue_out(point: &RigPoint) -> Vec3 {
    // The tongue rises over the lower teeth, and its tip droops.
    let droop = smoothstep(0.6, 1.15, point.along_tongue);
    let reach = vec3(0.0, 0.7 - droop, 3.8) * smoothstep(0.0, 0.9, point.along_tongue);
    open(point) * 0.3 + reach
}

/// Bulges the muscle at the angle of the jaw.
pub fn clench(point: &RigPoint) -> Vec3 {
    let on_muscle = point.brush(Ellipsoid {
        centre: vec3(5.1, -5.7, 3.2),
        radii: vec3(2.8, 3.3, 4.2),
    });
    // The normal is zero in the mouth bag, so its length keeps the bulge on the outer skin.
    vec3(0.52, -0.14, 0.1) * on_muscle * point.normal.length()
}

/// Tenses the sheet of muscle under the skin of the neck, which stands out and drags the jowl down.
pub fn tighten_neck(point: &RigPoint) -> Vec3 {
    let on_neck = point.brush(Ellipsoid {
        centre: vec3(2.6, -10.6, 1.2),
        radii: vec3(3.6, 4.4, 4.2),
    });
    let off_midline = smoothstep(0.0, 2.5, point.position.x);
    vec3(0.42 * off_midline, -0.1, 0.25) * on_neck
}

/// How far a point that is fixed to the jaw moves as the jaw opens fully.
fn rigid_opening(position: Vec3) -> Vec3 {
    let rotation = Quat::from_rotation_x(OPEN_DEGREES.to_radians());
    let turned = rotation * (position - HINGE) + HINGE;
    turned - position + HINGE_SLIDE
}

/// What the lips do besides following the jaw: the corners round off and the upper lip lifts.
fn round_open_lips(point: &RigPoint) -> Vec3 {
    let at_corner = point.brush(Ellipsoid {
        centre: vec3(2.45, -5.2, 7.2),
        radii: vec3(1.2, 1.8, 2.5),
    });
    vec3(-0.28 * at_corner, 0.15 * point.on_upper_lip(), 0.0)
}

/// The point's fraction of the jaw's motion when the lips stay together, and both take
/// `lip_weight`.
fn sealed_jaw_weight(point: &RigPoint, lip_weight: f32) -> f32 {
    // The stretch spreads further towards the chin than towards the nose, in centimetres.
    let reach = mix(5.0, 3.0, smoothstep(-3.0, 2.0, point.above_lip_line()));
    mix(point.jaw_weight, lip_weight, point.near_mouth(reach))
}
