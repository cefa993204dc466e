//! Works out which of a rig's channels each column of a take, or each live value, drives.
//!
//! A name goes straight to a target where the rig has that shape, however it is spelled.
//! Otherwise it goes through the action units that the shape stands for.

use std::collections::BTreeMap;

use super::channels::{ChannelId, ChannelKind, ChannelWeight, ChannelWeights, Channels};
use super::control::Control;
use super::face::Face;
use crate::facs::{self, Arkit, FULL_TURN_DEGREES, Look, Reading, Side, UnitGain, Viseme, au};

/// A name that comes from outside the scene, such as a column's.
#[derive(Debug, Clone)]
pub struct IncomingName {
    pub name: String,
    /// Whether it must be a channel's name as it stands, with no interpretation.
    pub is_exact: bool,
}

/// What the names of one take or tracker drive.
#[derive(Debug, Default)]
pub struct Routing {
    pub mixes: Vec<Mix>,
    /// The indices of the names that drive nothing on this rig.
    pub unused: Vec<usize>,
}

/// An amount to add to a channel, which is the largest of its feeds. There are several feeds where
/// names repeat each other, as two spellings of one blink do.
#[derive(Debug)]
pub struct Mix {
    pub channel: ChannelId,
    pub feeds: Vec<Feed>,
}

/// One input value, such as a column's. It is calibrated, and then multiplied by a factor.
#[derive(Debug, Clone, Copy)]
pub struct Feed {
    /// The input's index in the list of names.
    pub source: usize,
    pub factor: f32,
    pub scale: Scale,
    /// The input's value while the performer is at rest, if that is known.
    pub rest: Option<f64>,
    /// Multiplies the input's distance from rest.
    pub gain: f64,
}

/// What kind of number an input is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Scale {
    /// It runs from 0 to `full`, which is 1, or 100 for a percentage.
    Weight { full: f64 },
    /// It goes either way from `origin`, as an angle does.
    Signed { origin: f64 },
}

impl Feed {
    /// What the input adds to the channel when its own value is `raw`.
    pub fn value(&self, raw: f64) -> f64 {
        let calibrated = match self.scale {
            _ if self.rest.is_none() && self.gain == 1.0 => raw,
            Scale::Signed { origin } => origin + self.gain * (raw - self.rest.unwrap_or(origin)),
            Scale::Weight { full } => {
                let rest = self.rest.unwrap_or(0.0);
                // A weight that rests at its fullest has nowhere to go.
                let stretch = if rest < full {
                    full / (full - rest)
                } else {
                    0.0
                };
                (self.gain * stretch * (raw - rest)).clamp(0.0, full)
            }
        };
        f64::from(self.factor) * calibrated
    }
}

pub struct Router<'a> {
    face: &'a Face,
    channels: &'a Channels,
}

impl<'a> Router<'a> {
    pub fn new(face: &'a Face, channels: &'a Channels) -> Self {
        Self { face, channels }
    }

    pub fn route_all(&self, names: &[IncomingName]) -> Routing {
        let gaze_names = [Control::GazeYaw.name(), Control::GazePitch.name()];
        let has_gaze_angles = names
            .iter()
            .any(|incoming| gaze_names.contains(&incoming.name.as_str()));
        let readings = facs::read_names(names.iter().map(|incoming| &incoming.name));

        let mut unused = Vec::new();
        let mut feeds_by_channel: BTreeMap<ChannelId, Vec<Feed>> = BTreeMap::new();
        for (source, (incoming, reading)) in names.iter().zip(&readings).enumerate() {
            let route = if incoming.is_exact {
                Vec::from_iter(self.channels.get(&incoming.name).map(ChannelWeight::full))
            } else if let Some(look) = reading.look() {
                if has_gaze_angles {
                    // The input has gaze angles too, so its gaze shapes are redundant.
                    continue;
                }
                self.route_look(look, reading.side)
            } else {
                self.route(&incoming.name, reading)
            };
            if route.is_empty() {
                unused.push(source);
            }
            for ChannelWeight { channel, weight } in route {
                let feed = Feed {
                    source,
                    factor: weight,
                    scale: self.scale_of(channel),
                    rest: None,
                    gain: 1.0,
                };
                feeds_by_channel.entry(channel).or_default().push(feed);
            }
        }

        let mut mixes = Vec::new();
        for (channel, feeds) in feeds_by_channel {
            mixes.extend(self.mix(channel, feeds, names, &readings));
        }
        Routing { mixes, unused }
    }

