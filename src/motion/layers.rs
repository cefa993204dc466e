//! Reads a few channels of the layers, for steps that look at many times or at speech alone.

use super::overrides::Overrides;
use crate::facs::Unit;
use crate::scene::{ChannelId, Layer, Scene};

/// The layers that play at a time.
pub fn playing<'a>(
    scene: &'a Scene,
    overrides: &'a Overrides,
    time: f64,
) -> impl Iterator<Item = &'a Layer> {
    overrides.layers_at(scene, time).filter(|_| !overrides.rest)
}

/// Lip sync moves only the mouth, so all that such a layer does to brows and lids is a gesture.
pub fn is_speech(layer: &Layer) -> bool {
    layer.sound.is_some()
}

/// The channel that has a unit's name, and what speech adds to it at a time, if it adds any.
pub fn gesture(scene: &Scene, layer: &Layer, unit: Unit, time: f64) -> Option<(ChannelId, f32)> {
    let channel = scene.channels.get(&unit.to_string())?;
    let mut amount = 0.0;
    layer.sample_only(time, |id| id == channel, |_, value| amount += value);
    (amount > 0.0).then_some((channel, amount))
}
