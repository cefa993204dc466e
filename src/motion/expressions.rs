//! The step that holds a model's own expressions to their author's rules: some are only off or
//! full, and some hold back blinking, gaze or speech.

use super::rules::scale_target;
use crate::model::Motion;
use crate::scene::Scene;

/// A binary expression is full above this weight, and otherwise off.
const BINARY_THRESHOLD: f32 = 0.5;

pub fn apply(scene: &Scene, values: &mut [f32]) {
    for (target, expression) in scene.rig.expressions() {
        if expression.is_binary {
            make_binary(scene, target, values);
        }
    }
    for motion in [Motion::Blink, Motion::Gaze, Motion::Speech] {
        let freedom = freedom_of(scene, motion, values);
        for (target, expression) in scene.rig.expressions() {
            if expression.motion == Some(motion) {
                let factor = if expression.is_binary {
                    freedom.floor()
                } else {
                    freedom
                };
                scale_target(&scene.channels, target, factor, values);
            }
        }
    }
}

fn make_binary(scene: &Scene, target: usize, values: &mut [f32]) {
    let common = values[target];
    values[target] = f32::from(common > BINARY_THRESHOLD);
    if let Some(halves) = scene.channels.halves(target) {
        for half in [halves.left, halves.right] {
            values[half] = f32::from(common + values[half] > BINARY_THRESHOLD) - values[target];
        }
    }
}

/// From 0 to 1: how much of a kind of motion the other expressions leave.
pub fn freedom_of(scene: &Scene, motion: Motion, values: &[f32]) -> f32 {
    let mut held_back = 0.0;
    for (target, expression) in scene.rig.expressions() {
        let weight = values[target].clamp(0.0, 1.0);
        if let Some(rule) = expression
            .overrides
            .iter()
            .find(|rule| rule.motion == motion)
            && expression.motion != Some(motion)
        {
            held_back += if rule.blocks { weight.ceil() } else { weight };
        }
    }
    (1.0 - held_back).max(0.0)
}
