//! Everything that moves is a channel: a named number. This is the table of them.

use std::collections::HashMap;
use std::ops::{Index, Range};

use super::Rig;
use crate::error::{Error, Result};
use crate::facs::{self, Side, Unit};
use crate::formats::model::FREEDOMS;

/// A position in the table. Targets come first, so a target's index is its channel's.
pub type ChannelId = usize;

#[derive(Debug, Clone, PartialEq)]
pub struct Channel {
    pub name: String,
    pub kind: Kind,
    /// The value while nothing drives it.
    pub rest: f32,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Target,
    /// Extra weight on one side of a two-sided target.
    Half(usize, Side),
    Joint {
        joint: usize,
        freedom: usize,
    },
    Emotion(usize),
    Unit(Unit, Option<Side>),
    Control(Control),
}

/// Angles are in degrees; positive yaw is to the character's left, positive pitch is up.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Control {
    GazeYaw,
    GazePitch,
    HeadYaw,
    HeadPitch,
    /// Positive tips the crown to the character's right: anticlockwise, seen from the front.
    HeadRoll,
    /// 0 is ordinary, 1 wide and -1 narrow.
    Pupil,
    /// How far each eye turns towards the nose.
    Vergence,
    /// How far the right eye turns up and the left down, as they must to meet a near point with the head tilted.
    Skew,
}

impl Control {
    pub const ALL: [Self; 8] = [
        Self::GazeYaw,
        Self::GazePitch,
        Self::HeadYaw,
        Self::HeadPitch,
        Self::HeadRoll,
        Self::Pupil,
        Self::Vergence,
        Self::Skew,
    ];

    pub fn name(self) -> &'static str {
        [
            "gaze_yaw",
            "gaze_pitch",
            "head_yaw",
            "head_pitch",
            "head_roll",
            "pupil",
            "gaze_vergence",
            "gaze_skew",
        ][self as usize]
    }
}

impl Kind {
    /// Says which channel is meant where two share a name: `target:happy`.
    fn prefix(self) -> &'static str {
        match self {
            Self::Target | Self::Half(..) => "target",
            Self::Joint { .. } => "joint",
            Self::Emotion(_) => "emotion",
            Self::Unit(..) => "au",
            Self::Control(_) => "control",
        }
    }
}

#[derive(Debug, Default)]
pub struct Channels {
    list: Vec<Channel>,
    /// Plain names, where the first channel to take one keeps it, and names with their prefix.
    by_name: HashMap<String, ChannelId>,
    pub targets: Range<ChannelId>,
    pub emotions: Range<ChannelId>,
    /// For each target that has them.
    halves: HashMap<usize, [ChannelId; 2]>,
    /// For each joint.
    pub freedoms: Vec<Range<ChannelId>>,
    first_unit: ChannelId,
    first_control: ChannelId,
}

impl Channels {
    /// The scene's own names are added first, and so win over the built-in ones.
    pub fn new<'a>(
        rig: &Rig,
        two_sided: impl Iterator<Item = usize>,
        own_emotions: impl Iterator<Item = &'a str>,
    ) -> Self {
        let mut channels = Self::default();
        channels.targets = channels.add(
            rig.targets
                .iter()
                .map(|(name, &rest)| (name.clone(), Kind::Target, rest)),
        );
        for target in two_sided {
            let name = channels[target].name.clone();
            let added = channels.add(Side::BOTH.map(|side| {
                (
                    format!("{name}.{}", side.name()),
                    Kind::Half(target, side),
                    0.0,
                )
            }));
            channels
                .halves
                .insert(target, [added.start, added.start + 1]);
        }
        for (joint, source) in rig.skeleton.joints.iter().enumerate() {
            let freedom = |freedom: usize| {
                (
                    format!("{}_{}", source.name, FREEDOMS[freedom]),
                    Kind::Joint { joint, freedom },
                    source.rest[freedom],
                )
            };
            let added = channels.add((0..source.freedoms).map(freedom));
            channels.freedoms.push(added);
        }
        let built_in = facs::EMOTIONS.iter().map(|emotion| emotion.name);
        let emotions =
            built_in.chain(own_emotions.filter(|name| facs::emotion_named(name).is_none()));
        channels.emotions = channels.add(
            emotions
                .enumerate()
                .map(|(index, name)| (name.into(), Kind::Emotion(index), 0.0)),
        );
        let units = Unit::all()
            .flat_map(|unit| [None, Some(Side::Left), Some(Side::Right)].map(|side| (unit, side)));
        channels.first_unit = channels
            .add(units.map(|(unit, side)| (unit.channel_name(side), Kind::Unit(unit, side), 0.0)))
            .start;
        channels.first_control = channels
            .add(Control::ALL.map(|control| (control.name().into(), Kind::Control(control), 0.0)))
            .start;
        channels
    }

    fn add(&mut self, channels: impl IntoIterator<Item = (String, Kind, f32)>) -> Range<ChannelId> {
        let first = self.list.len();
        for (name, kind, rest) in channels {
            for key in [format!("{}:{name}", kind.prefix()), name.clone()] {
                self.by_name.entry(key).or_insert(self.list.len());
            }
            self.list.push(Channel { name, kind, rest });
        }
        first..self.list.len()
    }

    pub fn all(&self) -> &[Channel] {
        &self.list
    }

    pub fn unit(&self, unit: Unit, side: Option<Side>) -> ChannelId {
        self.first_unit + 3 * unit.index() + side.map_or(0, |side| 1 + side as usize)
    }

    pub fn control(&self, control: Control) -> ChannelId {
        self.first_control + control as usize
    }

    pub fn halves(&self, target: usize) -> Option<[ChannelId; 2]> {
        self.halves.get(&target).copied()
    }

    /// The shortest name that means this channel and no other.
    pub fn key(&self, id: ChannelId) -> String {
        let Channel { name, kind, .. } = &self[id];
        if self.by_name[name] == id {
            name.clone()
        } else {
            format!("{}:{name}", kind.prefix())
        }
    }

    pub fn get(&self, name: &str) -> Option<ChannelId> {
        let without = |prefix: &str| name.strip_prefix(prefix).unwrap_or(name);
        let emotion =
            || facs::emotion_named(without("emotion:")).map(|index| self.emotions.start + index);
        let unit =
            || Unit::from_channel_name(without("au:")).map(|(unit, side)| self.unit(unit, side));
        self.by_name
            .get(name)
            .copied()
            .or_else(emotion)
            .or_else(unit)
    }

    pub fn find(&self, name: &str) -> Result<ChannelId> {
        self.get(name).ok_or_else(|| {
            let prefixed =
                |channel: &Channel| format!("{}:{}", channel.kind.prefix(), channel.name);
            let known = self.list.iter().map(|channel| {
                if name.contains(':') {
                    prefixed(channel)
                } else {
                    channel.name.clone()
                }
            });
            if facs::parse_notation(name).is_ok() {
                return Error::new(format!("`{name}` is a FACS score, and not a channel"))
                    .help("give it a name under [emotions], or write one unit as in AU12R");
            }
            Error::unknown("channel", name, known).help("`player check` lists the channels")
        })
    }
}

impl Index<ChannelId> for Channels {
    type Output = Channel;

    fn index(&self, id: ChannelId) -> &Channel {
        &self.list[id]
    }
}
