//! What the command line, the keys and the sliders put in place of the scene's own motion.

use glam::Vec3;
use indexmap::IndexMap;
use itertools::Either;

use super::camera::Viewpoint;
use crate::scene::{ChannelId, ChannelWeight, ChannelWeights, Layer, Scene};
use crate::shared::Shared;

/// Values by channel name. A name stays valid across a reload, and an index does not.
pub type NamedValues = IndexMap<String, f32>;

/// The default changes nothing.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Overrides {
    /// Ignore `[play]` (except its identity channels), the sequence, tracks and idle motion.
    pub rest: bool,
    /// Ignore the sequence.
    pub no_sequence: bool,
    /// Ignore lip sync and blinks, which pass too quickly to be part of an expression.
    pub expression_only: bool,
    /// Curves that stand in for `[play]`, while the window is ahead of the file.
    pub play: Option<Shared<Layer>>,
    /// Values that replace channels' curves. Emotions and action units still add to these.
    pub set: NamedValues,
    /// Values that replace everything that would drive a channel, as when a slider holds it.
    pub held: NamedValues,
    /// Values that are added to the curves. Live capture comes in here.
    pub added: ChannelWeights,
    /// Where the camera is before its channels move it, for `look_at`.
    pub camera: Option<Viewpoint>,
    /// A point to look at, whatever the scene says.
    pub cursor: Option<Vec3>,
}

impl Overrides {
    pub fn rest() -> Self {
        Self {
            rest: true,
            ..Self::default()
        }
    }

    pub(super) fn play_layer<'a>(&'a self, scene: &'a Scene) -> &'a Layer {
        self.play.as_deref().unwrap_or(&scene.timeline.play)
    }

    /// The layers that add up to the scene's motion at a time, `[play]` first.
    pub(super) fn layers_at<'a>(
        &'a self,
        scene: &'a Scene,
        time: f64,
    ) -> impl Iterator<Item = &'a Layer> {
        let timeline = &scene.timeline;
        let tracks = if self.expression_only {
            Either::Left(
                timeline
                    .unmuted_tracks()
                    .filter(|layer| layer.sound.is_none() && layer.lip_seal.is_none())
                    .chain(&timeline.bases),
            )
        } else {
            Either::Right(timeline.layers_at(time).skip(1))
        };
        std::iter::once(self.play_layer(scene)).chain(tracks)
    }

    /// The channels that are set or held.
    pub(super) fn replaced_channels(&self, scene: &Scene) -> Vec<ChannelId> {
        let names = self.set.keys().chain(self.held.keys());
        names.filter_map(|name| scene.channels.get(name)).collect()
    }

    /// These overrides, laid over a saved pose.
    pub fn over(&self, pose: &NamedValues) -> Self {
        let mut set = pose.clone();
        set.extend(self.set.clone());
        Self {
            set,
            ..self.clone()
        }
    }
}

/// The values by channel, without those whose channel a reload has taken away.
pub fn existing_channels(scene: &Scene, values: &NamedValues) -> ChannelWeights {
    let by_channel = values.iter().filter_map(|(name, &weight)| {
        let channel = scene.channels.get(name)?;
        Some(ChannelWeight { channel, weight })
    });
    by_channel.collect()
}
