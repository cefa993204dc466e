//! Ears: loops that climb the back of the ear, roll over the helix and sink into the concha.

use glam::{Vec2, Vec3, vec2, vec3};

use super::{Cage, Knot, Region};
use crate::material::Material;
use crate::math::{Side, closed_spline, mix, ramp, turn};

/// The left ear's frame, set in the concha: it leans back and flares out from the head.
const ORIGIN: Vec3 = vec3(6.95, -1.65, 0.35);
const BACK: Vec3 = vec3(0.56, 0.0, -0.83);
const UP: Vec3 = vec3(0.17, 0.98, -0.1);
const OUT: Vec3 = vec3(0.81, -0.2, 0.55);

/// Outlines as (back, up), from the back over the top, the front and the lobe.
#[rustfmt::skip]
const HELIX: [Vec2; 8] = [
    vec2(1.7, 0.3), vec2(1.65, 1.55), vec2(0.7, 2.15), vec2(-0.35, 1.45),
    vec2(-0.75, 0.1), vec2(-0.65, -1.1), vec2(0.05, -1.8), vec2(1.0, -1.0),
];
#[rustfmt::skip]
const CONCHA: [Vec2; 8] = [
    vec2(0.78, 0.1), vec2(0.75, 0.7), vec2(0.35, 1.0), vec2(-0.05, 0.6),
    vec2(-0.1, 0.0), vec2(-0.25, -0.5), vec2(0.05, -0.72), vec2(0.5, -0.45),
];

/// One loop: where it lies from the concha's edge (0) to the helix's (1), its height along [`OUT`] on the fold of
/// the ear, on the lobe and at the front, and how much of a hollow it is.
struct Section {
    reach: f32,
    fold: f32,
    lobe: f32,
    front: f32,
    hollow: f32,
}

const LOOPS: [Section; 9] = [
    Section { reach: 0.55, fold: -0.65, lobe: -0.45, front: -0.1, hollow: 0.0 },
    Section { reach: 0.95, fold: -0.15, lobe: -0.15, front: 0.0, hollow: 0.0 },
    Section { reach: 1.0, fold: 0.15, lobe: 0.08, front: 0.08, hollow: 0.0 },
    Section { reach: 0.86, fold: 0.36, lobe: 0.24, front: 0.16, hollow: 0.0 },
    Section { reach: 0.66, fold: 0.3, lobe: 0.28, front: 0.22, hollow: 0.1 },
    Section { reach: 0.56, fold: -0.03, lobe: 0.27, front: 0.25, hollow: 0.7 },
    Section { reach: 0.24, fold: 0.16, lobe: 0.25, front: 0.3, hollow: 0.1 },
    Section { reach: 0.0, fold: 0.08, lobe: 0.15, front: 0.22, hollow: 0.25 },
    Section { reach: -0.18, fold: -0.32, lobe: -0.25, front: -0.25, hollow: 0.8 },
];

fn place(point: Vec2, height: f32) -> Vec3 {
    ORIGIN + BACK * point.x + UP * point.y + OUT * height
}

pub(super) fn add(cage: &mut Cage, side: Side) {
    let mut ring = cage.cut(side, 24..=28, 21..=33);
    let angles = turn(ring.knots.len());
    for section in LOOPS {
        let knot = |angle: f32| {
            let turns = angle / std::f32::consts::TAU;
            let (front, lobe) = (ramp(0.55, 0.95, -angle.cos()), ramp(0.3, 0.9, -(angle + 0.15).sin()));
            // At the front the ear has no back: its outer loops spread onto the cheek.
            let spread = mix(section.reach, 1.45 - 3.0 * (section.front + 0.1), front * ramp(0.0, -0.1, section.fold));
            let reach = if section.hollow == 0.0 { spread } else { section.reach };
            let point = closed_spline(&CONCHA, turns).lerp(closed_spline(&HELIX, turns), reach);
            let height = mix(mix(section.fold, section.lobe, lobe), section.front, front);
            Knot::fixed(place(point, height), Region::Ear { hollow: section.hollow * (1.0 - lobe.max(front) * reach) })
        };
        cage.inset(&mut ring, angles.clone().map(knot), Material::Skin);
    }
    cage.close(ring, Knot::fixed(place(vec2(0.2, 0.0), -0.5), Region::Ear { hollow: 1.0 }));
}
