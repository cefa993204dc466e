//! Smooths over a jump in the pose, such as a reload or a key press causes.
//!
//! The jump is kept as an offset that dies away, so whatever did not jump carries on moving without a hitch.

use super::Pose;
use crate::curve::smoothstep;
use crate::scene::Scene;

#[derive(Debug, Default)]
pub struct Fade {
    /// By channel.
    offsets: Vec<f32>,
    /// Seconds.
    duration: f64,
    elapsed: f64,
}

impl Fade {
    /// Channels are matched by name, since the scenes may differ.
    pub fn new((old_scene, old): (&Scene, &Pose), (scene, new): (&Scene, &Pose)) -> Self {
        let offset = |(id, value): (usize, &f32)| {
            let before = old_scene
                .channels
                .get(&scene.channels.key(id))
                .map(|id| old.values[id]);
            before.unwrap_or(scene.channels[id].rest) - value
        };
        Self {
            offsets: new.values.iter().enumerate().map(offset).collect(),
            duration: scene.sequence.transition,
            elapsed: 0.0,
        }
    }

    pub fn advance(&mut self, seconds: f64) {
        self.elapsed += seconds;
    }

    pub fn is_over(&self) -> bool {
        self.elapsed >= self.duration
    }

    pub fn apply(&self, scene: &Scene, pose: Pose) -> Pose {
        if self.is_over() {
            return pose;
        }
        // The second half of an S-curve: it answers at once and lands softly.
        let remaining = 2.0 * (1.0 - smoothstep(0.5 + 0.5 * self.elapsed / self.duration)) as f32;
        Pose::new(
            scene,
            pose.values
                .iter()
                .zip(&self.offsets)
                .map(|(value, offset)| value + remaining * offset)
                .collect(),
        )
    }
}
