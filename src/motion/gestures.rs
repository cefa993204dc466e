//! The step that fits speech's gestures in with whatever else the brows and the lids are doing.
//! A raise of the brows takes only the room that is left, and gives way to a frown.

use super::drive::add_baked_takes;
use super::layers::{self, gesture, is_speech};
use super::overrides::Overrides;
use super::speech_blinks;
use crate::facs::{Side, Unit, au};
use crate::rig::ease;
use crate::scene::Scene;

/// A frown starts to hold the brows down at the first strength, and holds them fully at the second.
/// Trackers report a faint frown on a face at rest.
const FROWN: [f32; 2] = [0.1, 0.6];

/// `values` hold the gestures in full, and emotions have become action units.
pub fn fit_in(scene: &Scene, time: f64, overrides: &Overrides, values: &mut [f32]) {
    let speech = layers::playing(scene, overrides, time).filter(|layer| is_speech(layer));
    for layer in speech {
        // A channel that is set or held has no gesture in it.
        let gesture_on = |unit| {
            let (channel, amount) = gesture(scene, layer, unit, time)?;
            let is_replaced = overrides.replaced_channels(scene).contains(&channel);
            (!is_replaced).then_some((channel, amount))
        };
        for unit in [au::INNER_BROW_RAISER, au::OUTER_BROW_RAISER] {
            if let Some((channel, amount)) = gesture_on(unit) {
                values[channel] -= amount;
                values[channel] += amount * room_to_raise(scene, unit, time, overrides, values);
            }
        }
        if let Some((channel, amount)) = gesture_on(au::BLINK) {
            values[channel] -= amount;
            if !speech_blinks::gives_way(scene, overrides, layer, channel, time) {
                values[channel] += speech_blinks::in_full(layer, amount);
            }
        }
    }
}

/// The fraction of a raise of the brows that shows, from 0 to 1.
fn room_to_raise(
    scene: &Scene,
    unit: Unit,
    time: f64,
    overrides: &Overrides,
    values: &[f32],
) -> f32 {
    let mut values = values.to_vec();
    add_baked_takes(scene, time, overrides, &mut values);
    let frown = strength(scene, au::BROW_LOWERER, &values);
    (1.0 - strength(scene, unit, &values)) * (1.0 - ease(FROWN[0], FROWN[1], frown))
}

/// A unit's strength on its stronger side, from 0 to 1. It counts the weights that are given
/// straight to its targets, as a tracker gives them.
fn strength(scene: &Scene, unit: Unit, values: &[f32]) -> f32 {
    let channels = &scene.channels;
    let mut strongest: f32 = 0.0;
    for side in Side::BOTH {
        let links = scene.face.links(unit);
        let direct = links
            .filter(|link| link.gain > 0.0 && link.responds_to(side))
            .map(|link| channels.weight_on_side(values, link.target, side))
            .fold(0.0, f32::max);
        let own = values[channels.unit(unit, None)] + values[channels.unit(unit, Some(side))];
        strongest = strongest.max(own + direct);
    }
    strongest.min(1.0)
}
