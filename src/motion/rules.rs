//! The last step of a pose: budgets, then correctives, then in-betweens.

use crate::scene::{Budget, Passage, Scene};

pub fn apply(scene: &Scene, values: &mut [f32]) {
    let rules = &scene.rules;
    rules
        .budgets
        .iter()
        .for_each(|budget| spend(scene, budget, values));
    // Before the in-betweens, which take weight away from the drivers.
    for corrective in &rules.correctives {
        values[corrective.target] += corrective.gain
            * corrective
                .drivers
                .iter()
                .map(|&driver| values[driver].clamp(0.0, 1.0))
                .product::<f32>();
    }
    rules
        .passages
        .iter()
        .for_each(|passage| pass_through(passage, values));
}

fn spend(scene: &Scene, budget: &Budget, values: &mut [f32]) {
    let halves = |target: usize| scene.channels.halves(target).into_iter().flatten();
    let weight = |&target: &usize| {
        values[target] + halves(target).map(|half| values[half]).fold(0.0, f32::max)
    };
    let levels: Vec<f32> = budget
        .rivals
        .iter()
        .map(|targets| targets.iter().map(weight).fold(0.0, f32::max))
        .collect();
    let kept = budget.winner.map_or(0.0, |winner| levels[winner]);
    let (wanted, left) = (
        levels.iter().sum::<f32>() - kept,
        (budget.total - kept).max(0.0),
    );
    if wanted > left {
        let yielding = budget
            .rivals
            .iter()
            .enumerate()
            .filter(|(index, _)| Some(*index) != budget.winner)
            .flat_map(|(_, targets)| targets);
        yielding
            .flat_map(|&target| halves(target).chain([target]))
            .for_each(|channel| values[channel] *= left / wanted);
    }
}

/// Between 0 and 1, the weight is shared by the two shapes on either side of it.
fn pass_through(Passage { target, stops }: &Passage, values: &mut [f32]) {
    let weight = values[*target];
    if weight <= 0.0 || weight >= 1.0 {
        return;
    }
    let next = stops.partition_point(|(at, _)| *at <= weight);
    let before = next.checked_sub(1).map(|index| stops[index]);
    let (from, (to, after)) = (
        before.map_or(0.0, |(at, _)| at),
        stops.get(next).copied().unwrap_or((1.0, *target)),
    );
    let share = (weight - from) / (to - from);
    values[*target] = 0.0;
    values[after] += share;
    before
        .iter()
        .for_each(|&(_, shape)| values[shape] += 1.0 - share);
}
