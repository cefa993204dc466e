//! Shapes of the lips and the cheeks round them.

use glam::{Vec3, vec2, vec3};

use super::{Spot, jaw};
use crate::math::{bell, ramp, spline};
use crate::skin::lips::{HALF_WIDTH, LEVEL};

/// How the pull on the left corner spreads: three keys to a half mouth, from the right corner out to the cheek.
/// Sideways it stretches the lips evenly; upward it bends them most near the corner.
const SLIDE: [f32; 13] = [
    0.0, 0.02, 0.08, 0.2, 0.42, 0.7, 1.0, 1.0, 0.78, 0.48, 0.22, 0.06, 0.0,
];
const BEND: [f32; 13] = [
    0.0, 0.0, 0.0, 0.02, 0.13, 0.46, 1.0, 1.12, 0.92, 0.6, 0.3, 0.08, 0.0,
];

/// Moves the left corner by `pull`, and the skin for `reach` centimetres above and below it.
fn pull_corner(spot: &Spot, pull: Vec3, reach: f32) -> Vec3 {
    let across = (spot.at.x / HALF_WIDTH + 1.0) / 4.0;
    let (slide, bend) = (spline(&SLIDE, across), spline(&BEND, across));
    pull * vec3(slide, bend, 0.5 * (slide + bend)) * bell(spot.rise() / reach) * spot.soft
}

/// Draws both corners in by the share `amount`, and forward round the teeth.
pub fn narrow(spot: &Spot, amount: f32) -> Vec3 {
    let x = spot.at.x.clamp(-3.0, 3.0);
    vec3(-x, 0.0, 0.2 * x * x) * amount * spot.near_mouth(3.8)
}

/// The fold from the nose round the corner of the mouth, with the cheek swelling beside it.
pub fn furrow(spot: &Spot) -> Vec3 {
    let outside = vec2(spot.at.x, spot.at.y - LEVEL + 0.25).length() - 2.8;
    let profile = ramp(-0.15, 0.9, outside) * ramp(3.6, 0.9, outside) - 0.2 * bell(outside / 0.7);
    spot.normal
        * profile
        * ramp(1.1, 2.4, spot.at.x.abs())
        * ramp(-7.4, -4.8, spot.at.y)
        * spot.soft
}

/// Raises the upper lip and lowers the lower.
fn open_lips(spot: &Spot, upper: f32, lower: f32) -> Vec3 {
    Vec3::Y * (upper * spot.upper_lip() - lower * spot.lower_lip())
}

pub fn smile(spot: &Spot) -> Vec3 {
    // The lips part right up to the corner, which keeps the smile round instead of sly.
    let parting = spot.above_mouth * spot.near_mouth(2.4) * ramp(3.2, 1.6, spot.at.x.abs());
    let lips = Vec3::Y * 0.18 * parting
        + open_lips(spot, 0.19, 0.27)
        + spot.thin_lips(0.14)
        + furrow(spot) * 0.22;
    let rounded_corner = vec3(-0.12, -0.05, -0.08) * spot.brush([2.35, -5.2, 7.2], [0.8, 0.9, 2.0]);
    let apple = vec3(0.16, 0.05, 0.1) * spot.brush([4.6, -4.0, 6.3], [3.6, 3.4, 4.5]);
    pull_corner(spot, vec3(0.68, 0.76, -0.52), 4.2) + lips * spot.left(2.0) + rounded_corner + apple
}

pub fn dimple(spot: &Spot) -> Vec3 {
    let hollow = spot.normal * -0.22 * spot.brush([3.0, -5.35, 7.1], [0.8, 1.2, 1.5]);
    // Pressing the lips together turns a smile on the same side into a smirk.
    let pressed = open_lips(spot, -0.14, -0.24) + spot.thin_lips(0.15);
    pull_corner(spot, vec3(0.3, 0.08, -0.35), 2.8) + hollow + pressed * spot.left(2.0)
}

pub fn frown(spot: &Spot) -> Vec3 {
    let pouch = spot.normal * 0.12 * spot.brush([2.6, -6.5, 6.7], [1.4, 1.4, 2.0]);
    pull_corner(spot, vec3(0.08, -0.8, -0.2), 3.6)
        + pouch
        + Vec3::Y * 0.12 * spot.near_mouth(3.0) * spot.left(2.0)
}

pub fn stretch(spot: &Spot) -> Vec3 {
    let lips = open_lips(spot, 0.05, 0.15) + spot.thin_lips(0.25);
    pull_corner(spot, vec3(0.88, -0.58, -0.62), 3.8) + lips * spot.left(2.0)
}

