//! Warnings about motion that was asked for and will not be seen.

use indexmap::IndexSet;

use super::overrides::{Overrides, existing_channels};
use crate::error::Error;
use crate::load::Request;
use crate::scene::{ChannelId, Scene};

/// A warning for each emotion, action unit or gaze channel in use that the rig cannot show in full.
pub fn missing_target_warnings(scene: &Scene, overrides: &Overrides) -> Vec<Error> {
    let in_use = channels_in_use(scene, overrides).into_iter();
    let warnings = in_use.filter_map(|channel| scene.missing_target_warning(channel));
    warnings.collect()
}

/// The channels that `[play]`, the sequence or `--set` drive. Tracks give their own warnings.
fn channels_in_use(scene: &Scene, overrides: &Overrides) -> IndexSet<ChannelId> {
    let mut channels = IndexSet::new();
    if !overrides.rest {
        channels.extend(scene.timeline.play.curves.iter().map(|line| line.channel));
        for step in &scene.timeline.sequence.steps {
            channels.extend(step.pose.iter().map(|entry| entry.channel));
        }
    }
    let set = existing_channels(scene, &overrides.set);
    channels.retain(|&channel| set.iter().all(|entry| entry.channel != channel));
    let nonzero = set.iter().filter(|entry| entry.weight != 0.0);
    channels.extend(nonzero.map(|entry| entry.channel));
    channels
}

/// A warning that tracks which were asked for will not play, if that is so.
pub fn ignored_tracks_warning(request: &Request, overrides: &Overrides) -> Option<Error> {
    if !overrides.rest || request.tracks.is_empty() {
        return None;
    }
    let warning = Error::new("--rest ignores tracks too");
    Some(warning.help("to play one alone, give --solo in its place"))
}
