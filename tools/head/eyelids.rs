//! The form of the left eyelids: loops on spheres about the eyeball. The sculpt, the skin, the
//! lashes and the shapes all work from it.
//!
//! The loops are laid out in yaw and pitch, where pitch is a turn about the X axis, so a lid moves
//! by changing its pitch alone. The margin of a lid is its free edge.

use glam::{Vec3, vec3};

use crate::eyeballs::{EYE_CENTRE, EYE_RADIUS};
use crate::math::{circle_angles, even_out_cosine, mix, smoothstep};
use crate::spline::spline;

/// The yaw of the eye's corners, in degrees.
const INNER_CORNER_YAW: f32 = -37.0;
const OUTER_CORNER_YAW: f32 = 51.0;

/// The pitch of each open margin, from the inner corner to the outer, in degrees.
const UPPER_MARGIN_PITCH: [f32; 9] = [-12.0, 7.5, 16.5, 20.2, 21.4, 21.2, 19.4, 14.6, 2.0];
const LOWER_MARGIN_PITCH: [f32; 9] = [-12.0, -19.5, -22.8, -24.6, -25.2, -24.6, -22.3, -15.5, 2.0];

/// Where one loop crosses the middle of one lid.
#[derive(Clone, Copy)]
struct Section {
    /// Degrees from the margin.
    from_margin: f32,
    /// Centimetres off the eyeball.
    lift: f32,
    /// The fraction of the margin's motion, from 0 to 1.
    weight: f32,
}

/// One edge loop round the eye.
#[derive(Clone, Copy)]
pub struct LidLoop {
    upper: Section,
    lower: Section,
}

/// From the socket, over the crease and the margin, to inside the eyeball.
#[rustfmt::skip]
pub const LID_LOOPS: [LidLoop; 8] = [
    LidLoop { upper: section(16.5,  0.44, 0.12), lower: section(12.0,  0.43, 0.15) },
    LidLoop { upper: section(13.5,  0.32, 0.22), lower: section( 9.5,  0.33, 0.38) },
    LidLoop { upper: section(12.3,  0.23, 0.38), lower: section( 7.5,  0.27, 0.6) },
    LidLoop { upper: section( 8.5,  0.28, 0.62), lower: section( 5.0,  0.23, 0.82) },
    LidLoop { upper: section( 4.0,  0.29, 0.85), lower: section( 2.8,  0.20, 0.94) },
    LidLoop { upper: section( 1.0,  0.28, 1.0),  lower: section( 1.0,  0.17, 1.0) },
    LidLoop { upper: section( 0.0,  0.20, 1.0),  lower: section( 0.0,  0.10, 1.0) },
    LidLoop { upper: section( 0.0, -0.15, 1.0),  lower: section( 0.0, -0.15, 1.0) },
];

const fn section(from_margin: f32, lift: f32, weight: f32) -> Section {
    Section {
        from_margin,
        lift,
        weight,
    }
}

/// The outermost loop, where the lids meet the sculpt.
pub const SOCKET_LOOP: LidLoop = LID_LOOPS[0];
/// The outer edge of the margin, where the lashes grow.
pub const LASH_LOOP: LidLoop = LID_LOOPS[5];

const SOCKET_LANDMARK_COUNT: usize = 10;
/// A point no higher than this is on the lower lid, so rounding cannot put a corner on the upper.
const CORNER_HEIGHT_TOLERANCE: f32 = 1e-3;

/// Points that make the sculpt meet the outermost loop.
pub fn socket_landmarks() -> impl Iterator<Item = Vec3> {
    circle_angles(SOCKET_LANDMARK_COUNT).map(|angle| SOCKET_LOOP.point(angle).position())
}

impl LidLoop {
    /// The point at `angle` round the loop, in radians from the outer corner over the top.
    pub fn point(self, angle: f32) -> LidPoint {
        let (height, outward) = angle.sin_cos();
        let section = self.section_at(height);
        let along = 0.5 + 0.5 * even_out_cosine(outward, 0.35);

        // The loops draw together at the corners, and more so at the inner one.
        let corner_spread = mix(0.45, 0.7, along);
        let from_margin = section.from_margin * mix(corner_spread, 1.0, height * height);

        // The inner corner leaves the eyeball to meet the nose.
        let lift = section.lift + 0.012 * from_margin * smoothstep(0.35, 0.0, along);

        // Skin beyond the corners stays behind when the lids move.
        let near_corner = smoothstep(0.55, 0.0, height.abs());
        let held_back = 0.7 * smoothstep(0.0, 3.0, from_margin) * near_corner;

        LidPoint {
            along,
            height,
            from_margin,
            weight: section.weight * (1.0 - held_back),
            lift,
            outward,
        }
    }

    /// Blends the lower lid's section into the upper's as the loop passes a corner.
    fn section_at(self, height: f32) -> Section {
        let upper_fraction = smoothstep(-0.5, 0.7, height);
        Section {
            from_margin: mix(
                self.lower.from_margin,
                self.upper.from_margin,
                upper_fraction,
            ),
            lift: mix(self.lower.lift, self.upper.lift, upper_fraction),
            weight: mix(self.lower.weight, self.upper.weight, upper_fraction),
        }
    }
}

/// A point of a lid.
#[derive(Clone, Copy)]
pub struct LidPoint {
    /// 0 at the inner corner, 1 at the outer.
    pub along: f32,
    /// 1 in the middle of the upper lid, 0 at the corners, -1 in the middle of the lower.
    pub height: f32,
    /// Degrees from the margin.
    pub from_margin: f32,
    /// The fraction of the margin's motion, from 0 to 1.
    pub weight: f32,
    /// Centimetres off the eyeball.
    lift: f32,
    /// -1 beyond the inner corner, 1 beyond the outer.
    outward: f32,
}

impl LidPoint {
    pub fn is_upper(self) -> bool {
        self.height > CORNER_HEIGHT_TOLERANCE
    }

    /// The degrees of pitch between the open margins, this far along the eye.
    pub fn gap(self) -> f32 {
        spline(&UPPER_MARGIN_PITCH, self.along) - spline(&LOWER_MARGIN_PITCH, self.along)
    }

    /// Where the point lies when the left eye is open.
    pub fn position(self) -> Vec3 {
        let margin_yaw = mix(INNER_CORNER_YAW, OUTER_CORNER_YAW, self.along);
        let margin_pitch = if self.is_upper() {
            spline(&UPPER_MARGIN_PITCH, self.along)
        } else {
            spline(&LOWER_MARGIN_PITCH, self.along)
        };
        let yaw = (margin_yaw + self.from_margin * self.outward).to_radians();
        // A degree of pitch is a shorter arc towards the corners, which the division makes up for.
        let pitch = (margin_pitch + self.from_margin * self.height / yaw.cos()).to_radians();
        let direction = vec3(yaw.sin(), yaw.cos() * pitch.sin(), yaw.cos() * pitch.cos());
        EYE_CENTRE + direction * (EYE_RADIUS + self.lift)
    }
}
