//! Uniform Catmull-Rom splines, which turn short tables of keys into smooth outlines and profiles.

use std::ops::{Add, Mul, Sub};

/// Anything that a spline can interpolate.
pub trait Linear: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<f32, Output = Self> {}

impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f32, Output = T>> Linear for T {}

/// Samples the spline through `keys`, which are spread evenly over `t` from 0 to 1. Outside that
/// range it holds the end keys.
pub fn spline<T: Linear>(keys: &[T], t: f32) -> T {
    let last = keys.len() - 1;
    let position = t.clamp(0.0, 1.0) * last as f32;
    let segment = (position as usize).min(last - 1);
    let start = keys[segment];
    let end = keys[segment + 1];

    // The first and last segments lack a neighbour, so one is extrapolated in a straight line.
    let before = if segment == 0 {
        start * 2.0 - end
    } else {
        keys[segment - 1]
    };
    let after = if segment + 1 == last {
        end * 2.0 - start
    } else {
        keys[segment + 2]
    };
    catmull_rom(before, start, end, after, position - segment as f32)
}

/// Samples the closed spline through `keys`, which is back at the first key after each whole turn.
pub fn closed_spline<T: Linear>(keys: &[T], turns: f32) -> T {
    let count = keys.len();
    let position = turns.rem_euclid(1.0) * count as f32;
    let segment = position as usize;
    let before = keys[(segment + count - 1) % count];
    let start = keys[segment % count];
    let end = keys[(segment + 1) % count];
    let after = keys[(segment + 2) % count];
    catmull_rom(before, start, end, after, position.fract())
}

/// One segment, which runs from `start` to `end` as `t` runs from 0 to 1.
fn catmull_rom<T: Linear>(before: T, start: T, end: T, after: T, t: f32) -> T {
    let cubic = (start - end) * 3.0 + after - before;
    let quadratic = before * 2.0 - start * 5.0 + end * 4.0 - after;
    let linear = end - before;
    start + ((cubic * t + quadratic) * t + linear) * (t * 0.5)
}
