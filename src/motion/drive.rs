//! The first step of a pose: what the curves, the sequence and the overrides put on each channel.

use super::overrides::{Overrides, known};
use crate::curve::{euler_degrees, smoothstep};
use crate::limits::LARGEST_NUMBER;
use crate::scene::{Scene, Sequence};

pub fn driven(scene: &Scene, time: f64, overrides: &Overrides) -> Vec<f32> {
    // A channel that anything drives starts from 0; the rest keep the file's pose.
    let mut driven: Vec<Option<f32>> = vec![None; scene.channels.all().len()];
    for layer in scene.layers.iter().filter(|_| !overrides.rest) {
        let (time, gain) = (layer.own_time(time), layer.timing.gain);
        let mut add = |channel: usize, value: f64| {
            *driven[channel].get_or_insert(0.0) +=
                (gain * value).clamp(-LARGEST_NUMBER, LARGEST_NUMBER) as f32
        };
        layer
            .curves
            .iter()
            .for_each(|(channel, curve)| add(*channel, curve.at(time)));
        for (first, keys) in &layer.rotations {
            (*first..)
                .zip(euler_degrees(keys.at(time)).to_array())
                .for_each(|(channel, angle)| add(channel, angle));
        }
    }
    overrides
        .added
        .iter()
        .for_each(|&(channel, amount)| *driven[channel].get_or_insert(0.0) += amount);
    let mut values: Vec<f32> = driven
        .iter()
        .zip(scene.channels.all())
        .map(|(value, channel)| value.unwrap_or(channel.rest))
        .collect();
    if !overrides.rest && !overrides.no_sequence {
        add_sequence(&scene.sequence, time, &mut values);
    }
    if !overrides.rest {
        super::idle::add(scene, time, &mut values);
    }
    known(scene, &overrides.set).for_each(|(channel, value)| values[channel] = value);
    values
}

/// Each step holds, then fades into the next.
fn add_sequence(sequence: &Sequence, time: f64, values: &mut [f32]) {
    let Sequence { steps, transition } = sequence;
    let mut remaining = if sequence.length() > 0.0 {
        time.rem_euclid(sequence.length())
    } else {
        0.0
    };
    for (index, step) in steps.iter().enumerate() {
        if remaining < step.hold + transition || index + 1 == steps.len() {
            let fade = if *transition > 0.0 {
                smoothstep((remaining - step.hold) / transition) as f32
            } else {
                0.0
            };
            for (step, share) in [
                (step, 1.0 - fade),
                (&steps[(index + 1) % steps.len()], fade),
            ] {
                step.pose
                    .iter()
                    .for_each(|&(channel, amount)| values[channel] += share * amount);
            }
            return;
        }
        remaining -= step.hold + transition;
    }
}
