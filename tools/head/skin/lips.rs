//! Lips: loops that run from the face over the vermilion and on into the mouth bag.

use glam::{Vec2, Vec3, vec2, vec3};

use super::Region;
use super::cage::{Cage, Knot};
use crate::material::Material;
use crate::math::{Side, bell, mix, ramp, spline};
use crate::sculpt::Sculpt;

pub const HALF_WIDTH: f32 = 2.2;
/// Height of the middle of the mouth.
pub const LEVEL: f32 = -5.4;

/// From the middle to the corner: the line where the lips meet, and the height of each lip.
const LINE: [f32; 7] = [-0.05, -0.01, 0.02, 0.01, 0.02, 0.09, 0.22];
const UPPER_HEIGHT: [f32; 7] = [0.5, 0.57, 0.53, 0.43, 0.29, 0.13, 0.0];
const LOWER_HEIGHT: [f32; 7] = [0.79, 0.82, 0.79, 0.67, 0.48, 0.24, 0.0];

/// The outer loops: share of the lip's height, then how far the upper and the lower lip stand off the sculpt.
const OUTSIDE: [[f32; 3]; 7] = [
    [1.35, 0.12, 0.03],
    [1.08, 0.25, 0.16],
    [0.94, 0.31, 0.26],
    [0.66, 0.33, 0.39],
    [0.36, 0.25, 0.36],
    [0.12, 0.09, 0.17],
    [0.0, -0.13, -0.13],
];

/// The loops behind the lips: how much wider than they, how far from their line, and how far behind it.
const INSIDE: [[f32; 3]; 3] = [[0.05, 0.09, 0.2], [0.25, 0.5, 0.36], [0.7, 1.35, 0.55]];

/// A point of the lips or of the mouth bag.
#[derive(Clone, Copy)]
pub struct Lip {
    /// 1 in the middle of the upper lip, 0 at the corners, -1 in the middle of the lower.
    pub height: f32,
    /// 1 at the vermilion's border, 0 where the lips meet, then down to -1 at the back of the mouth.
    pub out: f32,
    /// Where the lips meet, beside this point.
    pub contact: Vec3,
}

/// Height of the line between the lips, carried on level beyond the corners.
pub fn line(x: f32) -> f32 {
    LEVEL + spline(&LINE, x.abs() / HALF_WIDTH)
}

/// `angle` is in radians, from the left corner over the top.
fn outside(sculpt: &Sculpt, angle: f32, [share, upper, lower]: [f32; 3]) -> Vec3 {
    let (height, outward) = angle.sin_cos();
    // Between a circle's spacing, which crowds the corners, and an even one.
    let across = mix(outward, outward.asin() / std::f32::consts::FRAC_PI_2, 0.45);
    let (thickness, fullness) = match height > 0.0 {
        true => (spline(&UPPER_HEIGHT, across.abs()), upper),
        false => (-spline(&LOWER_HEIGHT, across.abs()), lower),
    };
    let surround =
        Vec2::from_angle(angle) * (0.12 * share + 0.35 * (share - 1.0).max(0.0) * outward.abs());
    let x = across * HALF_WIDTH;
    let point = sculpt.front(vec2(x, line(x) + thickness * share) + surround);
    let tucked_corner = -0.2 * ramp(1.6, 0.0, share);
    point + Vec3::Z * mix(tucked_corner, fullness, 1.0 - across.abs().powf(2.6))
        - Vec3::Z * 0.05 * bell(x / 0.45) * ramp(0.9, 1.3, share) * height.max(0.0)
}

/// A sine with squarer shoulders, which makes room for the back teeth.
fn squarish(angle: f32) -> f32 {
    (2.0 * angle.sin()).tanh()
}

pub(super) fn add(cage: &mut Cage, sculpt: &Sculpt) {
    let mut ring = cage.cut(Side::Left, -15..=15, 13..=19);
    let angles = ring.angles();
    let contacts: Vec<Vec3> = angles
        .clone()
        .map(|angle| outside(sculpt, angle, OUTSIDE[6]))
        .collect();
    let knots = |out: f32, point: &dyn Fn(f32, Vec3) -> Vec3| -> Vec<Knot> {
        let knot = |(angle, &contact): (f32, &Vec3)| {
            Knot::fixed(
                point(angle, contact),
                Region::Lip(Lip {
                    height: angle.sin(),
                    out,
                    contact,
                }),
            )
        };
        angles.clone().zip(&contacts).map(knot).collect()
    };

    let outer =
        OUTSIDE.map(|section| knots(section[0], &|angle, _| outside(sculpt, angle, section)));
    cage.approach(&mut ring, &outer[0], 2);
    for (knots, [share, ..]) in outer.into_iter().zip(OUTSIDE) {
        cage.inset(
            &mut ring,
            knots,
            if share < 0.9 {
                Material::Lips
            } else {
                Material::Skin
            },
        );
    }
    for [wider, apart, behind] in INSIDE {
        let point = |angle: f32, contact: Vec3| {
            contact
                + vec3(
                    wider * angle.cos(),
                    apart * squarish(angle),
                    -behind - wider * angle.cos().powi(2),
                )
        };
        cage.inset(&mut ring, knots(-behind, &point), Material::Skin);
    }
    let throat = vec3(0.0, LEVEL, 3.6);
    let back = knots(-1.0, &|angle, _| {
        throat + vec3(3.4 * angle.cos(), 1.7 * squarish(angle), 0.0)
    });
    cage.inset(&mut ring, back, Material::Skin);
    let end = Lip {
        height: 0.0,
        out: -1.0,
        contact: throat,
    };
    cage.close(ring, Knot::fixed(throat - Vec3::Z * 1.5, Region::Lip(end)));
}
