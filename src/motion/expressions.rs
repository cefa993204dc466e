//! The step that applies the rules of an avatar's expressions. Each stays between 0 and 1, some are
//! binary, and some suppress blinking, gaze or speech while they show.

use super::rules::scale_target;
use crate::model::Motion;
use crate::scene::{LidRole, Scene, SharedBlink};

/// A binary expression is full above this weight, and otherwise off.
const BINARY_THRESHOLD: f32 = 0.5;

pub fn apply(scene: &Scene, values: &mut [f32]) {
    if let Some(blink) = scene.face.shared_blink {
        merge_winks(scene, blink, values);
    }
    for (target, expression) in scene.rig.expressions() {
        if expression.is_binary {
            map_weight(scene, target, binary, values);
        } else {
            map_weight(scene, target, |weight| weight.clamp(0.0, 1.0), values);
        }
    }
    for motion in [Motion::Blink, Motion::Gaze, Motion::Speech] {
        let allowed = allowed_fraction(scene, motion, values);
        if allowed == 1.0 {
            continue;
        }
        for target in scene.channels.target_ids() {
            if motion_of(scene, target) == Some(motion) {
                let is_binary = scene
                    .rig
                    .expression(target)
                    .is_some_and(|own| own.is_binary);
                let factor = if is_binary { 0.0 } else { allowed };
                scale_target(&scene.channels, target, factor, values);
            }
        }
    }
}

fn binary(weight: f32) -> f32 {
    f32::from(weight > BINARY_THRESHOLD)
}

/// Plays what two overlapping winks have in common once, as the blink of both eyes. Without that
/// blink, the left wink stands in for it.
fn merge_winks(scene: &Scene, SharedBlink { winks, both }: SharedBlink, values: &mut [f32]) {
    let winks = [winks.left, winks.right];
    for wink in winks {
        values[wink] = values[wink].clamp(0.0, 1.0);
        if scene.rig.expression(wink).is_some_and(|own| own.is_binary) {
            values[wink] = binary(values[wink]);
        }
    }
    let common = values[winks[0]].min(values[winks[1]]);
    for wink in winks {
        values[wink] -= common;
    }
    values[both.unwrap_or(winks[0])] += common;
}

/// Changes a target's weight on each half of the face.
fn map_weight(scene: &Scene, target: usize, map: fn(f32) -> f32, values: &mut [f32]) {
    let common = values[target];
    values[target] = map(common);
    if let Some(halves) = scene.channels.halves(target) {
        for half in [halves.left, halves.right] {
            values[half] = map(common + values[half]) - values[target];
        }
    }
}

/// The kind of motion that a target shows. An avatar's blinks and speech may play its plain shapes
/// in place of the expressions, and those give way as well.
fn motion_of(scene: &Scene, target: usize) -> Option<Motion> {
    if let Some(expression) = scene.rig.expression(target)
        && (expression.motion.is_some() || !expression.overrides.is_empty())
    {
        return expression.motion;
    }
    if scene.face.lid_role(target) == LidRole::Closes {
        return Some(Motion::Blink);
    }
    scene.face.readings[target]
        .viseme()
        .and(Some(Motion::Speech))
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
