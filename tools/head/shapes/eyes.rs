//! Shapes of the upper face: lids, brows, cheeks and nose.

use glam::{Quat, Vec3, vec2, vec3};

use super::Spot;
use super::mouth::furrow;
use crate::math::{bell, brush, mix, ramp, spline};
use crate::skin::lids::{EYE_CENTRE, EYE_RADIUS, Lid};

/// Turns the left lids over the eyeball, upward by the degrees that `pitch` gives for each margin.
fn turn_lids(spot: &Spot, pitch: impl Fn(Lid) -> [f32; 2]) -> Vec3 {
    let Some(lid) = spot.lid.filter(|_| spot.at.x > 0.0) else { return Vec3::ZERO };
    let [upper, lower] = pitch(lid);
    let angle = if lid.is_upper() { upper } else { lower } * lid.follow;
    let arm = spot.at - EYE_CENTRE;
    Quat::from_rotation_x(-angle.to_radians()) * arm - arm
}

/// Raises the upper and the lower margin by shares of the gap between them.
fn raise_lids(spot: &Spot, upper: f32, lower: f32) -> Vec3 {
    turn_lids(spot, |lid| [upper * lid.gap(), lower * lid.gap()])
}

/// Keeps a motion of the face off the lids' margins, and slides it over the eyeball instead of into it.
fn round_the_eye(spot: &Spot, motion: Vec3) -> Vec3 {
    let motion = motion * spot.lid.map_or(1.0, |lid| 1.0 - lid.follow);
    let centre = EYE_CENTRE.with_x(EYE_CENTRE.x.copysign(spot.at.x));
    let (outward, radius) = (spot.at + motion - centre).normalize_and_length();
    let least = spot.at.distance(centre).min(EYE_RADIUS + 0.45);
    motion + outward * (least - radius).max(0.0)
}

pub fn blink(spot: &Spot) -> Vec3 {
    let closing = turn_lids(spot, |lid| [-0.92 * lid.gap(), 0.2 * lid.gap()]);
    // The upper lid comes forward, to pass in front of the lower and to keep its chord clear of the eyeball.
    let clearance = spot
        .lid
        .filter(|lid| lid.is_upper() && spot.at.x > 0.0)
        .map_or(0.0, |lid| 0.13 * ramp(0.0, 45.0, lid.gap()) * ramp(0.0, 0.5, lid.follow));
    closing + (spot.at + closing - EYE_CENTRE).normalize() * clearance
}

pub fn wide(spot: &Spot) -> Vec3 {
    raise_lids(spot, 0.26, -0.06)
        + round_the_eye(spot, Vec3::Y * 0.28 * brush(spot.at, [3.2, 2.0, 7.2], [3.0, 2.0, 3.0]))
}

pub fn squint(spot: &Spot) -> Vec3 {
    let under = brush(spot.at, [3.2, -1.6, 7.2], [2.8, 1.5, 3.0]);
    raise_lids(spot, -0.03, 0.2) + round_the_eye(spot, vec3(-0.06, 0.18, 0.04) * under)
}

pub fn look_up(spot: &Spot) -> Vec3 {
    raise_lids(spot, 0.22, 0.16)
}

pub fn look_down(spot: &Spot) -> Vec3 {
    raise_lids(spot, -0.45, -0.14)
}

pub fn look_out(spot: &Spot) -> Vec3 {
    turn_lids(spot, |lid| [0.2, -0.1].map(|share| share * (lid.along - 0.45) * lid.gap()))
}

pub fn look_in(spot: &Spot) -> Vec3 {
    -look_out(spot)
}

/// The brow's hold on the skin: none at the eye, all of it along the brow, and none again `reach` above it.
fn brow_band(spot: &Spot, reach: f32) -> f32 {
    let Vec3 { x, y, z } = spot.at;
    let lowest = mix(-1.2, 0.1, ramp(0.3, 2.2, x.abs()));
    ramp(lowest, 2.9, y) * ramp(3.2 + reach, 3.2, y) * ramp(1.0, 4.5, z)
}

