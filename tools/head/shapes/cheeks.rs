//! The shapes of the middle of the face: the cheeks, and the furrow between them and the nose.

use glam::{Vec3, vec3};

use super::lid_motion::{LidPitch, slide_over_eye, turn_lids};
use super::lip_motion::{narrow_mouth, nasolabial_furrow, part_lips, thin_lips};
use super::point::RigPoint;
use crate::eyelids::LidPoint;
use crate::math::{bell, smoothstep};
use crate::solids::Ellipsoid;

/// Raises the cheek, which narrows the eye from below.
pub fn squint(point: &RigPoint) -> Vec3 {
    let on_cheek = point.brush(Ellipsoid {
        centre: vec3(4.0, -2.3, 6.8),
        radii: vec3(3.6, 3.4, 4.5),
    });
    let lift = vec3(0.14, 0.58, 0.36) * on_cheek;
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
    let swell = vec3(1.05, -0.15, 0.75) * on_cheek * off_midline * point.muscle_weight;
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

/// Blows air out between the lips, which fills the cheeks less than holding it in does.
pub fn blow(point: &RigPoint) -> Vec3 {
    let in_the_middle = smoothstep(1.5, 0.2, point.position.x);
    puff(point) * 0.55 + narrow_mouth(point, 0.14) + part_lips(point, 0.18, 0.22) * in_the_middle
}

/// Sucks the cheek in between the teeth.
pub fn suck(point: &RigPoint) -> Vec3 {
    let on_cheek = point.brush(Ellipsoid {
        centre: vec3(4.3, -5.1, 6.0),
        radii: vec3(2.9, 2.7, 3.6),
    });
    let beyond_corner = smoothstep(2.0, 3.8, point.position.x);
    let hollow = vec3(-0.95, 0.0, -0.6) * on_cheek * beyond_corner * point.muscle_weight;
    hollow + narrow_mouth(point, 0.16)
}
