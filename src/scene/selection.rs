//! A part of the face, as a set of channels, and how a channel that is only partly in it is divided.

use std::collections::HashSet;

use super::channels::{ChannelId, ChannelKind, ChannelWeight, ChannelWeights, Channels};
use crate::facs::{BySide, Side};

/// Channels, each on one side of the face or on both. One that cannot be divided is here on both.
#[derive(Debug, Default)]
pub struct Selection(HashSet<(ChannelId, Side)>);

/// The smallest piece of what a channel does: one side of it, or of one of an emotion's parts.
#[derive(Debug, Clone, Copy)]
pub struct Piece {
    pub whole: ChannelId,
    /// The same as `whole`, unless that is an emotion.
    pub part: ChannelId,
    pub side: Side,
}

/// A channel that stands for all of another, or for some of its pieces.
pub struct Share {
    pub channel: ChannelId,
    /// This channel's value when the whole is at 1.
    pub weight: f32,
    pub gain: f64,
}

/// Knows what each channel is made of.
#[derive(Clone, Copy)]
pub struct Divider<'a> {
    pub channels: &'a Channels,
    /// What each emotion adds, in the order of [`Channels::emotion_ids`].
    pub emotions: &'a [ChannelWeights],
}

impl Selection {
    pub fn add(&mut self, channel: ChannelId) {
        self.0.extend(Side::BOTH.map(|side| (channel, side)));
    }

    pub fn add_side(&mut self, channel: ChannelId, side: Side) {
        self.0.insert((channel, side));
    }

    pub fn has(&self, piece: Piece) -> bool {
        let Piece { whole, part, side } = piece;
        self.0.contains(&(whole, side)) || self.0.contains(&(part, side))
    }
}

impl Piece {
    /// A channel that cannot be divided, such as a joint's.
    pub fn all_of(channel: ChannelId) -> Self {
        Self {
            whole: channel,
            part: channel,
            side: Side::Left,
        }
    }
}

impl Divider<'_> {
    pub fn pieces(&self, whole: ChannelId) -> impl Iterator<Item = Piece> + use<> {
        self.parts(whole).into_iter().flat_map(move |entry| {
            let part = entry.channel;
            Side::BOTH.map(|side| Piece { whole, part, side })
        })
    }

    /// Divides a channel no further than it must, so that each piece can have its own gain.
    pub fn shares(&self, whole: ChannelId, gain_of: impl Fn(Piece) -> f64) -> Vec<Share> {
        let mut shares = Vec::new();
        for ChannelWeight {
            channel: part,
            weight,
        } in self.parts(whole)
        {
            let gains = BySide::from_fn(|side| gain_of(Piece { whole, part, side }));
            let share = |channel, gain| Share {
                channel,
                weight,
                gain,
            };
            match self.sides(part) {
                Some(sides) if gains.left != gains.right => {
                    shares.extend(Side::BOTH.map(|side| share(sides[side], gains[side])));
                }
                _ => shares.push(share(part, gains.left)),
            }
        }
        let gain = shares[0].gain;
        if shares.iter().all(|share| share.gain == gain) {
            let (channel, weight) = (whole, 1.0);
            return vec![Share {
                channel,
                weight,
                gain,
            }];
        }
        shares
    }

    /// An emotion's parts, or else the channel itself. There is at least one.
    fn parts(&self, channel: ChannelId) -> ChannelWeights {
        match self.channels[channel].kind {
            ChannelKind::Emotion(index) if !self.emotions[index].is_empty() => {
                self.emotions[index].clone()
            }
            _ => vec![ChannelWeight::full(channel)],
        }
    }

    /// The channels of the left and the right side, if the channel has such.
    fn sides(&self, channel: ChannelId) -> Option<BySide<ChannelId>> {
        match self.channels[channel].kind {
            ChannelKind::Target => self.channels.halves(channel),
            ChannelKind::Unit { unit, side: None } => {
                Some(BySide::from_fn(|side| self.channels.unit(unit, Some(side))))
            }
            _ => None,
        }
    }
}
