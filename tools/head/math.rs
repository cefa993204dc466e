//! Blends, falloffs and evenly spaced samples of single numbers.

use std::f32::consts::{FRAC_PI_2, TAU};

/// Linear interpolation: `from` where `t` is 0, and `to` where it is 1.
pub fn mix(from: f32, to: f32, t: f32) -> f32 {
    from + (to - from) * t
}

/// Eases from 0 where `x` is `from` to 1 where it is `to`. Unlike in GLSL, `from` may be the
/// greater, which makes a falling edge.
pub fn smoothstep(from: f32, to: f32, x: f32) -> f32 {
    let t = ((x - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// A bell curve that is 1 at 0 and about a half at ±0.45. It is exactly 0 beyond ±1, so that
/// targets stay sparse.
pub fn bell(x: f32) -> f32 {
    (1.0 - x * x).max(0.0).powi(3)
}

/// Respaces the cosines of evenly spaced angles, which crowd together near -1 and 1. An `evenness`
/// of 0 leaves them as they are, and 1 spaces them evenly.
pub fn even_out_cosine(cosine: f32, evenness: f32) -> f32 {
    mix(cosine, cosine.asin() / FRAC_PI_2, evenness)
}

/// `count` evenly spaced numbers from 0 to 1, both included.
pub fn unit_steps(count: usize) -> impl Iterator<Item = f32> {
    (0..count).map(move |i| i as f32 / (count - 1) as f32)
}

/// `count` evenly spaced angles round a circle, in radians from 0.
pub fn circle_angles(count: usize) -> impl Iterator<Item = f32> {
    (0..count).map(move |i| i as f32 / count as f32 * TAU)
}

/// Unrelated irrational steps for [`quasi_random`], so that properties drawn with different ones
/// vary independently. The plastic ratio is the real root of x³ = x + 1.
pub const INVERSE_GOLDEN_RATIO: f32 = 0.618_034;
pub const INVERSE_SILVER_RATIO: f32 = 0.414_214;
pub const INVERSE_BRONZE_RATIO: f32 = 0.302_776;
pub const INVERSE_PLASTIC_RATIO: f32 = 0.754_878;
pub const INVERSE_PLASTIC_RATIO_SQUARED: f32 = 0.569_84;

/// A number from 0 to 1. The multiples of an irrational `step` scatter without clumps, and the same
/// way on every platform.
pub fn quasi_random(number: usize, step: f32) -> f32 {
    (number as f32 * step).fract()
}
