//! A layer: curves that play together, with when and how strongly they play.

use crate::curve::{Curve, Keys, RotationKeys, Span, euler_degrees};
use crate::limits::MAX_NUMBER;
use crate::model::Sound;
use crate::scene::channels::ChannelId;
use crate::shared::Shared;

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

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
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

    /// Calls `add` with each channel that this drives, and its value at a time of the scene.
    pub fn sample(&self, scene_time: f64, mut add: impl FnMut(ChannelId, f32)) {
        let time = self.local_time(scene_time);
        // An extrapolated curve can grow without bound.
        let scaled = |value: f64| (self.timing.gain * value).clamp(-MAX_NUMBER, MAX_NUMBER) as f32;
        for line in &self.curves {
            add(line.channel, scaled(line.curve.at(time)));
        }
        for rotation in &self.rotations {
            let angles = euler_degrees(rotation.keys.at(time));
            for axis in 0..3 {
                add(rotation.first_channel + axis, scaled(angles[axis]));
            }
        }
    }

    /// How firmly this holds the lips shut at a time of the scene, from 0 to 1.
    pub fn lip_seal_at(&self, scene_time: f64) -> f32 {
        match &self.lip_seal {
            Some(keys) if self.timing.gain > 0.0 => keys.at(self.local_time(scene_time)) as f32,
            _ => 0.0,
        }
    }

    /// The scene's times outside which nothing in this layer changes.
    pub fn moving_span(&self) -> Span {
        let of_curves = self.curves.iter().map(|line| line.curve.moving_span());
        let of_seal = self.lip_seal.iter().map(Keys::moving_span);
        let rotation_keys = self.rotations.iter().flat_map(|line| &line.keys.keys);
        let of_rotations = rotation_keys.map(|key| Span::at(key.time));
        let local = Span::union(of_curves.chain(of_seal).chain(of_rotations));
        let Timing {
            start,
            speed,
            loops,
            ..
        } = self.timing;
        if loops {
            return Span {
                first: start + local.first.min(0.0) / speed,
                last: f64::INFINITY,
            };
        }
        Span {
            first: start + local.first / speed,
            last: start + local.last / speed,
        }
    }

    /// The scene's time at which this has played once.
    pub fn length(&self) -> f64 {
        self.timing.start + self.duration / self.timing.speed
    }
}
