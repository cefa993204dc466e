//! Joints' rotations, and how those of takes that come and go are blended.
//!
//! Other channels add up, but a joint's three angles cannot: near 90° about y, two rotations that
//! are almost the same have very different angles. So they are blended as quaternions.

use std::collections::BTreeMap;

use glam::{DQuat, DVec3, DVec4, EulerRot};

use super::timing::Timing;
use crate::curve::{RotationKeys, euler_degrees};
use crate::scene::channels::ChannelId;

/// A quaternion curve that drives a joint's three angles together.
#[derive(Debug)]
pub struct JointRotation {
    /// The channel of the angle about x. Those for y and z follow it.
    pub first_channel: ChannelId,
    pub keys: RotationKeys,
    /// The joint's angles at rest, in degrees.
    pub rest: DVec3,
}

/// The rotations of one take.
#[derive(Debug)]
pub struct TimedRotations {
    pub rotations: Vec<JointRotation>,
    pub timing: Timing,
    pub duration: f64,
}

/// The weighted sum of the rotations that one joint is given.
struct RotationSum {
    rest: DVec3,
    sum: DVec4,
    weight: f64,
}

impl JointRotation {
    pub fn rest_rotation(&self) -> DQuat {
        from_degrees(self.rest)
    }
}

impl RotationSum {
    fn new(rest: DVec3) -> Self {
        Self {
            rest,
            sum: DVec4::ZERO,
            weight: 0.0,
        }
    }

    /// `gain` multiplies the rotation's angles.
    fn add(&mut self, mut rotation: DQuat, gain: f64, weight: f64) {
        if gain != 1.0 {
            rotation = from_degrees(gain * euler_degrees(rotation));
        }
        // A quaternion and its negative are the same rotation, and must not cancel.
        let rotation = DVec4::from(rotation);
        self.sum += weight.copysign(self.sum.dot(rotation)) * rotation;
        self.weight += weight;
    }

    /// The angles of the mean rotation. Weight that is short of 1 goes to the joint's rest.
    fn degrees(mut self) -> DVec3 {
        self.add(from_degrees(self.rest), 1.0, (1.0 - self.weight).max(0.0));
        euler_degrees(DQuat::from_vec4(self.sum.normalize_or(DVec4::W)))
    }
}

/// Calls `add` with each angle that the takes drive at a time, and how far that is from its rest.
pub fn blend(takes: &[TimedRotations], scene_time: f64, mut add: impl FnMut(ChannelId, f64)) {
    let mut sums = BTreeMap::new();
    for take in takes {
        for moment in take.timing.moments(scene_time, take.duration) {
            for line in &take.rotations {
                let sum = sums.entry(line.first_channel);
                let sum = sum.or_insert_with(|| RotationSum::new(line.rest));
                sum.add(line.keys.at(moment.time), take.timing.gain, moment.weight);
            }
        }
    }
    for (first_channel, sum) in sums {
        let rest = sum.rest;
        let offsets = sum.degrees() - rest;
        for axis in 0..3 {
            add(first_channel + axis, offsets[axis]);
        }
    }
}

fn from_degrees(angles: DVec3) -> DQuat {
    let DVec3 { x, y, z } = angles.map(f64::to_radians);
    DQuat::from_euler(EulerRot::ZYX, z, y, x)
}
