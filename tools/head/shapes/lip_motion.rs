//! The motions that the shapes of the lower face are made of: pulling a corner of the mouth,
//! narrowing it, parting and thinning the lips, and folding the cheek.

use glam::{Vec3, vec2, vec3};

use super::point::RigPoint;
use crate::math::{bell, smoothstep};
use crate::skin::{MOUTH_HALF_WIDTH, MOUTH_Y};
use crate::spline::spline;

/// The fraction of a pull on the left corner that the skin takes. The keys run from the right
/// corner out to the left cheek, three to each half of the mouth, so the seventh is the left
/// corner.
type PullProfile = [f32; 13];
/// From the first key of a profile to the last, in half widths of the mouth.
const PROFILE_LENGTH: f32 = 4.0;

/// A sideways pull stretches the lips evenly.
const SIDEWAYS_PULL: PullProfile = [
    0.0, 0.02, 0.08, 0.2, 0.42, 0.7, 1.0, 1.0, 0.78, 0.48, 0.22, 0.06, 0.0,
];
/// An upward or downward pull bends them most near the corner.
const VERTICAL_PULL: PullProfile = [
    0.0, 0.0, 0.0, 0.02, 0.13, 0.46, 1.0, 1.12, 0.92, 0.6, 0.3, 0.08, 0.0,
];

/// Moves the left corner by `pull`, and with it the skin for `reach` centimetres above and below.
pub fn pull_corner(point: &RigPoint, pull: Vec3, reach: f32) -> Vec3 {
    let across = (point.position.x / MOUTH_HALF_WIDTH + 1.0) / PROFILE_LENGTH;
    let sideways = spline(&SIDEWAYS_PULL, across);
    let vertical = spline(&VERTICAL_PULL, across);
    let fractions = vec3(sideways, vertical, 0.5 * (sideways + vertical));
    pull * fractions * bell(point.above_lip_line() / reach) * point.muscle_weight
}

/// Draws both corners in by the fraction `amount`, and forward round the teeth.
pub fn narrow_mouth(point: &RigPoint, amount: f32) -> Vec3 {
    let x = point.position.x.clamp(-3.0, 3.0);
    vec3(-x, 0.0, 0.2 * x * x) * amount * point.near_mouth(3.8)
}

/// Raises the `upper` lip and lowers the `lower`, in centimetres. Negative amounts press them shut.
pub fn part_lips(point: &RigPoint, upper: f32, lower: f32) -> Vec3 {
    Vec3::Y * (upper * point.on_upper_lip() - lower * point.on_lower_lip())
}

/// Rolls the red of the lips in towards their line by the fraction `amount`, or out if it is
/// negative.
pub fn thin_lips(point: &RigPoint, amount: f32) -> Vec3 {
    let fullness = point.above_mouth.powi(2) * smoothstep(-0.25, 0.5, point.lip_outward);
    let flatten = vec3(0.0, -point.above_lip_line(), -0.45 * fullness);

    let between_corners = smoothstep(3.0, 1.2, point.position.x.abs());
    let outside_mouth = smoothstep(-0.3, 0.0, point.lip_outward);
    let weight = point.near_mouth(2.6) * between_corners * outside_mouth;
    flatten * amount * weight
}

/// The fold from the nose round the corner of the mouth, with the cheek swelling beside it by up to
/// a centimetre. Shapes scale it down.
pub fn nasolabial_furrow(point: &RigPoint) -> Vec3 {
    let Vec3 { x, y, .. } = point.position;
    // The fold is an arc of a circle, 2.8 cm in radius, about a point just under the lip line.
    let beyond_fold = vec2(x, y - MOUTH_Y + 0.25).length() - 2.8;
    let swell = smoothstep(-0.15, 0.9, beyond_fold) * smoothstep(3.6, 0.9, beyond_fold);
    let crease = 0.2 * bell(beyond_fold / 0.7);

    let beside_nose = smoothstep(1.1, 2.4, x.abs());
    let above_chin = smoothstep(-7.4, -4.8, y);
    point.normal * (swell - crease) * beside_nose * above_chin * point.muscle_weight
}
