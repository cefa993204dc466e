//! Nostrils: oval loops let into the underside of the nose.

use glam::{Vec2, Vec3, vec2, vec3};

use super::Region;
use super::cage::{Cage, Knot};
use crate::material::Material;
use crate::math::Side;
use crate::sculpt::Sculpt;

/// The opening, in degrees of bearing.
const CENTRE: Vec2 = vec2(4.1, -16.3);
const RADII: Vec2 = vec2(1.85, 0.95);
const TILT: f32 = 0.12;

const INWARD: Vec3 = vec3(-0.03, 0.3, -0.25);

pub(super) fn add(cage: &mut Cage, sculpt: &Sculpt, side: Side) {
    let mut ring = cage.cut(side, 1..=7, 20..=24);
    let angles = ring.angles();
    for (size, depth) in [(1.0, 0.0), (0.75, 0.3), (0.5, 0.8)] {
        let knot = |angle: f32| {
            let bearing =
                CENTRE + Vec2::from_angle(TILT).rotate(Vec2::from_angle(angle) * RADII * size);
            Knot::fixed(
                sculpt.at(bearing) + INWARD * depth,
                Region::Nostril { depth },
            )
        };
        cage.inset(&mut ring, angles.clone().map(knot), Material::Skin);
    }
    cage.close(
        ring,
        Knot::fixed(sculpt.at(CENTRE) + INWARD, Region::Nostril { depth: 1.0 }),
    );
}
