//! The shapes of the middle of the face: the cheeks, the nose and the furrow between them.

use glam::{Vec3, vec3};

use super::lid_motion::{LidPitch, raise_lids, slide_over_eye, turn_lids};
use super::lip_motion::{narrow_mouth, nasolabial_furrow, thin_lips};
use super::point::RigPoint;
use crate::eyelids::LidPoint;
use crate::math::{bell, mix, smoothstep};
use crate::solids::Ellipsoid;

/// Raises the cheek, which narrows the eye from below.
pub fn squint(point: &RigPoint) -> Vec3 {
    let on_cheek = point.brush(Ellipsoid {
        centre: vec3(4.0, -2.3, 6.8),
        radii: vec3(3.6, 3.4, 4.5),
    });
    let lift = vec3(0.1, 0.48, 0.28) * on_cheek;
    slide_over_eye(point, lift) + turn_lids(point, squint_pitch)
}

/// The cheek bows the lower lid upward in the middle.
fn squint_pitch(lid: LidPoint) -> LidPitch {
    let bow = 0.16 * bell((lid.along - 0.52) / 0.8);
    LidPitch::from_gap_fractions(lid, -0.02, 0.12 + bow)
}

/// Fills the cheek with air behind closed lips.
pub fn puff(point: &RigPoint) -> Vec3 {
    let on_cheek = point.brush(Ellipsoid {
        centre: vec3(4.3, -4.7, 6.2),
        radii: vec3(4.2, 4.0, 5.0),
    });
    let off_midline = smoothstep(0.8, 4.0, point.position.x);
    let swell = vec3(0.75, -0.15, 0.55) * on_cheek * off_midline * point.muscle_weight;
    let lips_forward = Vec3::Z * 0.25 * point.near_mouth(3.0);
    swell + narrow_mouth(point, 0.12) + lips_forward + thin_lips(point, 0.15)
}

/// Deepens the upper part of the nasolabial furrow, and pulls the skin beside it up and out.
pub fn deepen_furrow(point: &RigPoint) -> Vec3 {
    let beside_nose = point.brush(Ellipsoid {
        centre: vec3(2.0, -3.9, 7.7),
        radii: vec3(2.2, 2.2, 2.5),
    });
    let pull = vec3(0.16, 0.3, 0.0) * beside_nose;
    let upper_part = smoothstep(-6.2, -4.2, point.position.y);
    nasolabial_furrow(point) * 0.42 * upper_part + pull
}

/// Wrinkles the nose. The wing and the upper lip rise, the brow drops and the eye narrows.
pub fn nose_sneer(point: &RigPoint) -> Vec3 {
    let y = point.position.y;
    let lip_lift = 0.5 * point.on_upper_lip() * smoothstep(-3.2, -5.2, y);
    let furrow = nasolabial_furrow(point) * 0.4 * smoothstep(-5.5, -3.5, y);
    let motion =
        sneer_wing(point) + Vec3::Y * lip_lift + sneer_brow(point) + sneer_wrinkles(point) + furrow;
    slide_over_eye(point, motion * point.on_left(0.9)) + raise_lids(point, -0.16, 0.26)
}

/// Lifts and flares the wing of the nose.
fn sneer_wing(point: &RigPoint) -> Vec3 {
    let x = point.position.x;
    let round_wing = point.brush(Ellipsoid {
        centre: vec3(1.3, -3.0, 8.0),
        radii: vec3(3.3, 3.4, 3.2),
    });
    // The tip of the nose rises less than the wing.
    let weight = round_wing * mix(0.8, 1.0, smoothstep(0.0, 1.1, x.abs()));
    let flare = 0.1 * smoothstep(0.0, 1.0, x);
    vec3(flare, 0.72, 0.05) * weight * smoothstep(-0.3, 0.6, point.above_mouth)
}

/// Draws the inner end of the brow down and in.
fn sneer_brow(point: &RigPoint) -> Vec3 {
    let on_brow = point.brush(Ellipsoid {
        centre: vec3(1.4, 2.3, 7.8),
        radii: vec3(5.2, 3.6, 4.5),
    });
    let inward = 0.15 * smoothstep(0.0, 1.0, point.position.x);
    vec3(-inward, -0.62, 0.15) * on_brow
}

/// Folds the skin across the bridge of the nose.
fn sneer_wrinkles(point: &RigPoint) -> Vec3 {
    let on_bridge = point.brush(Ellipsoid {
        centre: vec3(0.0, -0.4, 8.0),
        radii: vec3(1.9, 2.7, 2.2),
    });
    // The wrinkles are three rows of the grid apart. Smooth normals would hide finer ones.
    let wave = ((point.position.y + 0.16) * 4.8).cos();
    point.normal * (-0.2 * wave * on_bridge)
}
