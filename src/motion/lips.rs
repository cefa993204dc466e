//! Shuts the lips for p, b and m, whatever expression the speech is laid over.

use super::overrides::Overrides;
use super::rules::scale_target;
use crate::facs::{Side, au};
use crate::scene::Scene;

pub fn seal(scene: &Scene, time: f64, overrides: &Overrides, values: &mut [f32]) {
    let mut seal: f32 = 0.0;
    for layer in scene.tracks.iter().filter(|layer| layer.timing.gain > 0.0) {
        if let Some(keys) = &layer.lip_seal {
            seal = seal.max(keys.at(layer.local_time(time)) as f32);
        }
    }
    if overrides.rest || seal == 0.0 {
        return;
    }

    let Scene { channels, face, .. } = scene;
    // These have driven their targets already, but correctives have yet to read them.
    for unit in au::PARTING {
        for side in [None, Some(Side::Left), Some(Side::Right)] {
            values[channels.unit(unit, side)] *= 1.0 - seal;
        }
    }
    let lips = &face.lips;
    let mut gap_left = lips.gap_at_rest;
    for (target, gap) in lips.gaps.iter().enumerate() {
        if lips.is_parting[target] {
            scale_target(channels, target, 1.0 - seal, values);
        } else {
            let [left, right] =
                Side::BOTH.map(|side| channels.weight_on_side(values, target, side));
            gap_left += gap * left.midpoint(right);
        }
    }
    let closing: f32 = lips
        .closing_targets
        .iter()
        .map(|&target| -lips.gaps[target])
        .sum();
    for &target in &lips.closing_targets {
        values[target] += seal * seal * (gap_left / closing).clamp(0.0, 1.0);
    }
}
