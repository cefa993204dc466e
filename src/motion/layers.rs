//! The layers as the steps that look at other times than the present read them.

use super::overrides::Overrides;
use crate::scene::{ChannelId, Layer, Scene};

/// The layers that play at a time.
pub fn playing<'a>(
    scene: &'a Scene,
    overrides: &'a Overrides,
    time: f64,
) -> impl Iterator<Item = &'a Layer> {
    scene.timeline.layers_at(time).filter(|_| !overrides.rest)
}

/// As [`Layer::sample`], for only some channels.
pub fn sample_only(
    layer: &Layer,
    time: f64,
    is_wanted: impl Fn(ChannelId) -> bool,
    mut add: impl FnMut(ChannelId, f32),
) {
    if layer.curves.iter().any(|line| is_wanted(line.channel)) {
        layer.sample(time, |channel, value| {
            if is_wanted(channel) {
                add(channel, value);
            }
        });
    }
}
