//! How far a channel moves each vertex.

use super::deform_all;
use crate::motion::{self, Overrides};
use crate::scene::{ChannelId, Scene};

/// For each vertex of each mesh, from 0 to 1 for the one that moves furthest.
pub fn heat(scene: &Scene, channel: ChannelId) -> Vec<Vec<f32>> {
    let range = scene.slider_range(channel);
    let (rest, reach) = (scene.channels[channel].rest, *range.end() - *range.start());
    // A quarter of a joint's range tells as much as all of it, and cannot come full circle.
    let far = if range == (0.0..=1.0) {
        [0.0, 1.0]
    } else {
        [rest - reach / 8.0, rest + reach / 8.0]
    };
    let [before, after] = far.map(|value| {
        let overrides = Overrides {
            set: [(scene.channels.key(channel), value)].into(),
            ..Overrides::rest()
        };
        deform_all(scene, &motion::pose(scene, 0.0, &overrides))
    });
    let moves = before.iter().zip(&after).map(|(a, b)| {
        a.positions
            .iter()
            .zip(&b.positions)
            .map(|(a, b)| a.distance(*b))
            .collect()
    });
    normalised(moves.collect())
}

pub fn normalised(mut heat: Vec<Vec<f32>>) -> Vec<Vec<f32>> {
    let most = heat
        .iter()
        .flatten()
        .fold(f32::MIN_POSITIVE, |most, &value| most.max(value));
    heat.iter_mut().flatten().for_each(|value| *value /= most);
    heat
}