    /// The scale of an input that drives this channel. A shape such as `eyeLookUp` drives an angle,
    /// so below its rest it turns the eye the other way.
    fn scale_of(&self, channel: ChannelId) -> Scale {
        match self.channels[channel].kind {
            ChannelKind::Target
            | ChannelKind::Half { .. }
            | ChannelKind::Unit { .. }
            | ChannelKind::Emotion(_) => Scale::Weight { full: 1.0 },
            _ => Scale::Signed {
                origin: self.channels[channel].rest.into(),
            },
        }
    }

    /// Shapes such as `eyeLookUp` turn an eye, and the lids then follow as they always do.
    fn route_look(&self, look: Look, eye: Option<Side>) -> ChannelWeights {
        let (shared, opposed, degrees) = match look {
            Look::Up => (Control::GazePitch, Control::Skew, FULL_TURN_DEGREES),
            Look::Down => (Control::GazePitch, Control::Skew, -FULL_TURN_DEGREES),
            Look::Left => (Control::GazeYaw, Control::Vergence, FULL_TURN_DEGREES),
            _ => (Control::GazeYaw, Control::Vergence, -FULL_TURN_DEGREES),
        };
        let turn = |control, weight| ChannelWeight {
            channel: self.channels.control(control),
            weight,
        };
        match eye {
            // The shared turn and the opposed turn add up for this eye, and cancel for the other.
            Some(side) => vec![
                turn(shared, degrees / 2.0),
                turn(opposed, -side.sign() * degrees / 2.0),
            ],
            None => vec![turn(shared, degrees)],
        }
    }

    /// Empty if the rig has no use for the name.
    fn route(&self, name: &str, reading: &Reading) -> ChannelWeights {
        if let Some(channel) = self.channel_in_any_case(name)
            && !self.is_an_arkit_copy(channel)
        {
            return self.if_shown([ChannelWeight::full(channel)]);
        }
        if let Some(viseme) = reading.viseme() {
            return self.route_viseme(viseme);
        }

        let mut targets = self.on_side(reading.side, |side| self.targets_like(reading, side));
        if targets.is_empty() {
            for shape in reading.arkit_shapes() {
                targets
                    .extend(self.on_side(reading.side, |side| self.targets_that_are(shape, side)));
            }
        }
        if !targets.is_empty() {
            return targets.into_iter().map(ChannelWeight::full).collect();
        }

        if let Some(meaning) = reading.meanings().first() {
            let channel = self.channels.unit(meaning.unit, reading.side);
            return self.if_shown([ChannelWeight::full(channel)]);
        }
        let emotion = reading
            .nearest_emotion()
            .map(|index| self.channels.emotion_ids().start + index);
        Vec::from_iter(emotion.map(ChannelWeight::full))
    }

    /// The rig's own shape for a viseme, or else its most similar viseme, or else action units.
    fn route_viseme(&self, viseme: Viseme) -> ChannelWeights {
        for similar in std::iter::successors(Some(viseme), |viseme| viseme.stand_in()) {
            let targets = self
                .face
                .leading_targets(|target| target.viseme() == Some(similar));
            if let Some(&first) = targets.first() {
                // A viseme may be split over several targets. Use only one naming convention's.
                let readings = &self.face.readings;
                let parts = targets.into_iter().filter(|&target| {
                    readings[target].convention() == readings[first].convention()
                });
                return parts.map(ChannelWeight::full).collect();
            }
        }
        let as_weight = |UnitGain { unit, gain }| ChannelWeight {
            channel: self.channels.unit(unit, None),
            weight: gain,
        };
        self.if_shown(viseme.units().into_iter().map(as_weight))
    }

