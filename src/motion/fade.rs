//! Smooths over a jump in the pose, such as a reload or a key press causes.
//!
//! The jump is kept as an offset that dies away, so whatever did not jump carries on moving
//! without a hitch.

use super::pose::Pose;
use crate::curve::smoothstep;
use crate::scene::Scene;

/// A smaller jump comes of rounding, as when the same curves are added up in another order.
const MIN_JUMP: f32 = 1e-5;

/// The default is a fade that is over.
#[derive(Debug, Default)]
pub struct Fade {
    /// Each channel's value before the jump, minus its value after it.
    offsets: Vec<f32>,
    /// The length of the fade and the time since it began, in seconds.
    duration: f64,
    elapsed: f64,
}

impl Fade {
    /// Channels are matched by name, since the scenes may differ. A new channel starts from rest.
    pub fn new(old_scene: &Scene, old_pose: &Pose, scene: &Scene, pose: &Pose) -> Self {
        let mut offsets = Vec::with_capacity(pose.values.len());
        for (channel, value) in pose.values.iter().enumerate() {
            let old_value = match old_scene.channels.get(&scene.channels.key(channel)) {
                Some(old_channel) => old_pose.values[old_channel],
                None => scene.channels[channel].rest,
            };
            offsets.push(old_value - value);
        }
        // Fading the `identity` number would flicker through every person in between.
        offsets[scene.channels.identity()] = 0.0;
        if offsets.iter().all(|offset| offset.abs() < MIN_JUMP) {
            return Self::default();
        }
        Self {
            offsets,
            duration: scene.timeline.sequence.transition,
            elapsed: 0.0,
        }
    }

    pub fn advance(&mut self, seconds: f64) {
        self.elapsed += seconds;
    }

    pub fn is_over(&self) -> bool {
        self.elapsed >= self.duration
    }

    /// The pose with what remains of the jump added back.
    pub fn apply(&self, scene: &Scene, mut pose: Pose) -> Pose {
        if self.is_over() {
            return pose;
        }
        // The second half of a smoothstep starts at full speed and ends gently.
        let remaining = 2.0 * (1.0 - smoothstep(0.5 + 0.5 * self.elapsed / self.duration)) as f32;
        for (value, offset) in pose.values.iter_mut().zip(&self.offsets) {
            *value += remaining * offset;
        }
        Pose::new(scene, pose.values)
    }
}
