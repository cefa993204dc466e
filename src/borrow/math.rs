//! Small helpers for sampling, searching and averaging, which all the steps of borrowing use.

use std::ops::{Add, Mul};

use glam::{Affine3A, Vec3};

/// The transform that scales about the point `from`, and then takes that point to `to`.
pub fn scale_and_move(from: Vec3, scale: f32, to: Vec3) -> Affine3A {
    Affine3A::from_translation(to)
        * Affine3A::from_scale(Vec3::splat(scale))
        * Affine3A::from_translation(-from)
}

/// Interpolates linearly between evenly spaced values. `t` is 0 at the first and 1 at the last.
pub fn sample<T>(values: &[T], t: f32) -> T
where
    T: Copy + Add<Output = T> + Mul<f32, Output = T>,
{
    let last = values.len() - 1;
    let position = t.clamp(0.0, 1.0) * last as f32;
    let before = position as usize;
    let fraction = position - before as f32;
    values[before] * (1.0 - fraction) + values[(before + 1).min(last)] * fraction
}

/// `count` evenly spaced numbers from 0 to 1.
pub fn linspace(count: usize) -> impl Iterator<Item = f32> {
    steps(0.0, 1.0, 1.0 / (count - 1) as f32)
}

/// The numbers from `from` up to and including `to`, `step` apart.
pub fn steps(from: f32, to: f32, step: f32) -> impl Iterator<Item = f32> + Clone {
    let count = ((to - from) / step + 1.001).max(0.0) as usize;
    (0..count).map(move |index| from + index as f32 * step)
}

/// The first item with the highest score. An item that scores NaN is passed over.
pub fn argmax<T>(items: impl IntoIterator<Item = T>, score: impl Fn(&T) -> f32) -> Option<T> {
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

/// The mean of no values is 0.
pub fn mean(values: impl IntoIterator<Item = f32>) -> f32 {
    let add = |(sum, count): (f32, usize), value| (sum + value, count + 1);
    let (sum, count) = values.into_iter().fold((0.0, 0), add);
    sum / count.max(1) as f32
}

pub fn fraction_true(answers: impl Iterator<Item = bool>) -> f32 {
    mean(answers.map(f32::from))
}

/// All that can be reached from `seed`, breadth first. `claim` marks an item as visited, and
/// returns whether it was new.
pub fn flood_fill<T: Copy, Neighbours: Iterator<Item = T>>(
    seed: T,
    neighbours: impl Fn(T) -> Neighbours,
    mut claim: impl FnMut(T) -> bool,
) -> Vec<T> {
    let mut reached = Vec::from_iter(claim(seed).then_some(seed));
    let mut visited_count = 0;
    while let Some(&item) = reached.get(visited_count) {
        reached.extend(neighbours(item).filter(|&next| claim(next)));
        visited_count += 1;
    }
    reached
}

/// Climbs from `start` towards a higher score. In each round, each number in turn is changed both
/// ways by that round's fraction of its entry in `scales`.
pub fn pattern_search<const N: usize>(
    start: [f32; N],
    scales: [f32; N],
    rounds: &[f32],
    score: impl Fn([f32; N]) -> f32,
) -> [f32; N] {
    let (mut best, mut best_score) = (start, score(start));
    for fraction in rounds {
        for (index, sign) in itertools::iproduct!(0..N, [-1.0, 1.0]) {
            let mut next = best;
            next[index] += sign * fraction * scales[index];
            let next_score = score(next);
            if next_score > best_score {
                (best, best_score) = (next, next_score);
            }
        }
    }
    best
}

/// Smooths a polyline with a binomial filter. Its ends stay where they are.
pub fn smoothed(points: &[Vec3]) -> Vec<Vec3> {
    let mut result = points.to_vec();
    for (index, &[before, point, after]) in points.array_windows().enumerate() {
        result[index + 1] = (before + 2.0 * point + after) / 4.0;
    }
    result
}
