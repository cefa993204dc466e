//! A layer: curves that play together, with when and how strongly they play.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::rotations::{self, JointRotation, TimedRotations};
use super::timing::{Moment, Outside, Timing};
use crate::curve::{Curve, Keys, Span, euler_degrees};
use crate::limits::MAX_NUMBER;
use crate::model::{Sound, Word};
use crate::scene::channels::ChannelId;
use crate::shared::Shared;

/// Curves that play together, such as `[play]` or one track. Layers add up.
#[derive(Debug, Default)]
pub struct Layer {
    pub curves: Vec<ChannelCurve>,
    /// Changes to the values of the curves of some channels.
    pub adjustments: BTreeMap<ChannelId, Adjustment>,
    /// What is taken from the values of some channels, so that they are offsets from rest.
    pub rests: BTreeMap<ChannelId, f64>,
    pub rotations: Vec<JointRotation>,
    /// In one of the timeline's `bases`, the rotations of the takes that fade or do not hold.
    pub blended_rotations: Vec<TimedRotations>,
    /// The length of the part that plays, in the file's seconds.
    pub duration: f64,
    pub timing: Timing,
    pub kind: LayerKind,
    /// In speech, how firmly the lips are held shut, from 0 to 1.
    pub lip_seal: Option<Keys>,
    pub sound: Option<Shared<Sound>>,
    /// `None` for `[play]` and for a model's own animation.
    pub source: Option<TrackSource>,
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

/// The file that a track plays.
#[derive(Debug, Clone)]
pub struct TrackSource {
    pub path: PathBuf,
    /// The index among the config's `[[track]]` sections, or `None` for a track on the command line.
    pub section: Option<usize>,
    /// The whole file's length, in its own seconds.
    pub duration: f64,
    /// What is said, in order. It is empty unless a transcript or the file itself tells.
    pub words: Vec<Word>,
    /// The columns that drive nothing on this rig.
    pub unused_columns: Vec<String>,
}

#[derive(Debug)]
pub struct ChannelCurve {
    pub channel: ChannelId,
    pub curve: Curve,
}

/// A value is multiplied by `gain`, and then `offset` is added.
#[derive(Debug, Clone, Copy)]
pub struct Adjustment {
    pub gain: f64,
    pub offset: f64,
}

impl Layer {
    pub fn drives(&self, channel: ChannelId) -> bool {
        !self.timing.is_muted && self.curves.iter().any(|line| line.channel == channel)
    }

    /// The time of the file for a time of the scene. It runs on beyond the part that plays.
    pub fn local_time(&self, scene_time: f64) -> f64 {
        self.timing.local_time(scene_time, self.duration)
    }

    /// The time of the file that plays at a time of the scene, if any does. Muting makes no difference.
    pub fn file_time(&self, scene_time: f64) -> Option<f64> {
        self.timing.file_time(scene_time, self.duration)
    }

    /// Calls `add` with each channel that this drives at a time of the scene, and an amount for it.
    /// A channel may come several times, and its amounts then add up.
    pub fn sample(&self, scene_time: f64, add: impl FnMut(ChannelId, f32)) {
        self.sample_only(scene_time, |_| true, add);
    }

    /// As [`Self::sample`], for only some channels. The others' curves are not evaluated.
    pub fn sample_only(
        &self,
        scene_time: f64,
        is_wanted: impl Fn(ChannelId) -> bool,
        mut add: impl FnMut(ChannelId, f32),
    ) {
        // An extrapolated curve can grow without bound.
        let mut add = |channel, value: f64| {
            if is_wanted(channel) {
                add(channel, value.clamp(-MAX_NUMBER, MAX_NUMBER) as f32);
            }
        };
        for Moment { time, weight } in self.timing.moments(scene_time, self.duration) {
            let gain = weight * self.timing.gain;
            for line in self.curves.iter().filter(|line| is_wanted(line.channel)) {
                let mut value = line.curve.at(time);
                if let Some(adjustment) = self.adjustments.get(&line.channel) {
                    value = adjustment.gain * value + adjustment.offset;
                }
                add(line.channel, gain * value);
            }
            for (&channel, rest) in &self.rests {
                add(channel, -weight * rest);
            }
            for rotation in &self.rotations {
                let angles = euler_degrees(rotation.keys.at(time));
                for axis in 0..3 {
                    add(rotation.first_channel + axis, gain * angles[axis]);
                }
            }
        }
        rotations::blend(&self.blended_rotations, scene_time, add);
    }

    /// How firmly this holds the lips shut at a time of the scene, from 0 to 1.
    pub fn lip_seal_at(&self, scene_time: f64) -> f32 {
        let Some(keys) = self.lip_seal.as_ref().filter(|_| self.timing.gain > 0.0) else {
            return 0.0;
        };
        let moments = self.timing.moments(scene_time, self.duration);
        let seals = moments.map(|moment| moment.weight * keys.at(moment.time));
        seals.sum::<f64>() as f32
    }

    /// The scene's times outside which nothing in this layer changes.
    pub fn moving_span(&self) -> Span {
        let Timing {
            start,
            speed,
            loops,
            ..
        } = self.timing;
        if self.timing.is_muted {
            return Span::NEVER;
        }
        let in_part = match self.timing.outside {
            Outside::Extrapolates => self.span_of_keys(),
            Outside::Holds | Outside::Rests => Span {
                first: 0.0,
                last: self.duration,
            },
        };
        if loops {
            return Span {
                first: start + in_part.first.min(0.0) / speed,
                last: f64::INFINITY,
            };
        }
        Span {
            first: start + in_part.first / speed,
            last: start + in_part.last / speed,
        }
    }

    /// The file's times outside which no curve changes.
    fn span_of_keys(&self) -> Span {
        let of_curves = self.curves.iter().map(|line| line.curve.moving_span());
        let of_seal = self.lip_seal.iter().map(Keys::moving_span);
        let rotation_keys = self.rotations.iter().flat_map(|line| &line.keys.keys);
        let of_rotations = rotation_keys.map(|key| Span::at(key.time));
        Span::union(of_curves.chain(of_seal).chain(of_rotations))
    }

    /// The scene's time at which this has played once.
    pub fn length(&self) -> f64 {
        self.timing.end(self.duration)
    }
}
