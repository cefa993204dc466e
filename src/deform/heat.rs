//! Heat maps, which show where a channel moves the face or where two targets conflict.
//! Each has a value for every vertex of every mesh, from 0 up to 1 at the hottest.

use super::blend::deform_all;
use crate::motion::{self, Overrides};
use crate::scene::{ChannelId, Scene};

/// How far a channel moves each vertex.
pub fn channel_heat(scene: &Scene, channel: ChannelId) -> Vec<Vec<f32>> {
    let [before, after] = values_to_compare(scene, channel).map(|value| {
        let mut overrides = Overrides::rest();
        overrides.set.insert(scene.channels.key(channel), value);
        deform_all(scene, &motion::pose(scene, 0.0, &overrides))
    });
    let mut heat = Vec::new();
    for (before, after) in before.iter().zip(&after) {
        let pairs = before.positions.iter().zip(&after.positions);
        heat.push(pairs.map(|(from, to)| from.distance(*to)).collect());
    }
    normalised(heat)
}

/// How far both targets move each vertex: the shorter of the two moves.
pub fn conflict_heat(scene: &Scene, targets: [usize; 2]) -> Vec<Vec<f32>> {
    let mut heat = Vec::new();
    for mesh in &scene.rig.meshes {
        let [first, second] = targets.map(|target| mesh.position_deltas(target));
        let pairs = first.iter().zip(second);
        heat.push(pairs.map(|(a, b)| a.length().min(b.length())).collect());
    }
    normalised(heat)
}

/// A weight is compared at 0 and 1. Any other channel is compared over a quarter of its range,
/// because over all of it a joint could come full circle and seem not to move.
fn values_to_compare(scene: &Scene, channel: ChannelId) -> [f32; 2] {
    if scene.is_a_weight(channel) {
        return [0.0, 1.0];
    }
    let range = scene.slider_range(channel);
    let rest = scene.channels[channel].rest;
    let an_eighth = (range.end() - range.start()) / 8.0;
    [rest - an_eighth, rest + an_eighth]
}

fn normalised(mut heat: Vec<Vec<f32>>) -> Vec<Vec<f32>> {
    let values = heat.iter().flatten().copied();
    let hottest = values.fold(f32::MIN_POSITIVE, f32::max);
    for value in heat.iter_mut().flatten() {
        *value /= hottest;
    }
    heat
}
