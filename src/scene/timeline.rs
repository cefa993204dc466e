//! What drives channels over time: layers of curves, the sequence of poses, and idle motion.

use super::channels::{ChannelId, ChannelWeights};
use super::idle::Idle;
use crate::curve::{Curve, Keys, RotationKeys};
use crate::model::Sound;
use crate::shared::Shared;

/// The default has no motion.
#[derive(Debug, Default)]
pub struct Timeline {
    /// The curves under `[play]`.
    pub play: Layer,
    /// The models' own animations that play, the config's tracks, then those on the command line.
    pub tracks: Vec<Layer>,
    /// The names of the models' own animations, whether they play or not.
    pub animations: Vec<String>,
    pub sequence: Sequence,
    pub idle: Idle,
}

impl Timeline {
    /// `[play]`, then the tracks.
    pub fn layers(&self) -> impl Iterator<Item = &Layer> {
        std::iter::once(&self.play).chain(&self.tracks)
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
        self.tracks.iter().any(|layer| !layer.timing.loops)
    }
}

/// Curves that play together, such as `[play]` or one track. Layers add up.
#[derive(Debug, Default)]
pub struct Layer {
    pub curves: Vec<ChannelCurve>,
    pub rotations: Vec<JointRotation>,
    /// In seconds of the layer's local time.
    pub duration: f64,
    pub timing: Timing,
    pub kind: LayerKind,
    /// In speech, how firmly the lips are held shut, from 0 to 1.
    pub lip_seal: Option<Keys>,
    pub sound: Option<Shared<Sound>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum LayerKind {
    /// `[play]`, or a take.
    #[default]
    Performance,
    /// An animation in a model's own file.
    ModelAnimation,
    /// A take that was exported from this rig. The eyelid rule and the rules are already applied.
    Baked,
}

#[derive(Debug)]
pub struct ChannelCurve {
    pub channel: ChannelId,
    pub curve: Curve,
}

/// A quaternion curve that drives a joint's three angles together.
#[derive(Debug)]
pub struct JointRotation {
    /// The channel of the angle about x. Those for y and z follow it.
    pub first_channel: ChannelId,
    pub keys: RotationKeys,
}

/// When, how fast and how strongly a layer plays.
#[derive(Debug, Clone, Copy)]
pub struct Timing {
    /// The scene's time, in seconds, at which the layer's local time is 0.
    pub start: f64,
    pub speed: f64,
    pub loops: bool,
    /// Multiplies every value.
    pub gain: f64,
}

impl Default for Timing {
    fn default() -> Self {
        Self {
            start: 0.0,
            speed: 1.0,
            loops: false,
            gain: 1.0,
        }
    }
}

impl Timing {
    /// Converts scene time to the time within a clip that lasts `duration`, looping if it should.
    pub fn local_time(&self, scene_time: f64, duration: f64) -> f64 {
        let time = (scene_time - self.start) * self.speed;
        if self.loops && duration > 0.0 && time > duration {
            return time % duration;
        }
        time
    }
}

impl Layer {
    pub fn drives(&self, channel: ChannelId) -> bool {
        self.curves.iter().any(|line| line.channel == channel)
    }

    /// The time at which to sample the curves, for a time of the scene.
    pub fn local_time(&self, scene_time: f64) -> f64 {
        self.timing.local_time(scene_time, self.duration)
    }

    /// The scene's time at which this has played once.
    pub fn length(&self) -> f64 {
        self.timing.start + self.duration / self.timing.speed
    }
}

/// Poses one after another, cross-faded and looping.
#[derive(Debug, Default)]
pub struct Sequence {
    pub steps: Vec<Step>,
    /// Seconds to fade from one step to the next.
    pub transition: f64,
}

#[derive(Debug)]
pub struct Step {
    pub pose: ChannelWeights,
    /// Seconds before the fade to the next step begins.
    pub hold: f64,
}

impl Sequence {
    /// The seconds that one loop takes.
    pub fn length(&self) -> f64 {
        self.steps
            .iter()
            .map(|step| step.hold + self.transition)
            .sum()
    }
}
