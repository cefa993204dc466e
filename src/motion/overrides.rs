//! What the command line, the keys and the sliders put in place of the scene's own motion.

use glam::Vec3;
use indexmap::IndexMap;

use crate::scene::{ChannelId, Scene, Terms};

/// Values by channel name, which outlives a reload as an index would not.
pub type Named = IndexMap<String, f32>;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Overrides {
    /// Ignore `[play]`, the sequence, tracks and idle motion.
    pub rest: bool,
    /// Ignore the sequence.
    pub no_sequence: bool,
    /// In place of each channel's curves. Emotions and action units still add to it.
    pub set: Named,
    /// In place of all that would drive each channel, as a slider holds it.
    pub held: Named,
    /// On top of the curves: live capture.
    pub added: Terms,
    /// Where the camera is, for `look_at`.
    pub camera: Option<Vec3>,
    /// A point to look at, whatever the scene says.
    pub cursor: Option<Vec3>,
}

/// Passes over names that a reload has taken away.
pub fn known<'a>(
    scene: &'a Scene,
    named: &'a Named,
) -> impl Iterator<Item = (ChannelId, f32)> + 'a {
    named
        .iter()
        .filter_map(|(name, &value)| Some((scene.channels.get(name)?, value)))
}

impl Overrides {
    pub fn rest() -> Self {
        Self {
            rest: true,
            ..Self::default()
        }
    }

    /// These, and for the targets that they leave alone, the weights of any pose that the scene was asked for in.
    pub fn over_requested_pose(&self, scene: &Scene) -> Self {
        let mut set = scene.named(&scene.requested_pose);
        set.extend(self.set.clone());
        Self {
            set,
            ..self.clone()
        }
    }
}
