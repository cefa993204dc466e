//! The step that shuts the lips for p, b and m, whatever expression the speech is laid over.
//! It scales down the targets that part the lips, and then closes any gap that remains.

use super::overrides::Overrides;
use super::rules::scale_target;
use crate::facs::{Side, au};
use crate::scene::Scene;

pub fn seal(scene: &Scene, time: f64, overrides: &Overrides, values: &mut [f32]) {
    let seals = overrides
        .layers_at(scene, time)
        .map(|layer| layer.lip_seal_at(time));
    let seal = seals.fold(0.0, f32::max);
    if overrides.rest || seal == 0.0 {
        return;
    }

    let Scene { channels, face, .. } = scene;
    // The units have driven their targets already, but correctives have yet to read them.
    for unit in au::PARTING {
        for side in [None, Some(Side::Left), Some(Side::Right)] {
            values[channels.unit(unit, side)] *= 1.0 - seal;
        }
    }
    let lips = &face.lips;
    let mut remaining_gap = lips.gap_at_rest;
    for (target, gap) in lips.gaps.iter().enumerate() {
        if lips.is_parting[target] {
            scale_target(channels, target, 1.0 - seal, values);
        } else {
            let [left, right] =
                Side::BOTH.map(|side| channels.weight_on_side(values, target, side));
            remaining_gap += gap * left.midpoint(right);
        }
    }
    let closing_gaps = lips.closing_targets.iter().map(|&target| lips.gaps[target]);
    let closing: f32 = closing_gaps.map(|gap| -gap).sum();
    for &target in &lips.closing_targets {
        values[target] += seal * seal * (remaining_gap / closing).clamp(0.0, 1.0);
    }
}
