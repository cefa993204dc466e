//! The locks that lie on the scalp. Each follows a path of bearings from its root to its tip.

use glam::{Vec3, vec2};

use super::sweep::{Frame, sweep_lock};
use crate::bearing::{HEAD_CENTRE, bearing_of, direction_of};
use crate::math::unit_steps;
use crate::mesh::Mesh;
use crate::sculpt::Sculpt;
use crate::side::Side;
use crate::spline::spline;

struct Lock {
    /// The greatest width, in centimetres.
    width: f32,
    /// From the root to the tip.
    path: &'static [PathKey],
}

struct PathKey {
    /// Azimuth and elevation are in degrees.
    azimuth: i16,
    elevation: i16,
    /// Millimetres off the scalp.
    lift: i16,
}

const fn key(azimuth: i16, elevation: i16, lift: i16) -> PathKey {
    PathKey {
        azimuth,
        elevation,
        lift,
    }
}

/// Locks that start at the parting, which is on the left.
#[rustfmt::skip]
const PARTING_LOCKS: [Lock; 13] = [
    // The long sweep, over the forehead to the right. It leaves room for the brows to rise.
    Lock { width: 1.5, path: &[
        key(25, 49, -1), key(8, 48, 2), key(-18, 45, 2), key(-44, 37, 2),
        key(-61, 23, 3), key(-67, 7, 4), key(-66, -6, 6),
    ] },
    Lock { width: 2.6, path: &[
        key(26, 49, -1), key(8, 52, 8), key(-22, 51, 9), key(-50, 40, 8),
        key(-71, 24, 7), key(-93, 16, 7), key(-124, 19, 3),
    ] },
    Lock { width: 3.4, path: &[
        key(26, 51, -1), key(6, 57, 13), key(-29, 56, 16), key(-60, 44, 14),
        key(-86, 30, 12), key(-120, 29, 9), key(-165, 50, 3),
    ] },
    Lock { width: 3.9, path: &[
        key(30, 57, -1), key(4, 65, 15), key(-42, 64, 18), key(-79, 51, 15),
        key(-114, 42, 13), key(-168, 54, 4),
    ] },
    Lock { width: 4.2, path: &[
        key(39, 65, -1), key(2, 75, 14), key(-66, 72, 16), key(-113, 58, 13),
        key(-172, 58, 4),
    ] },
    Lock { width: 4.2, path: &[
        key(60, 74, -1), key(10, 85, 10), key(-115, 77, 12), key(-175, 61, 4),
    ] },
    Lock { width: 3.6, path: &[
        key(85, 76, -1), key(140, 83, 8), key(175, 73, 9), key(180, 60, 4),
    ] },
    // The short side.
    Lock { width: 1.3, path: &[
        key(21, 50, -1), key(36, 44, 2), key(52, 34, 2), key(63, 21, 3),
        key(68, 7, 4), key(67, -4, 6),
    ] },
    Lock { width: 2.5, path: &[
        key(21, 50, -1), key(38, 47, 7), key(57, 37, 9), key(73, 23, 8),
        key(94, 16, 7), key(124, 19, 3),
    ] },
    Lock { width: 3.2, path: &[
        key(22, 52, -1), key(44, 53, 12), key(68, 42, 14), key(91, 29, 12),
        key(123, 29, 9), key(165, 50, 3),
    ] },
    Lock { width: 3.6, path: &[
        key(26, 58, -1), key(56, 59, 12), key(85, 49, 15), key(119, 41, 12),
        key(168, 54, 4),
    ] },
    Lock { width: 3.6, path: &[
        key(35, 66, -1), key(76, 65, 11), key(117, 55, 13), key(172, 58, 4),
    ] },
    Lock { width: 3.4, path: &[
        key(56, 74, -1), key(108, 70, 9), key(148, 64, 10), key(178, 60, 4),
    ] },
];

/// Locks on the left that are mirrored on the right.
#[rustfmt::skip]
const PAIRED_LOCKS: [Lock; 5] = [
    // Up from the nape.
    Lock { width: 3.2, path: &[
        key(97, 6, -3), key(116, 12, 6), key(142, 31, 9), key(172, 56, 4),
    ] },
    Lock { width: 3.4, path: &[
        key(107, -17, -3), key(125, -3, 6), key(149, 24, 9), key(174, 56, 4),
    ] },
    Lock { width: 3.5, path: &[
        key(132, -35, -3), key(143, -12, 6), key(160, 21, 9), key(177, 56, 4),
    ] },
    Lock { width: 3.5, path: &[
        key(164, -41, -3), key(168, -15, 6), key(173, 19, 9), key(179, 56, 4),
    ] },
    // The wisp in front of the ear.
    Lock { width: 1.15, path: &[
        key(74, 24, 1), key(71, 11, 3), key(70, -3, 3), key(70, -16, 6),
        key(66, -28, 8), key(66, -36, 17),
    ] },
];

const CENTIMETRES_PER_MILLIMETRE: f32 = 0.1;
const SEGMENTS_PER_KEY: usize = 3;
/// How far each way a path is averaged, as a fraction of its length.
const SMOOTHING_RADIUS: f32 = 0.1;

/// A mesh for each lock.
pub fn scalp_locks(sculpt: &Sculpt) -> Vec<Mesh> {
    let mut meshes = Vec::new();
    for lock in &PARTING_LOCKS {
        meshes.push(lock_mesh(sculpt, lock));
    }
    for lock in &PAIRED_LOCKS {
        for side in Side::BOTH {
            meshes.push(lock_mesh(sculpt, lock).on_side(side));
        }
    }
    meshes
}

fn lock_mesh(sculpt: &Sculpt, lock: &Lock) -> Mesh {
    let mut directions = Vec::new();
    let mut lifts = Vec::new();
    for key in lock.path {
        let bearing = vec2(key.azimuth.into(), key.elevation.into());
        directions.push(direction_of(bearing));
        lifts.push(CENTIMETRES_PER_MILLIMETRE * f32::from(key.lift));
    }

    let mut frames = Vec::new();
    for t in unit_steps(SEGMENTS_PER_KEY * lock.path.len() + 1) {
        let bearing = bearing_of(HEAD_CENTRE + smoothed_direction(&directions, t));
        let on_scalp = sculpt.point_at(bearing);
        let normal = sculpt.normal(on_scalp);
        frames.push(Frame {
            centre: on_scalp + normal * spline(&lifts, t),
            up: normal,
        });
    }
    sweep_lock(&frames, lock.width)
}

/// Sums three samples of a path, which smooths out the kinks at its keys. The ends stay where they
/// are. The result is not of unit length.
fn smoothed_direction(directions: &[Vec3], t: f32) -> Vec3 {
    let radius = t.min(1.0 - t).min(SMOOTHING_RADIUS);
    spline(directions, t - radius) + spline(directions, t) + spline(directions, t + radius)
}
