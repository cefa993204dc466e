//! The step that applies the scene's rules to the targets' weights. A budget limits the sum of
//! conflicting targets (its rivals), a corrective is weighted by the product of its drivers, and an
//! in-between replaces a target at intermediate weights.

use crate::scene::{Budget, Channels, Corrective, Inbetweens, Scene};

pub fn apply(scene: &Scene, values: &mut [f32]) {
    for budget in &scene.rules.budgets {
        enforce_budget(&scene.channels, budget, values);
    }
    // Correctives come before in-betweens, which take weight away from their drivers.
    for corrective in &scene.rules.correctives {
        add_corrective(corrective, values);
    }
    for inbetweens in &scene.rules.inbetweens {
        share_with_inbetweens(inbetweens, values);
    }
}

/// Scales down every rival but the winner, all by the same factor, until they fit the budget.
fn enforce_budget(channels: &Channels, budget: &Budget, values: &mut [f32]) {
    let level_of = |targets: &Vec<usize>| highest_weight(channels, targets, values);
    let levels: Vec<f32> = budget.rivals.iter().map(level_of).collect();
    let winner_level = budget.winner.map_or(0.0, |winner| levels[winner]);
    let wanted = levels.iter().sum::<f32>() - winner_level;
    let available = (budget.total - winner_level).max(0.0);
    if wanted <= available {
        return;
    }
    for (rival, targets) in budget.rivals.iter().enumerate() {
        if Some(rival) == budget.winner {
            continue;
        }
        for &target in targets {
            scale_target(channels, target, available / wanted, values);
        }
    }
}

/// The highest weight that any of the targets has on either half of the face, and at least 0.
fn highest_weight(channels: &Channels, targets: &[usize], values: &[f32]) -> f32 {
    let mut highest: f32 = 0.0;
    for &target in targets {
        let extra = match channels.halves(target) {
            Some(halves) => values[halves.left].max(values[halves.right]).max(0.0),
            None => 0.0,
        };
        highest = highest.max(values[target] + extra);
    }
    highest
}

/// Multiplies a target's weight on both halves of the face.
pub fn scale_target(channels: &Channels, target: usize, factor: f32, values: &mut [f32]) {
    values[target] *= factor;
    if let Some(halves) = channels.halves(target) {
        values[halves.left] *= factor;
        values[halves.right] *= factor;
    }
}

fn add_corrective(corrective: &Corrective, values: &mut [f32]) {
    let weights = corrective.drivers.iter().map(|&driver| values[driver]);
    let product: f32 = weights.map(|weight| weight.clamp(0.0, 1.0)).product();
    values[corrective.target] += corrective.gain * product;
}

/// Interpolates linearly between the two stops that bracket the target's weight.
fn share_with_inbetweens(inbetweens: &Inbetweens, values: &mut [f32]) {
    let weight = values[inbetweens.target];
    if !inbetweens.extrapolates && (weight <= 0.0 || weight >= 1.0) {
        return;
    }
    let stops = &inbetweens.stops;
    let passed_count = stops.partition_point(|stop| stop.at_weight <= weight);
    let next = passed_count.clamp(1, stops.len() - 1);
    let (below, above) = (&stops[next - 1], &stops[next]);

    let progress = (weight - below.at_weight) / (above.at_weight - below.at_weight);
    values[inbetweens.target] = 0.0;
    if let Some(target) = above.target {
        values[target] += progress;
    }
    if let Some(target) = below.target {
        values[target] += 1.0 - progress;
    }
}
