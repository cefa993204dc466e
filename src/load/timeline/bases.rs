//! Makes the layers that lie under the tracks which fade or do not hold.
//!
//! A channel's rest value counts only while no layer drives it, so a joint that faded to nothing
//! would go to 0. Such a track therefore gives offsets from rest, and a base gives the rest value,
//! once for all of them. Two takes that cross-fade then add up to their weighted mean.

use std::collections::{BTreeSet, HashSet};

use crate::curve::Curve;
use crate::scene::{ChannelCurve, ChannelId, Channels, Layer, LayerKind, Outside, TimedRotations};

/// Turns those tracks into offsets, and returns their bases. Baked takes are summed apart from the
/// others, so they have a base of their own.
pub fn separate(tracks: &mut [Layer], channels: &Channels) -> Vec<Layer> {
    let unmuted = tracks.iter_mut().filter(|track| !track.timing.is_muted);
    let (baked, others) = unmuted.partition(|track| track.kind == LayerKind::Baked);
    let bases = [
        base_of(others, LayerKind::Performance, channels),
        base_of(baked, LayerKind::Baked, channels),
    ];
    let has_content = |base: &Layer| !base.curves.is_empty() || !base.blended_rotations.is_empty();
    bases.into_iter().filter(has_content).collect()
}

fn base_of(tracks: Vec<&mut Layer>, kind: LayerKind, channels: &Channels) -> Layer {
    let rest_of = |channel: ChannelId| f64::from(channels[channel].rest);
    let mut base = Layer {
        kind,
        ..Layer::default()
    };
    // These channels need no rest value, since a track always gives them one.
    let mut always_driven = HashSet::new();
    let mut offset_channels = BTreeSet::new();
    for track in tracks {
        if track.timing.outside != Outside::Rests && track.timing.fade == 0.0 {
            always_driven.extend(driven_channels(track));
            continue;
        }
        offset_channels.extend(driven_channels(track).filter(|&channel| rest_of(channel) != 0.0));
        for line in track
            .curves
            .iter()
            .filter(|line| rest_of(line.channel) != 0.0)
        {
            track.rests.insert(line.channel, rest_of(line.channel));
        }
        if !track.rotations.is_empty() {
            base.blended_rotations.push(TimedRotations {
                rotations: std::mem::take(&mut track.rotations),
                timing: track.timing,
                duration: track.duration,
            });
        }
    }
    for channel in offset_channels {
        if !always_driven.contains(&channel) {
            let curve = Curve::Constant(rest_of(channel));
            base.curves.push(ChannelCurve { channel, curve });
        }
    }
    base
}

fn driven_channels(layer: &Layer) -> impl Iterator<Item = ChannelId> {
    let of_curves = layer.curves.iter().map(|line| line.channel);
    let first_angles = layer.rotations.iter().map(|line| line.first_channel);
    of_curves.chain(first_angles.flat_map(|first| first..first + 3))
}
