//! Counter-based random numbers, so that any moment can be computed without the ones before it.
//!
//! The mixer is that of SplitMix64 (Steele, Lea and Flood 2014). It is written out here, and not
//! taken from a crate, because a seed must give the same stimuli in every release.

use super::interpolate::{lerp, smoothstep};

/// A stream of random numbers. It holds its seed.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Random(pub u64);

impl Random {
    /// One of any number of streams that are independent of this one and of each other.
    pub fn fork(self, index: i64) -> Self {
        let seed = self.0.rotate_left(29) ^ index as u64;
        Self(split_mix(seed))
    }

    /// As [`Self::fork`], but keyed by a name.
    pub fn fork_by_name(self, name: &str) -> Self {
        name.bytes()
            .fold(self, |stream, byte| stream.fork(byte.into()))
    }

    /// The stream's number at `index`, uniform from 0 to 1.
    pub fn unit(self, index: i64) -> f64 {
        let mantissa = self.fork(index).0 >> (u64::BITS - f64::MANTISSA_DIGITS);
        mantissa as f64 / (1_u64 << f64::MANTISSA_DIGITS) as f64
    }

    /// A nearly normal number from -3 to 3, with a standard deviation of 1. It needs no logarithm
    /// or cosine, so it is the same on every platform.
    pub fn normal(self) -> f64 {
        let sum_of_three: f64 = (0..3).map(|index| self.unit(index)).sum();
        2.0 * sum_of_three - 3.0
    }

    /// Smooth value noise from 0 to 1, which reaches a new random value at each whole `x`.
    pub fn noise(self, x: f64) -> f64 {
        let cell = x.floor() as i64;
        let from = self.unit(cell);
        let to = self.unit(cell.wrapping_add(1));
        lerp(from, to, smoothstep(x - x.floor()))
    }
}

fn split_mix(seed: u64) -> u64 {
    let mut bits = seed.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first outputs of the reference SplitMix64, started from 0.
    #[test]
    fn the_numbers_never_change() {
        assert_eq!(Random(0).fork(0).0, 0xe220_a839_7b1d_cdaf);
        assert_eq!(Random(0).fork(1).0, 0x6e78_9e6a_a1b9_65f4);
        assert_eq!(Random(1).fork(1 << 29), Random(0).fork(0));
        assert!((Random(0).unit(0) - 0.883_310_808).abs() < 1e-9);
    }
}
