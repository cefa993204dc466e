//! Small functions of numbers that the fitting shares.

use std::ops::{Add, Mul};

use crate::curve::smoothstep;

/// Eases from 0 at `from` to 1 at `to`, which may be the lesser.
pub fn ease(from: f32, to: f32, value: f32) -> f32 {
    smoothstep(((value - from) / (to - from)).into()) as f32
}

/// Reads evenly spaced values at a place from 0 to 1, along straight lines between them.
pub fn sample<T>(values: &[T], place: f32) -> T
where
    T: Copy + Add<Output = T> + Mul<f32, Output = T>,
{
    let last = values.len() - 1;
    let position = place.clamp(0.0, 1.0) * last as f32;
    let before = position as usize;
    let fraction = position - before as f32;
    values[before] * (1.0 - fraction) + values[(before + 1).min(last)] * fraction
}

/// So many evenly spaced places, from 0 to 1.
pub fn places(count: usize) -> impl Iterator<Item = f32> {
    steps(0.0, 1.0, 1.0 / (count - 1) as f32)
}

/// From `from` to `to` at most, `step` apart.
pub fn steps(from: f32, to: f32, step: f32) -> impl Iterator<Item = f32> + Clone {
    let count = ((to - from) / step + 1.001).max(0.0) as usize;
    (0..count).map(move |index| from + index as f32 * step)
}

/// The item with the highest score. One that scores NaN is passed over.
pub fn best<T>(items: impl IntoIterator<Item = T>, score: impl Fn(&T) -> f32) -> Option<T> {
    let mut best_item = None;
    let mut best_score = f32::NEG_INFINITY;
    for item in items {
        let score = score(&item);
        if score > best_score {
            best_item = Some(item);
            best_score = score;
        }
    }
    best_item
}

/// 0 if there are no values.
pub fn mean(values: impl IntoIterator<Item = f32>) -> f32 {
    let mut sum = 0.0;
    let mut count = 0_usize;
    for value in values {
        sum += value;
        count += 1;
    }
    sum / count.max(1) as f32
}

/// The fraction of the answers that are true.
pub fn share(answers: impl IntoIterator<Item = bool>) -> f32 {
    mean(answers.into_iter().map(f32::from))
}
