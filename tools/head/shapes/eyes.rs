//! Shapes of the upper face: lids, brows, cheeks and nose.

use glam::{Quat, Vec3, vec2, vec3};

use super::Spot;
use super::mouth::furrow;
use crate::math::{bell, mix, ramp, spline};
use crate::skin::lids::{EYE_CENTRE, EYE_RADIUS, Lid};

/// Turns the left lids over the eyeball, upward by the degrees that `pitch` gives for each margin.
fn turn_lids(spot: &Spot, pitch: impl Fn(Lid) -> [f32; 2]) -> Vec3 {
    let Some(lid) = spot.lid.filter(|_| spot.at.x > 0.0) else {
        return Vec3::ZERO;
    };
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
        .map_or(0.0, |lid| {
            0.13 * ramp(0.0, 45.0, lid.gap()) * ramp(0.0, 0.5, lid.follow)
        });
    closing + (spot.at + closing - EYE_CENTRE).normalize() * clearance
}

pub fn wide(spot: &Spot) -> Vec3 {
    raise_lids(spot, 0.3, -0.07)
        + round_the_eye(
            spot,
            Vec3::Y * 0.28 * spot.brush([3.2, 2.0, 7.2], [3.0, 2.0, 3.0]),
        )
}

pub fn squint(spot: &Spot) -> Vec3 {
    let under = spot.brush([3.2, -1.6, 7.2], [2.8, 1.5, 3.0]);
    raise_lids(spot, -0.03, 0.2) + round_the_eye(spot, vec3(-0.06, 0.18, 0.04) * under)
}

pub fn look_up(spot: &Spot) -> Vec3 {
    raise_lids(spot, 0.22, 0.16)
}

pub fn look_down(spot: &Spot) -> Vec3 {
    raise_lids(spot, -0.45, -0.14)
}

pub fn look_out(spot: &Spot) -> Vec3 {
    turn_lids(spot, |lid| {
        [0.2, -0.1].map(|share| share * (lid.along - 0.45) * lid.gap())
    })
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
    let recession = 1.15 * ramp(2.0, 8.0, spot.at.y + 0.5 * lift);
    round_the_eye(spot, vec3(0.0, lift, -lift * recession))
}

pub fn brow_inner_up(spot: &Spot) -> Vec3 {
    lift_brow(
        spot,
        along_brow(spot, [1.75, 1.92, 1.42, 0.68, 0.22, 0.03, 0.0, 0.0]),
    ) + turn_lids(spot, |lid| [(0.11 - 0.18 * lid.along) * lid.gap(), 0.0])
}

pub fn brow_outer_up(spot: &Spot) -> Vec3 {
    lift_brow(
        spot,
        along_brow(spot, [0.0, 0.0, 0.12, 0.45, 0.68, 0.7, 0.48, 0.0]) * spot.left(0.5),
    ) + raise_lids(spot, 0.05, 0.0)
}

pub fn brow_down(spot: &Spot) -> Vec3 {
    let down = along_brow(spot, [0.8, 1.1, 1.15, 0.98, 0.68, 0.42, 0.18, 0.0]);
    let inward = along_brow(spot, [0.0, 0.42, 0.5, 0.4, 0.28, 0.15, 0.05, 0.0]);
    let bulge = along_brow(spot, [0.1, 0.25, 0.25, 0.17, 0.1, 0.05, 0.0, 0.0]);
    let crease = 0.17 * bell((spot.at.x - 0.55) / 0.45) * bell((spot.at.y - 2.9) / 2.0);
    let below_hair = ramp(
        1.05,
        0.68,
        vec2(spot.at.x / 6.8, (spot.at.y - 0.5) / 5.6).length(),
    );
    let knit =
        vec3(-inward, -down, bulge - crease) * brow_band(spot, 4.5) * below_hair * spot.left(0.6);
    round_the_eye(spot, knit) + turn_lids(spot, |lid| [-0.24 * lid.gap() * (1.0 - lid.along), 0.0])
}

pub fn cheek_squint(spot: &Spot) -> Vec3 {
    let cheek = spot.brush([4.0, -2.3, 6.8], [3.6, 3.4, 4.5]);
    // The cheek bows the lower lid upward in the middle.
    let crescent = turn_lids(spot, |lid| {
        [-0.02, 0.12 + 0.16 * bell((lid.along - 0.52) / 0.8)].map(|s| s * lid.gap())
    });
    round_the_eye(spot, vec3(0.1, 0.48, 0.28) * cheek) + crescent
}

pub fn nose_sneer(spot: &Spot) -> Vec3 {
    let Vec3 { x, y, .. } = spot.at;
    let wing =
        spot.brush([1.3, -3.0, 8.0], [3.3, 3.4, 3.2]) * mix(0.8, 1.0, ramp(0.0, 1.1, x.abs()));
    let lip = 0.5 * spot.upper_lip() * ramp(-3.2, -5.2, y);
    let brow = spot.brush([1.4, 2.3, 7.8], [5.2, 3.6, 4.5]);
    // Wrinkles cross the bridge, three rows of the grid apart: any finer and smooth normals would hide them.
    let wrinkles = -0.2 * ((y + 0.16) * 4.8).cos() * spot.brush([0.0, -0.4, 8.0], [1.9, 2.7, 2.2]);
    let lifted =
        vec3(0.1 * ramp(0.0, 1.0, x), 0.72, 0.05) * wing * ramp(-0.3, 0.6, spot.above_mouth);
    let motion = lifted
        + Vec3::Y * lip
        + vec3(-0.15 * ramp(0.0, 1.0, x), -0.62, 0.15) * brow
        + spot.normal * wrinkles;
    let folded = motion + furrow(spot) * 0.4 * ramp(-5.5, -3.5, y);
    round_the_eye(spot, folded * spot.left(0.9)) + raise_lids(spot, -0.16, 0.26)
}
