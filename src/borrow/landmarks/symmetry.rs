//! Finds a face's plane of symmetry, as the one in which its mirror image lies nearest to itself.

use glam::{Affine3A, EulerRot, Quat, Vec3};
use itertools::iproduct;

use crate::borrow::front_view::FrontView;
use crate::borrow::math::{argmax, mean, steps};
use crate::rig::FAR;

/// A move must lower the asymmetry by this much, or noise would tilt a straight face.
const MIN_GAIN: f32 = 0.002;
/// The sizes of change that are tried, in turn. `MIN_GAIN` is for the first, and shrinks with them.
const STEPS: [f32; 5] = [0.4, 0.2, 0.1, 0.05, 0.025];
const MAX_MOVES_PER_STEP: usize = 12;

/// Returns the small transform that puts the plane at X = 0. It is found by a pattern search over
/// the shift, the yaw and the roll.
pub fn straighten(front: &FrontView) -> Affine3A {
    let grid = iproduct!(steps(-8.0, 3.0, 0.4), steps(-4.4, 4.4, 0.4));
    let mut samples: Vec<Vec3> = grid.map(|(y, x)| front.point(x, y)).collect();
    samples.retain(|sample| sample.z > FAR);

    let mut found = Vec3::ZERO;
    let mut least = asymmetry(front, &samples, found);
    for step in STEPS {
        for _ in 0..MAX_MOVES_PER_STEP {
            let changes = [-step, 0.0, step];
            let tries = iproduct!(changes, changes, changes).map(|(roll, yaw, shift)| {
                let next = found + Vec3::new(shift, yaw, roll);
                (next, asymmetry(front, &samples, next))
            });
            match argmax(tries, |(_, asymmetry)| -asymmetry) {
                Some(best) if best.1 < least - MIN_GAIN * step / STEPS[0] => (found, least) = best,
                _ => break,
            }
        }
    }
    transform(found)
}

/// The angles are in tenths of a radian, so that a step of any of the three moves the face alike.
fn transform(shift_yaw_roll: Vec3) -> Affine3A {
    let [shift, yaw, roll] = shift_yaw_roll.to_array();
    let rotation = Quat::from_euler(EulerRot::YZX, 0.1 * yaw, 0.1 * roll, 0.0);
    Affine3A::from_rotation_translation(rotation, Vec3::X * shift)
}

/// The mean distance in depth from the samples' mirror images to the face.
fn asymmetry(front: &FrontView, samples: &[Vec3], shift_yaw_roll: Vec3) -> f32 {
    let straight = transform(shift_yaw_roll);
    let mirror = straight.inverse() * Affine3A::from_scale(Vec3::new(-1.0, 1.0, 1.0)) * straight;
    mean(samples.iter().map(|&sample| {
        let image = mirror.transform_point3(sample);
        (front.z(image.x, image.y) - image.z).abs().min(0.8)
    }))
}
