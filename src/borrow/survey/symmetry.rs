//! Finds a face's plane of symmetry, as the one in which its mirror image lies nearest to itself.

use glam::{Affine3A, EulerRot, Quat, Vec3};

use crate::borrow::depth_map::{DepthMap, FAR};
use crate::borrow::math::{best, mean, steps};

/// A change must bring the halves this much nearer. Without it, noise would tilt a straight face.
const MIN_GAIN: f32 = 0.002;
/// The sizes of change that are tried, in turn. `MIN_GAIN` is for the first, and shrinks with them.
const STEPS: [f32; 5] = [0.4, 0.2, 0.1, 0.05, 0.025];
const MAX_MOVES_PER_STEP: usize = 12;

/// The small move that puts the plane at X = 0.
pub fn square_up(front: &DepthMap) -> Affine3A {
    let mut samples = Vec::new();
    for y in steps(-8.0, 3.0, 0.4) {
        for x in steps(-4.4, 4.4, 0.4) {
            samples.push(front.point(x, y));
        }
    }
    samples.retain(|sample| sample.z > FAR);

    // A pattern search over the shift, the yaw and the roll.
    let mut found = Vec3::ZERO;
    let mut least = asymmetry(front, &samples, found);
    for step in STEPS {
        for _ in 0..MAX_MOVES_PER_STEP {
            let tries = moves().map(|direction| {
                let next = found + direction * step;
                (next, asymmetry(front, &samples, next))
            });
            match best(tries, |(_, asymmetry)| -asymmetry) {
                Some((next, asymmetry)) if asymmetry < least - MIN_GAIN * step / STEPS[0] => {
                    found = next;
                    least = asymmetry;
                }
                _ => break,
            }
        }
    }
    transform(found)
}

/// Every way to lower, keep or raise each of three numbers by 1.
fn moves() -> impl Iterator<Item = Vec3> {
    (0..27).map(|index| {
        Vec3::new(
            (index % 3) as f32,
            (index / 3 % 3) as f32,
            (index / 9) as f32,
        ) - 1.0
    })
}

/// The angles are in tenths of a radian, so that a step of any of the three moves the face alike.
fn transform(shift_yaw_roll: Vec3) -> Affine3A {
    let [shift, yaw, roll] = shift_yaw_roll.to_array();
    let rotation = Quat::from_euler(EulerRot::YZX, 0.1 * yaw, 0.1 * roll, 0.0);
    Affine3A::from_rotation_translation(rotation, Vec3::X * shift)
}

fn asymmetry(front: &DepthMap, samples: &[Vec3], shift_yaw_roll: Vec3) -> f32 {
    let squared_up = transform(shift_yaw_roll);
    let mirror =
        squared_up.inverse() * Affine3A::from_scale(Vec3::new(-1.0, 1.0, 1.0)) * squared_up;
    mean(samples.iter().map(|&sample| {
        let image = mirror.transform_point3(sample);
        (front.z(image.x, image.y) - image.z).abs().min(0.8)
    }))
}
