//! The large forms, as a signed distance: skull and face through landmarks, with a nose and a neck blended on.
//!
//! Centimetres. The origin is in the middle of the head at eye level; Y is up, Z forward, +X the character's left.

use glam::{Vec2, Vec3, vec2, vec3};

use crate::hull::Hull;
use crate::math::{Side, mix, smooth_min};
use crate::skin::lids;

/// Points on the left half of the head, without its nose, lips, ears or neck.
#[rustfmt::skip]
const LANDMARKS: &[[f32; 3]] = &[
    // The profile, from the crown down the face and round to the back.
    [0.0, 10.2, -0.8], [0.0, 9.0, 4.1], [0.0, 6.0, 7.15], [0.0, 2.8, 8.05], [0.0, 0.3, 7.9], [0.0, -2.2, 8.15],
    [0.0, -4.2, 8.42], [0.0, -5.5, 8.4], [0.0, -7.0, 7.9], [0.0, -8.0, 7.85], [0.0, -8.95, 7.0], [0.0, -9.1, 5.0],
    [0.0, -8.5, 2.0], [0.0, -6.5, -2.5], [0.0, -3.2, -6.4], [0.0, 2.5, -8.8], [0.0, 7.8, -6.4],
    // Cranium.
    [3.2, 6.0, 6.35], [5.5, 5.8, 4.0], [6.75, 2.3, 3.0], [7.2, 3.5, -1.5], [4.9, 8.1, -1.0], [5.2, 3.0, -6.4],
    [6.9, -1.0, 0.6], [4.7, -3.2, -3.8],
    // Brow ridge.
    [1.6, 2.9, 7.9], [3.5, 3.0, 7.45], [5.4, 2.7, 6.0],
    // Cheek.
    [6.55, -1.6, 4.0], [3.8, -3.1, 7.35], [5.6, -3.2, 5.7], [1.8, -2.6, 7.75], [1.7, -4.1, 7.87],
    [4.35, -5.2, 6.25], [6.35, -3.8, 1.8],
    // Muzzle, chin and jaw.
    [1.2, -5.5, 8.1], [2.35, -5.45, 7.38], [1.6, -7.0, 7.38], [1.45, -8.3, 7.0], [3.85, -7.25, 4.7],
    [5.3, -6.0, 1.8], [2.4, -8.3, 3.4],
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
        let left: Vec<Vec3> = LANDMARKS.iter().map(|&p| Vec3::from(p)).chain(lids::socket_landmarks()).collect();
        let right = left.iter().filter(|p| p.x > 0.0).map(|&p| Side::Right.mirror(p));
        let points: Vec<Vec3> = right.chain(left.iter().copied()).collect();
        Sculpt { head: Hull::through(&points, CENTRE) }
    }

    pub fn distance(&self, point: Vec3) -> f32 {
        let p = point.with_x(point.x.abs());
        let head = smooth_min(self.head.distance(p), neck(p), 1.3);
        with_nose(head, p)
    }

    pub fn normal(&self, point: Vec3) -> Vec3 {
        let slope = |axis: Vec3| self.distance(point + axis * 0.02) - self.distance(point - axis * 0.02);
        Vec3::from(Vec3::AXES.map(slope)).normalize()
    }

    /// The skin at a [`bearing`].
    pub fn at(&self, bearing: Vec2) -> Vec3 {
        let down_the_neck = (STEEPEST - bearing.y).max(0.0) * vec3(0.0, -0.25, -0.06);
        self.exit(CENTRE + down_the_neck, direction(bearing.with_y(bearing.y.max(STEEPEST))))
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
    vec3(azimuth.sin() * elevation.cos(), elevation.sin(), azimuth.cos() * elevation.cos())
}

fn with_nose(face: f32, p: Vec3) -> f32 {
    let bridge = limb(p, (vec3(0.0, -0.6, 7.45), 0.5), (vec3(0.0, -2.75, 8.75), 0.52));
    let tip = ellipsoid(p, vec3(0.0, -3.0, 9.08), vec3(0.72, 0.62, 0.72));
    let columella = limb(p, (vec3(0.0, -3.3, 9.15), 0.3), (vec3(0.0, -3.65, 8.3), 0.28));
    let wing = ellipsoid(p, vec3(0.78, -3.3, 8.3), vec3(0.56, 0.5, 0.62));
    let ridge = smooth_min(smooth_min(face, bridge, 1.2), tip, 0.6);
    smooth_min(smooth_min(ridge, columella, 0.35), wing, 0.4)
}

fn neck(p: Vec3) -> f32 {
    limb(p, (vec3(0.0, -4.0, -0.3), 3.05), (vec3(0.0, -19.0, -1.9), 2.85))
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
