//! Compares a picture that the GPU blended with the same one from the CPU.

use std::fmt;

use image::{Rgba, RgbaImage};
use itertools::Itertools;

use crate::error::Error;

/// Pixels count as alike up to this many 8-bit levels. Packing the normals changes a colour by less.
const MAX_LEVEL_DIFFERENCE: u8 = 8;
/// Rounding moves an edge across the centre of a few pixels. On llvmpipe and zink that is under
/// 0.01% of a face. The rest is room for a GPU that rounds differently.
const MAX_DIFFERING_FRACTION: f32 = 0.01;

#[derive(Debug)]
pub enum Agreement {
    /// Counts of the pixels that differ, and of those in which either picture shows anything.
    Compared { differing: usize, covered: usize },
    /// The driver refused the shader that blends, so the GPU gave no picture.
    ShaderRefused(Error),
}

impl Agreement {
    /// Both pictures must have a transparent background.
    pub fn between(gpu: &RgbaImage, cpu: &RgbaImage) -> Self {
        let mut differing = 0;
        let mut covered = 0;
        for (&Rgba(gpu), &Rgba(cpu)) in gpu.pixels().zip(cpu.pixels()) {
            let mut differences = gpu.iter().zip(cpu).map(|(gpu, cpu)| gpu.abs_diff(cpu));
            let differs = differences.any(|difference| difference > MAX_LEVEL_DIFFERENCE);
            differing += usize::from(differs);
            covered += usize::from(gpu[3] > 0 || cpu[3] > 0);
        }
        Self::Compared { differing, covered }
    }

    /// Two empty pictures are alike, but prove nothing.
    pub fn holds(&self) -> bool {
        match *self {
            Self::Compared { differing, covered } => {
                (differing as f32) < MAX_DIFFERING_FRACTION * covered as f32
            }
            Self::ShaderRefused(_) => false,
        }
    }
}

/// The text is always one line.
impl fmt::Display for Agreement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Compared { covered: 0, .. } => write!(out, "nothing is drawn"),
            Self::Compared { differing, covered } => {
                write!(out, "{differing} of {covered} pixels differ")
            }
            Self::ShaderRefused(error) => {
                write!(out, "{}", error.message().split_whitespace().format(" "))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A grey picture of 1,000 pixels, of which the first `count` are brighter by `levels`.
    fn grey(count: u32, levels: u8) -> RgbaImage {
        RgbaImage::from_fn(1000, 1, |x, _| {
            Rgba([100 + if x < count { levels } else { 0 }, 100, 100, 255])
        })
    }

    #[test]
    fn rounding_is_forgiven_and_nothing_more() {
        let holds = |gpu| Agreement::between(&gpu, &grey(0, 0)).holds();
        assert!(holds(grey(1000, 8)) && holds(grey(9, 150)));
        assert!(!holds(grey(11, 9)) && !holds(RgbaImage::new(1000, 1)));
    }

    #[test]
    fn a_driver_that_draws_nothing_does_not_agree_with_itself() {
        let empty = RgbaImage::new(8, 8);
        assert!(!Agreement::between(&empty, &empty).holds());
    }
}