pub fn sideways(spot: &Spot) -> Vec3 {
    vec3(0.95, 0.0, -0.3 * spot.at.x.clamp(-3.0, 3.0) - 0.1) * spot.near_mouth(3.8)
}

pub fn upper_up(spot: &Spot) -> Vec3 {
    let wing = spot.brush([1.3, -3.5, 8.0], [2.2, 2.0, 2.0]) * ramp(0.0, 0.6, spot.above_mouth);
    let lip =
        vec3(0.0, 0.62, 0.1) * spot.upper_lip() * (1.0 + 0.25 * ramp(0.0, 1.5, spot.at.x.abs()));
    (lip + Vec3::Y * 0.2 * wing + furrow(spot) * 0.2 * ramp(-5.8, -4.0, spot.at.y)) * spot.left(1.4)
}

pub fn lower_down(spot: &Spot) -> Vec3 {
    let lip = vec3(0.04 * spot.at.x, -0.55, 0.1)
        * spot.lower_lip()
        * (1.0 + 0.35 * ramp(0.0, 1.6, spot.at.x.abs()));
    lip * spot.left(1.4) + pull_corner(spot, vec3(0.05, -0.15, 0.0), 2.8)
}

pub fn press(spot: &Spot) -> Vec3 {
    (spot.thin_lips(0.5) + open_lips(spot, -0.04, -0.06)) * spot.left(1.4)
        + pull_corner(spot, vec3(0.1, -0.14, -0.1), 2.5)
}

pub fn tighten(spot: &Spot) -> Vec3 {
    let corners_down = Vec3::NEG_Y * 0.45 * ramp(0.5, 3.0, spot.at.x) * spot.near_mouth(2.6);
    spot.thin_lips(0.6) + narrow(spot, 0.17) + corners_down + open_lips(spot, -0.03, -0.04)
}

pub fn part(spot: &Spot) -> Vec3 {
    open_lips(spot, 0.17, 0.36)
}

pub fn pucker(spot: &Spot) -> Vec3 {
    narrow(spot, 0.45) + spot.thin_lips(-0.25) + Vec3::Z * 0.6 * spot.near_mouth(2.8)
}

pub fn funnel(spot: &Spot) -> Vec3 {
    let flare = Vec3::Z
        * (0.35 * spot.near_mouth(2.8) + 0.3 * spot.above_mouth.powi(2) * spot.near_mouth(1.8));
    narrow(spot, 0.28)
        + open_lips(spot, 0.32, 0.3)
        + spot.thin_lips(-0.1)
        + flare
        + jaw::open(spot) * 0.16
}

fn roll(spot: &Spot) -> Vec3 {
    spot.thin_lips(0.8) - Vec3::Z * 0.14 * spot.above_mouth.powi(2) * spot.near_mouth(1.6)
}

pub fn roll_lower(spot: &Spot) -> Vec3 {
    roll(spot) * ramp(0.2, -0.2, spot.above_mouth) + open_lips(spot, 0.0, -0.08)
}

pub fn roll_upper(spot: &Spot) -> Vec3 {
    roll(spot) * ramp(-0.2, 0.2, spot.above_mouth) + open_lips(spot, -0.08, 0.0)
}

pub fn shrug_lower(spot: &Spot) -> Vec3 {
    let chin = vec3(0.0, 0.4, 0.25) * spot.brush([0.0, -8.1, 7.6], [2.8, 2.0, 2.6]);
    let arch = Vec3::Y * 0.42 * bell(spot.at.x / 3.6) * spot.near_mouth(2.8);
    chin + arch + vec3(0.0, 0.04, 0.26) * spot.lower_lip()
}

pub fn shrug_upper(spot: &Spot) -> Vec3 {
    vec3(0.0, 0.28, 0.22) * spot.upper_lip()
}

pub fn cheek_puff(spot: &Spot) -> Vec3 {
    let cheek = vec3(0.75, -0.15, 0.55)
        * spot.brush([4.3, -4.7, 6.2], [4.2, 4.0, 5.0])
        * ramp(0.8, 4.0, spot.at.x);
    cheek * spot.soft
        + narrow(spot, 0.12)
        + Vec3::Z * 0.25 * spot.near_mouth(3.0)
        + spot.thin_lips(0.15)
}

pub fn deepen_furrow(spot: &Spot) -> Vec3 {
    let pull = vec3(0.16, 0.3, 0.0) * spot.brush([2.0, -3.9, 7.7], [2.2, 2.2, 2.5]);
    furrow(spot) * 0.42 * ramp(-6.2, -4.2, spot.at.y) + pull
}
