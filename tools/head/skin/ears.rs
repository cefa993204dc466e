//! Ears: loops that climb the back of the ear, roll over the helix and sink into the concha.

use glam::{Vec2, Vec3, vec2, vec3};

use super::Region;
use super::cage::{Cage, Knot};
use crate::material::Material;
use crate::math::{Side, closed_spline, mix, ramp};
use crate::sculpt::{Sculpt, bearing};

/// The left ear's frame, set in the concha: it leans back and flares out from the head.
const ORIGIN: Vec3 = vec3(7.0, -1.65, 0.75);
const BACK: Vec3 = vec3(0.62, -0.04, -0.78);
const UP: Vec3 = vec3(0.17, 0.98, 0.04);
const OUT: Vec3 = vec3(0.77, -0.16, 0.62);

/// Outlines as (back, up), from the back over the top, the front and the lobe.
#[rustfmt::skip]
const HELIX: [Vec2; 8] = [
    vec2(1.95, 0.2), vec2(1.85, 1.5), vec2(0.75, 2.1), vec2(-0.35, 1.45),
    vec2(-0.75, 0.1), vec2(-0.6, -1.2), vec2(0.2, -1.75), vec2(1.2, -1.05),
];
#[rustfmt::skip]
const CONCHA: [Vec2; 8] = [
    vec2(0.98, 0.1), vec2(0.92, 0.72), vec2(0.4, 1.0), vec2(-0.12, 0.65),
    vec2(0.05, 0.0), vec2(-0.2, -0.55), vec2(0.15, -0.72), vec2(0.65, -0.42),
];

/// One loop, from the root of the ear to the concha.
struct Section {
    /// Where it lies, from the concha's edge (0) to the helix's (1).
    reach: f32,
    /// Its height along [`OUT`] on the fold of the ear, and on the lobe.
    fold: f32,
    lobe: f32,
    /// At the front the ear has no back and flows into the cheek: its reach there, and its height off the cheek.
    front: (f32, f32),
    hollow: f32,
}

const LOOPS: [Section; 9] = [
    Section {
        reach: 0.55,
        fold: -0.65,
        lobe: -0.45,
        front: (1.3, 0.0),
        hollow: 0.0,
    },
    Section {
        reach: 0.95,
        fold: -0.15,
        lobe: -0.15,
        front: (1.12, 0.0),
        hollow: 0.0,
    },
    Section {
        reach: 1.0,
        fold: 0.15,
        lobe: 0.08,
        front: (0.95, 0.02),
        hollow: 0.0,
    },
    Section {
        reach: 0.86,
        fold: 0.36,
        lobe: 0.24,
        front: (0.78, 0.06),
        hollow: 0.0,
    },
    Section {
        reach: 0.66,
        fold: 0.3,
        lobe: 0.28,
        front: (0.6, 0.12),
        hollow: 0.1,
    },
    Section {
        reach: 0.56,
        fold: -0.03,
        lobe: 0.27,
        front: (0.42, 0.19),
        hollow: 0.7,
    },
    Section {
        reach: 0.24,
        fold: 0.16,
        lobe: 0.25,
        front: (0.2, 0.27),
        hollow: 0.1,
    },
    Section {
        reach: 0.0,
        fold: 0.08,
        lobe: 0.15,
        front: (0.0, 0.22),
        hollow: 0.25,
    },
    Section {
        reach: -0.18,
        fold: -0.32,
        lobe: -0.25,
        front: (-0.05, -0.25),
        hollow: 0.8,
    },
];

fn place(point: Vec2, height: f32) -> Vec3 {
    ORIGIN + BACK * point.x + UP * point.y + OUT * height
}

pub(super) fn add(cage: &mut Cage, sculpt: &Sculpt, side: Side) {
    let mut ring = cage.cut(side, 26..=30, 20..=32);
    let angles = ring.angles();
    for section in LOOPS {
        let knot = |angle: f32| {
            let turns = angle / std::f32::consts::TAU;
            let outline =
                |reach| closed_spline(&CONCHA, turns).lerp(closed_spline(&HELIX, turns), reach);
            let (front, lobe) = (
                ramp(0.35, 0.95, -(angle - 0.1).cos()),
                ramp(0.3, 0.9, -(angle + 0.15).sin()),
            );
            let free = place(
                outline(section.reach),
                mix(section.fold, section.lobe, lobe),
            );
            let on_cheek = sculpt.at(bearing(place(outline(section.front.0), 0.0)))
                + Vec3::X * section.front.1;
            let hollow = section.hollow * (1.0 - lobe.max(front) * ramp(0.0, 0.5, section.reach));
            Knot::fixed(free.lerp(on_cheek, front), Region::Ear { hollow })
        };
        cage.inset(&mut ring, angles.clone().map(knot), Material::Skin);
    }
    cage.close(
        ring,
        Knot::fixed(place(vec2(0.4, 0.05), -0.48), Region::Ear { hollow: 1.0 }),
    );
}