    fn channel_in_any_case(&self, name: &str) -> Option<ChannelId> {
        if let Some(channel) = self.channels.get(name) {
            return Some(channel);
        }
        // A spreadsheet's header has spaces where a channel has underscores.
        let underscored = name.replace(' ', "_");
        self.channels.first_named(|own| {
            own.eq_ignore_ascii_case(name) || own.eq_ignore_ascii_case(&underscored)
        })
    }

    /// The weights, without those of action units that the rig cannot show.
    fn if_shown(&self, weights: impl IntoIterator<Item = ChannelWeight>) -> ChannelWeights {
        let is_shown = |entry: &ChannelWeight| {
            let unit = self.channels[entry.channel].kind.unit();
            unit.is_none_or(|unit| self.face.shows(unit))
        };
        weights.into_iter().filter(is_shown).collect()
    }

    /// Calls `find` for `side`. If a name with no side finds nothing, it tries left and right.
    fn on_side(&self, side: Option<Side>, find: impl Fn(Option<Side>) -> Vec<usize>) -> Vec<usize> {
        let targets = find(side);
        if targets.is_empty() && side.is_none() {
            return Side::BOTH.map(|half| find(Some(half))).concat();
        }
        targets
    }

    /// No name is routed to the copies that borrowing makes under ARKit's names. It goes to the
    /// rig's own shapes instead.
    fn is_an_arkit_copy(&self, channel: ChannelId) -> bool {
        self.face.arkit_copies.contains(&channel)
    }

    fn targets_where(&self, is_wanted: impl Fn(&Reading) -> bool) -> Vec<usize> {
        let mut targets = self.face.leading_targets(is_wanted);
        targets.retain(|&target| !self.is_an_arkit_copy(target));
        targets
    }

    /// The targets on `side` whose names are the same shape in one naming convention, or have the
    /// same words.
    fn targets_like(&self, reading: &Reading, side: Option<Side>) -> Vec<usize> {
        let sideless = reading.name.sideless();
        self.targets_where(|target| {
            target.side == side
                && (target.has_the_same_basis_as(reading) || target.name.sideless() == sideless)
        })
    }

    /// The targets on `side` that match an ARKit shape, or its parts, with the highest certainty.
    fn targets_that_are(&self, shape: Arkit, side: Option<Side>) -> Vec<usize> {
        let certainty = |target: usize| self.face.readings[target].certainty_of_being(shape);
        let mut targets = self.targets_where(|target| target.side == side);
        targets.retain(|&target| certainty(target).is_some());
        let surest = targets.iter().map(|&target| certainty(target)).min();
        targets.retain(|&target| Some(certainty(target)) == surest);
        targets
    }

    /// Combines one channel's feeds. Those of a target or a blink are duplicates and give their
    /// maximum, and those of other units give their mean. Visemes and everything else add up.
    fn mix(
        &self,
        channel: ChannelId,
        mut feeds: Vec<Feed>,
        names: &[IncomingName],
        readings: &[Reading],
    ) -> Vec<Mix> {
        let is_any_exact = feeds.iter().any(|feed| names[feed.source].is_exact);
        let are_visemes = feeds
            .iter()
            .all(|feed| readings[feed.source].viseme().is_some());
        match self.channels[channel].kind {
            _ if are_visemes => {}
            ChannelKind::Target if !is_any_exact => return vec![Mix { channel, feeds }],
            ChannelKind::Unit { unit, .. } if au::CLOSING.contains(&unit) => {
                return vec![Mix { channel, feeds }];
            }
            ChannelKind::Unit { .. } => {
                let count = feeds.len() as f32;
                for feed in &mut feeds {
                    feed.factor /= count;
                }
            }
            _ => {}
        }
        feeds
            .into_iter()
            .map(|feed| Mix {
                channel,
                feeds: vec![feed],
            })
            .collect()
    }
}
