//! The large forms, as a signed distance: skull and face through landmarks, with a nose and a neck blended on.
//!
//! Centimetres. The origin is in the middle of the head at eye level; Y is up, Z forward, +X the character's left.

use glam::{Vec2, Vec3, vec2, vec3};

use crate::hull::Hull;
use crate::math::{Side, mix, ramp, smooth_min};
use crate::skin::lids;

/// Points on the left half of the head, without its nose, lips, ears or neck.
#[rustfmt::skip]
const LANDMARKS: &[[f32; 3]] = &[
    // The profile, from the crown down the face and round to the back.
    [0.0, 10.2, -0.8], [0.0, 9.0, 4.1], [0.0, 6.0, 7.15], [0.0, 2.8, 8.0], [0.0, 0.1, 7.98], [0.0, -2.2, 8.12],
    [0.0, -4.1, 8.42], [0.0, -5.4, 8.42], [0.0, -6.85, 7.9], [0.0, -7.85, 7.85], [0.0, -8.75, 7.0], [0.0, -8.8, 5.2],
    [0.0, -8.1, 2.2], [0.0, -5.8, -2.2], [0.0, -2.8, -6.0], [0.0, 2.5, -8.5], [0.0, 7.8, -6.2],
    // Cranium.
    [3.2, 6.0, 6.35], [5.5, 5.8, 4.0], [6.75, 2.3, 3.0], [7.2, 3.5, -1.5], [4.9, 8.1, -1.0], [5.2, 3.0, -6.2],
    [6.9, -1.0, 0.8], [4.6, -3.0, -3.4],
    // Brow ridge.
    [1.6, 2.9, 7.84], [3.5, 3.0, 7.35], [5.4, 2.7, 5.95],
    // Cheek.
    [6.55, -1.6, 4.1], [3.7, -3.1, 7.48], [5.6, -3.2, 5.88], [1.8, -2.6, 7.82], [1.7, -4.0, 7.88],
    [4.2, -5.1, 6.42], [6.2, -3.7, 2.2],
    // Muzzle, chin and jaw.
    [1.2, -5.4, 8.1], [2.3, -5.35, 7.42], [1.6, -6.85, 7.38], [1.42, -8.14, 7.05], [3.66, -7.08, 4.9],
    [5.08, -5.75, 2.3], [2.4, -8.05, 3.6], [4.0, -4.9, -0.6],
];

/// The whole head can be seen from here, so a direction from it names a point of the skin.
pub const CENTRE: Vec3 = vec3(0.0, -1.0, 0.0);

/// Below this elevation, in degrees, rays keep their slope and start further down the neck.
const STEEPEST: f32 = -72.0;

pub struct Sculpt {
    head: Hull,
}

impl Sculpt {
    pub fn new() -> Sculpt {
        let left: Vec<Vec3> = LANDMARKS
            .iter()
            .map(|&p| Vec3::from(p))
            .chain(lids::socket_landmarks())
            .collect();
        let right = left
            .iter()
            .filter(|p| p.x > 0.0)
            .map(|&p| Side::Right.mirror(p));
        let points: Vec<Vec3> = right.chain(left.iter().copied()).collect();
        Sculpt {
            head: Hull::through(&points, CENTRE),
        }
    }

    pub fn distance(&self, point: Vec3) -> f32 {
        let p = point.with_x(point.x.abs());
        let head = smooth_min(self.head.distance(p), neck(p), 1.9);
        with_nose(head, p)
    }

    pub fn normal(&self, point: Vec3) -> Vec3 {
        let slope =
            |axis: Vec3| self.distance(point + axis * 0.02) - self.distance(point - axis * 0.02);
        Vec3::from(Vec3::AXES.map(slope)).normalize()
    }

    /// The skin at a [`bearing`].
    pub fn at(&self, bearing: Vec2) -> Vec3 {
        let down_the_neck = (STEEPEST - bearing.y).max(0.0) * vec3(0.0, -0.25, -0.06);
        self.exit(
            CENTRE + down_the_neck,
            direction(bearing.with_y(bearing.y.max(STEEPEST))),
        )
    }

    /// The skin at a point of the front view.
    pub fn front(&self, point: Vec2) -> Vec3 {
        self.exit(point.extend(3.5), Vec3::Z)
    }

    /// Where a ray from inside the head first leaves it.
    fn exit(&self, origin: Vec3, direction: Vec3) -> Vec3 {
        const STRIDE: f32 = 0.5;
        let is_inside = |t: f32| self.distance(origin + direction * t) < 0.0;
        let mut near = 0.0;
        while is_inside(near + STRIDE) {
            near += STRIDE;
        }
        for halving in 1..=16 {
            let further = near + STRIDE * 0.5f32.powi(halving);
            near = if is_inside(further) { further } else { near };
        }
        origin + direction * near
    }
}

/// Azimuth (0 ahead, 90 at the left ear) and elevation of a point from [`CENTRE`], in degrees.
pub fn bearing(point: Vec3) -> Vec2 {
    let d = (point - CENTRE).normalize();
    vec2(d.x.atan2(d.z).to_degrees(), d.y.asin().to_degrees())
}

pub fn direction(bearing: Vec2) -> Vec3 {
    let (azimuth, elevation) = (bearing.x.to_radians(), bearing.y.to_radians());
    vec3(
        azimuth.sin() * elevation.cos(),
        elevation.sin(),
        azimuth.cos() * elevation.cos(),
    )
}

fn with_nose(face: f32, p: Vec3) -> f32 {
    let bridge = limb(
        p,
        (vec3(0.0, -1.1, 7.5), 0.42),
        (vec3(0.0, -2.6, 8.6), 0.58),
    );
    let tip = ellipsoid(p, vec3(0.0, -2.78, 9.0), vec3(0.76, 0.68, 0.8));
    let columella = limb(
        p,
        (vec3(0.0, -3.12, 9.08), 0.32),
        (vec3(0.0, -3.52, 8.3), 0.3),
    );
    let wing = ellipsoid(p, vec3(0.72, -3.1, 8.42), vec3(0.54, 0.5, 0.58));
    let lobule = smooth_min(smooth_min(tip, wing, 0.35), columella, 0.4);
    smooth_min(
        smooth_min(face, bridge, 1.15),
        lobule,
        mix(0.3, 0.7, ramp(-2.8, -1.9, p.y)),
    )
}

fn neck(p: Vec3) -> f32 {
    let flare = 0.012 * (p.y + 10.0).powi(2);
    limb(
        p,
        (vec3(0.0, -4.0, 0.5), 2.8),
        (vec3(0.0, -19.0, -1.5), 2.8),
    ) - flare.min(0.45)
}

/// A tapered capsule between two (centre, radius) ends.
fn limb(p: Vec3, (a, radius_a): (Vec3, f32), (b, radius_b): (Vec3, f32)) -> f32 {
    let t = ((p - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0);
    p.distance(a.lerp(b, t)) - mix(radius_a, radius_b, t)
}

fn ellipsoid(p: Vec3, centre: Vec3, radii: Vec3) -> f32 {
    let scaled = (p - centre) / radii;
    scaled.length() * (scaled.length() - 1.0) / (scaled / radii).length()
}
