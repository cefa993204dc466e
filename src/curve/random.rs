//! Random numbers addressed by index, so that any moment can be computed without the ones before it.
//! The mixer is SplitMix64's (Steele, Lea and Flood 2014). It is written out because stimuli must never change.

use super::{lerp, smoothstep};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Random(pub u64);

impl Random {
    /// An independent stream.
    pub fn fork(self, index: i64) -> Self {
        let mut z = (self.0.rotate_left(29) ^ index as u64)
            .wrapping_add(1)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        Self(z ^ (z >> 31))
    }

    /// Uniform in 0..1.
    pub fn unit(self, index: i64) -> f64 {
        (self.fork(index).0 >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Smooth value noise in 0..1, with a new random value at each whole `x`.
    pub fn noise(self, x: f64) -> f64 {
        let cell = x.floor() as i64;
        lerp(
            self.unit(cell),
            self.unit(cell.wrapping_add(1)),
            smoothstep(x - x.floor()),
        )
    }
}
