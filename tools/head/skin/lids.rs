//! Eyelids: loops on spheres about the eyeball.
//!
//! They are laid out in yaw and pitch, where pitch is a turn about the X axis, so a lid moves by changing pitch alone.

use glam::{Vec3, vec3};

use super::Region;
use super::cage::{Cage, Knot};
use crate::material::Material;
use crate::math::{Side, mix, ramp, spline, turn};

/// The left eyeball.
pub const EYE_CENTRE: Vec3 = vec3(3.2, 0.0, 4.9);
pub const EYE_RADIUS: f32 = 2.5;

/// Yaw of the inner and outer corners, and pitch of the margins between them, in degrees.
const CORNERS: [f32; 2] = [-37.0, 51.0];
const UPPER_MARGIN: [f32; 9] = [-12.0, 7.5, 16.5, 20.2, 21.4, 21.2, 19.4, 14.6, 2.0];
const LOWER_MARGIN: [f32; 9] = [-12.0, -19.5, -22.8, -24.6, -25.2, -24.6, -22.3, -15.5, 2.0];

/// One loop's cross-section through the middle of a lid.
#[derive(Clone, Copy)]
struct Section {
    /// Degrees from the margin.
    out: f32,
    /// Centimetres off the eyeball.
    lift: f32,
    /// Share of the margin's motion.
    follow: f32,
}

const fn section(out: f32, lift: f32, follow: f32) -> Section {
    Section { out, lift, follow }
}

/// The upper and the lower lid, from the socket over the crease and the margin to inside the eyeball.
const LOOPS: [[Section; 2]; 8] = [
    [section(16.5, 0.44, 0.12), section(12.0, 0.43, 0.15)],
    [section(13.5, 0.32, 0.22), section(9.5, 0.33, 0.38)],
    [section(12.3, 0.23, 0.38), section(7.5, 0.27, 0.6)],
    [section(8.5, 0.28, 0.62), section(5.0, 0.23, 0.82)],
    [section(4.0, 0.29, 0.85), section(2.8, 0.20, 0.94)],
    [section(1.0, 0.28, 1.0), section(1.0, 0.17, 1.0)],
    [section(0.0, 0.20, 1.0), section(0.0, 0.10, 1.0)],
    [section(0.0, -0.15, 1.0), section(0.0, -0.15, 1.0)],
];

/// A point of a lid.
#[derive(Clone, Copy)]
pub struct Lid {
    /// 0 at the inner corner, 1 at the outer.
    pub along: f32,
    /// 1 in the middle of the upper lid, 0 at the corners, -1 in the middle of the lower.
    pub height: f32,
    /// Degrees from the margin.
    pub out: f32,
    /// Share of the margin's motion.
    pub follow: f32,
    /// Centimetres off the eyeball.
    lift: f32,
    /// -1 beyond the inner corner, 1 beyond the outer.
    outward: f32,
}

impl Lid {
    /// `angle` is in radians, from the outer corner over the top.
    fn new(angle: f32, [upper, lower]: [Section; 2]) -> Lid {
        let (height, outward) = angle.sin_cos();
        let blend = |of: fn(Section) -> f32| mix(of(lower), of(upper), ramp(-0.5, 0.7, height));
        // Between a circle's spacing, which crowds the corners, and an even one.
        let along = 0.5 + 0.5 * mix(outward, outward.asin() / std::f32::consts::FRAC_PI_2, 0.35);
        let out = blend(|s| s.out) * mix(mix(0.45, 0.7, along), 1.0, height * height);
        // The inner corner leaves the eyeball to meet the nose.
        let lift = blend(|s| s.lift) + 0.012 * out * ramp(0.35, 0.0, along);
        // Skin beyond the corners stays behind when the lids move.
        let follow =
            blend(|s| s.follow) * (1.0 - 0.7 * ramp(0.0, 3.0, out) * ramp(0.55, 0.0, height.abs()));
        Lid {
            along,
            height,
            out,
            follow,
            lift,
            outward,
        }
    }

    /// The outer edge of the margin, where lashes grow.
    pub fn lash_line(angle: f32) -> Lid {
        Lid::new(angle, LOOPS[5])
    }

    pub fn is_upper(self) -> bool {
        self.height > 1e-3
    }

    /// Degrees of pitch between the open margins here.
    pub fn gap(self) -> f32 {
        spline(&UPPER_MARGIN, self.along) - spline(&LOWER_MARGIN, self.along)
    }

    /// On the left eye.
    pub fn position(self) -> Vec3 {
        let margin = spline(
            if self.is_upper() {
                &UPPER_MARGIN
            } else {
                &LOWER_MARGIN
            },
            self.along,
        );
        let yaw = (mix(CORNERS[0], CORNERS[1], self.along) + self.out * self.outward).to_radians();
        let pitch = (margin + self.out * self.height / yaw.cos()).to_radians();
        EYE_CENTRE
            + vec3(yaw.sin(), yaw.cos() * pitch.sin(), yaw.cos() * pitch.cos())
                * (EYE_RADIUS + self.lift)
    }
}

/// Points that make the sculpt meet the outermost loop.
pub fn socket_landmarks() -> impl Iterator<Item = Vec3> {
    turn(10).map(|angle| Lid::new(angle, LOOPS[0]).position())
}

pub(super) fn add(cage: &mut Cage, side: Side) {
    let mut ring = cage.cut(side, 6..=21, 29..=41);
    let angles = ring.angles();
    let knots = |sections| -> Vec<Knot> {
        let lids = angles.clone().map(|angle| Lid::new(angle, sections));
        lids.map(|lid| Knot::fixed(lid.position(), Region::Lid(lid)))
            .collect()
    };
    cage.approach(&mut ring, &knots(LOOPS[0]), 1);
    for sections in LOOPS {
        cage.inset(&mut ring, knots(sections), Material::Skin);
    }
}