/// A profile along the brow, with a key every centimetre from the midline.
fn along_brow(spot: &Spot, keys: [f32; 8]) -> f32 {
    spline(&keys, spot.at.x.abs() / 7.0)
}

/// Raises the brow over the curve of the forehead.
fn lift_brow(spot: &Spot, lift: f32) -> Vec3 {
    let lift = lift * brow_band(spot, 4.6);
    let recession = 0.42 * ramp(2.0, 6.5, spot.at.y + 0.5 * lift);
    round_the_eye(spot, vec3(0.0, lift, -lift * recession))
}

pub fn brow_inner_up(spot: &Spot) -> Vec3 {
    lift_brow(spot, along_brow(spot, [1.5, 1.6, 1.25, 0.66, 0.22, 0.03, 0.0, 0.0]))
        + turn_lids(spot, |lid| [(0.1 - 0.22 * lid.along) * lid.gap(), 0.0])
}

pub fn brow_outer_up(spot: &Spot) -> Vec3 {
    lift_brow(spot, along_brow(spot, [0.0, 0.0, 0.18, 0.55, 0.78, 0.75, 0.5, 0.0]) * spot.left(0.5))
}

pub fn brow_down(spot: &Spot) -> Vec3 {
    let down = along_brow(spot, [0.7, 0.95, 1.1, 0.95, 0.62, 0.35, 0.18, 0.0]);
    let inward = along_brow(spot, [0.0, 0.42, 0.5, 0.4, 0.28, 0.15, 0.05, 0.0]);
    let bulge = along_brow(spot, [0.1, 0.25, 0.25, 0.17, 0.1, 0.05, 0.0, 0.0]);
    let crease = 0.17 * bell((spot.at.x - 0.55) / 0.45) * bell((spot.at.y - 2.9) / 2.0);
    let knit = vec3(-inward, -down, bulge - crease) * brow_band(spot, 4.5) * spot.left(0.6);
    round_the_eye(spot, knit) + turn_lids(spot, |lid| [-0.2 * lid.gap() * (1.0 - lid.along), 0.0])
}

pub fn cheek_squint(spot: &Spot) -> Vec3 {
    let cheek = brush(spot.at, [4.1, -2.6, 6.8], [3.6, 3.2, 4.5]);
    round_the_eye(spot, vec3(0.08, 0.52, 0.26) * cheek) + raise_lids(spot, -0.03, 0.24)
}

pub fn nose_sneer(spot: &Spot) -> Vec3 {
    let Vec3 { x, y, .. } = spot.at;
    let wing = brush(spot.at, [1.2, -3.0, 8.0], [2.9, 3.2, 3.0]) * mix(0.72, 1.0, ramp(0.0, 1.1, x.abs()));
    let lip = 0.5 * spot.upper_lip() * ramp(-3.2, -5.2, y);
    let brow = brush(spot.at, [1.0, 2.6, 8.0], [3.8, 3.2, 3.0]);
    // Wrinkles fan from the bridge down the side of the nose.
    let across = vec2(x.abs(), y).dot(vec2(0.45, 0.89));
    let wrinkles = 0.085 * (across * 6.5).cos() * brush(spot.at, [0.6, -0.8, 8.0], [1.6, 2.0, 2.0]);
    let lifted = vec3(0.1 * ramp(0.0, 1.0, x), 0.72, 0.05) * wing * ramp(-0.3, 0.6, spot.above_mouth);
    let motion = lifted + Vec3::Y * lip + vec3(-0.15 * ramp(0.0, 1.0, x), -0.75, 0.15) * brow + spot.normal * wrinkles;
    let folded = motion + furrow(spot) * 0.25 * ramp(-5.5, -3.5, y);
    round_the_eye(spot, folded * spot.left(0.9)) + raise_lids(spot, -0.1, 0.2)
}
