//! The bun and the cloth band that holds it. Both are modelled about the Z axis, which is then
//! turned to point out of the head where the hair is gathered.

use std::f32::consts::PI;

use glam::{Quat, Vec2, Vec3, vec2, vec3};

use super::sweep::{Frame, sweep_lock};
use crate::bearing::{Bearing, direction_of};
use crate::material::Material;
use crate::math::{circle_angles, mix, unit_steps};
use crate::mesh::{Mesh, RowEnds};
use crate::sculpt::Sculpt;

/// Where the hair is gathered.
const BUN_BEARING: Bearing = vec2(180.0, 61.0);

/// The ball that the locks lie on: its radii and its centre's height off the scalp, in centimetres.
const BALL_RADII: Vec3 = vec3(3.3, 3.3, 2.4);
const BALL_LIFT: f32 = 2.9;

const LOCK_COUNT: usize = 8;
const FRAMES_PER_LOCK: usize = 14;
/// In centimetres.
const LOCK_WIDTH: f32 = 3.1;
/// A lock runs from under the ball to just past its top. These are radians from the top.
const ROOT_POLAR_ANGLE: f32 = 2.7;
const TIP_POLAR_ANGLE: f32 = -0.1;
/// How far a lock winds round the ball on the way, in radians.
const LOCK_TWIST: f32 = 2.1;

/// The band is the outer half of a torus. These are in centimetres.
const BAND_LIFT: f32 = 1.2;
const BAND_RADIUS: f32 = 2.45;
const BAND_BULGE: f32 = 0.65;
const BAND_HALF_HEIGHT: f32 = 0.6;
const BAND_RINGS: usize = 5;
const BAND_VERTICES_PER_RING: usize = 20;

/// A rigid transform from the bun's own space to the head's.
struct Placement {
    origin: Vec3,
    rotation: Quat,
}

impl Placement {
    /// Puts the origin on the bun's axis, `lift` centimetres off the scalp.
    fn above_scalp(sculpt: &Sculpt, lift: f32) -> Placement {
        let axis = direction_of(BUN_BEARING);
        Placement {
            origin: sculpt.point_at(BUN_BEARING) + axis * lift,
            rotation: Quat::from_rotation_arc(Vec3::Z, axis),
        }
    }

    fn transform_point(&self, local: Vec3) -> Vec3 {
        self.origin + self.rotation * local
    }
}

/// A mesh for each of the locks that twist up over the ball.
pub fn locks(sculpt: &Sculpt) -> Vec<Mesh> {
    let ball = Placement::above_scalp(sculpt, BALL_LIFT);
    circle_angles(LOCK_COUNT)
        .map(|root_angle| twisted_lock(&ball, root_angle))
        .collect()
}

fn twisted_lock(ball: &Placement, root_angle: f32) -> Mesh {
    let mut frames = Vec::new();
    for t in unit_steps(FRAMES_PER_LOCK) {
        let (radius, z) = mix(ROOT_POLAR_ANGLE, TIP_POLAR_ANGLE, t).sin_cos();
        let around = Vec2::from_angle(root_angle + LOCK_TWIST * t);
        let outward = (around * radius).extend(z);
        frames.push(Frame {
            centre: ball.transform_point(outward * BALL_RADII),
            up: ball.rotation * outward,
        });
    }
    sweep_lock(&frames, LOCK_WIDTH)
}

/// The ring of cloth round the base of the bun.
pub fn band(sculpt: &Sculpt) -> Mesh {
    let placement = Placement::above_scalp(sculpt, BAND_LIFT);
    let rings: Vec<Vec<Vec3>> = unit_steps(BAND_RINGS)
        .map(|t| band_ring(&placement, t))
        .collect();
    let mut band = Mesh::loft(&rings, RowEnds::Joined, Material::Cloth);
    // The band shares a mesh with the hair, in which every vertex needs a UV and a colour.
    band.uvs = vec![Vec2::ZERO; band.positions.len()];
    band.fill_shade(1.0);
    band
}

/// `t` runs from 0 at the edge nearest the scalp to 1 at the other.
fn band_ring(placement: &Placement, t: f32) -> Vec<Vec3> {
    let (bulge, towards_scalp) = (t * PI).sin_cos();
    let radius = BAND_RADIUS + BAND_BULGE * bulge;
    let z = -BAND_HALF_HEIGHT * towards_scalp;

    let mut ring = Vec::new();
    for angle in circle_angles(BAND_VERTICES_PER_RING) {
        let local = (Vec2::from_angle(angle) * radius).extend(z);
        ring.push(placement.transform_point(local));
    }
    ring
}
