//! Everything that plays in a scene, and how long that takes.

use super::layer::{Layer, LayerKind, TrackSource};
use super::sequence::Sequence;
use super::track_tree::TrackTree;
use crate::memo::Memo;
use crate::scene::calibration::Calibration;
use crate::scene::channels::ChannelId;
use crate::scene::idle::Idle;

/// The default has no motion.
#[derive(Debug, Default)]
pub struct Timeline {
    /// The curves under `[play]`.
    pub play: Layer,
    /// The models' own animations that play, the config's tracks, then those on the command line.
    /// Those that are muted are here too.
    pub tracks: Vec<Layer>,
    /// What lies under the tracks that fade or do not hold: the rest values of their channels, to
    /// which those tracks add offsets, and the blend of their joints' rotations.
    pub bases: Vec<Layer>,
    /// The names of the models' own animations, whether they play or not.
    pub animations: Vec<String>,
    pub sequence: Sequence,
    pub idle: Idle,
    /// How live capture is fitted to the rig.
    pub live: Calibration,
    pub track_tree: Memo<TrackTree>,
}

impl Timeline {
    /// The frames a second that a scene is rendered at and stepped by, unless the user says.
    pub const DEFAULT_FPS: f64 = 30.0;

    /// `[play]`, then the tracks that are not muted.
    pub fn layers(&self) -> impl Iterator<Item = &Layer> {
        std::iter::once(&self.play).chain(self.unmuted_tracks())
    }

    pub fn unmuted_tracks(&self) -> impl Iterator<Item = &Layer> {
        self.tracks.iter().filter(|layer| !layer.timing.is_muted)
    }

    /// The tracks that play a file, muted or not, in the order of their `[[track]]` sections and
    /// then of the command line.
    pub fn takes(&self) -> impl Iterator<Item = (&Layer, &TrackSource)> {
        self.tracks
            .iter()
            .filter_map(|layer| Some((layer, layer.source.as_ref()?)))
    }

    /// Layers that add up to all that plays at a time of the scene, with `[play]` first. One may
    /// stand for many tracks that are over or have yet to start.
    pub fn layers_at(&self, time: f64) -> impl Iterator<Item = &Layer> {
        let tree = self.track_tree.get(|| TrackTree::new(&self.tracks));
        let tracks = tree.layers_at(&self.tracks, time);
        std::iter::once(&self.play).chain(tracks).chain(&self.bases)
    }

    /// The rest value that a base gives a channel while `[play]` does not drive it, or else 0.
    pub fn rest_from_a_base(&self, channel: ChannelId) -> f32 {
        let bases = self
            .bases
            .iter()
            .filter(|base| base.kind != LayerKind::Baked);
        let mut lines = bases.flat_map(|base| &base.curves);
        lines
            .find(|line| line.channel == channel)
            .map_or(0.0, |line| line.curve.at(0.0) as f32)
    }

    /// Seconds until everything has played once, or 0 if nothing moves.
    pub fn length(&self) -> f64 {
        let lengths = self.layers().map(Layer::length);
        let length = lengths.fold(self.sequence.length(), f64::max);
        if length > 0.0 {
            length
        } else {
            self.idle.length()
        }
    }

    /// Whether some track plays once instead of looping, as a take does.
    pub fn has_an_ending(&self) -> bool {
        self.unmuted_tracks().any(|layer| !layer.timing.loops)
    }
}
