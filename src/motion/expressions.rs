//! The step that applies the rules of an avatar's expressions. Some are binary, either 0 or 1,
//! and some suppress blinking, gaze or speech while they show.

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
        let allowed = allowed_fraction(scene, motion, values);
        for (target, expression) in scene.rig.expressions() {
            if expression.motion == Some(motion) {
                let is_off = expression.is_binary && allowed < 1.0;
                let factor = if is_off { 0.0 } else { allowed };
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

/// The fraction of blinking, gaze or speech that the other expressions do not suppress.
pub fn allowed_fraction(scene: &Scene, motion: Motion, values: &[f32]) -> f32 {
    let mut suppressed = 0.0;
    for (target, expression) in scene.rig.expressions() {
        let weight = values[target].clamp(0.0, 1.0);
        let mut rules = expression.overrides.iter();
        if let Some(rule) = rules.find(|rule| rule.motion == motion)
            && expression.motion != Some(motion)
        {
            suppressed += if rule.blocks { weight.ceil() } else { weight };
        }
    }
    (1.0 - suppressed).max(0.0)
}
