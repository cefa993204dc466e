//! A sequence of poses, and which of its steps shows at a time.

use crate::scene::channels::ChannelWeights;

/// The search for a step walks through at most this many.
const STEPS_PER_BLOCK: usize = 64;

/// Poses one after another, cross-faded and looping.
#[derive(Debug, Default)]
pub struct Sequence {
    pub steps: Vec<Step>,
    /// Seconds to fade from one step to the next.
    pub transition: f64,
    /// The time at which each block of steps starts.
    block_starts: Vec<f64>,
    length: f64,
}

#[derive(Debug)]
pub struct Step {
    pub pose: ChannelWeights,
    /// Seconds before the fade to the next step begins.
    pub hold: f64,
}

impl Sequence {
    pub fn new(steps: Vec<Step>, transition: f64) -> Self {
        let mut block_starts = Vec::new();
        let mut length = 0.0;
        for block in steps.chunks(STEPS_PER_BLOCK) {
            block_starts.push(length);
            for step in block {
                length += step.hold + transition;
            }
        }
        Self {
            steps,
            transition,
            block_starts,
            length,
        }
    }

    /// The seconds that one loop takes.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// The index of the step that shows at a time of the scene, and the seconds since it began.
    /// `None` if there are no steps.
    pub fn step_at(&self, time: f64) -> Option<(usize, f64)> {
        let time = if self.length > 0.0 {
            time.rem_euclid(self.length)
        } else {
            0.0
        };
        let block = self
            .block_starts
            .partition_point(|&start| start <= time)
            .checked_sub(1)?;
        let mut index = block * STEPS_PER_BLOCK;
        let mut time_in_step = time - self.block_starts[block];
        while index + 1 < self.steps.len()
            && time_in_step >= self.steps[index].hold + self.transition
        {
            time_in_step -= self.steps[index].hold + self.transition;
            index += 1;
        }
        Some((index, time_in_step))
    }
}
