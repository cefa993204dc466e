//! Holds a picture that the GPU blended against the same one from the CPU.

use std::fmt;

use image::{Rgba, RgbaImage};

/// Of 255. Packed normals change a colour by less than this.
const MAX_LEVEL_DIFFERENCE: u8 = 8;
/// Rounding moves an edge across the centre of a few pixels. On llvmpipe and zink that is under
/// 0.01% of a face, and a GPU rounds otherwise.
const MAX_DIFFERING_FRACTION: f32 = 0.01;

#[derive(Debug, Clone, Copy)]
pub struct Agreement {
    differing_pixels: usize,
    /// The pixels in which either picture shows anything.
    covered_pixels: usize,
}

impl Agreement {
    /// Both pictures have a clear background.
    pub fn between(gpu: &RgbaImage, cpu: &RgbaImage) -> Self {
        let mut agreement = Self {
            differing_pixels: 0,
            covered_pixels: 0,
        };
        for (&Rgba(gpu), &Rgba(cpu)) in gpu.pixels().zip(cpu.pixels()) {
            let mut differences = gpu.iter().zip(cpu).map(|(gpu, cpu)| gpu.abs_diff(cpu));
            let differs = differences.any(|difference| difference > MAX_LEVEL_DIFFERENCE);
            agreement.differing_pixels += usize::from(differs);
            agreement.covered_pixels += usize::from(gpu[3] > 0 || cpu[3] > 0);
        }
        agreement
    }

    /// Two empty pictures are alike, but prove nothing.
    pub fn holds(self) -> bool {
        (self.differing_pixels as f32) < MAX_DIFFERING_FRACTION * self.covered_pixels as f32
    }
}

impl fmt::Display for Agreement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            differing_pixels,
            covered_pixels,
        } = self;
        if *covered_pixels == 0 {
            return write!(out, "nothing is drawn");
        }
        write!(out, "{differing_pixels} of {covered_pixels} pixels differ")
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
