//! Fits a performer to a rig: what their face is at rest, how strongly each part of it counts, and
//! which parts play at all. It is the same for a take and for live capture.

use super::router::{Mix, Routing};
use super::selection::{Divider, Piece, Selection};

/// The default changes nothing.
#[derive(Debug, Default)]
pub struct Calibration {
    /// If there is a list here, a channel plays only if it is in one of these.
    pub only: Option<Vec<Selection>>,
    pub except: Vec<Selection>,
    /// The inputs' values at rest. Of several that fit an input, the last is used.
    pub neutral: Vec<Setting>,
    /// All the gains that fit an input multiply it.
    pub gains: Vec<Setting>,
}

/// A number for the input of this name. If there is no such input, it is for whichever inputs
/// drive the selection.
#[derive(Debug)]
pub struct Setting {
    pub name: String,
    pub selection: Selection,
    pub value: f64,
}

impl Calibration {
    /// `inputs` are the names that were routed, as their source spells them.
    pub fn apply(&self, routing: &mut Routing, inputs: &[&str], divider: Divider) {
        for mix in std::mem::take(&mut routing.mixes) {
            let mut feeds = mix.feeds;
            for feed in &mut feeds {
                let input = inputs[feed.source];
                for rest in &self.neutral {
                    let is_selected = divider
                        .pieces(mix.channel)
                        .any(|piece| rest.selection.has(piece));
                    if rest.is_named(input) || (is_selected && !rest.names_any(inputs)) {
                        feed.rest = Some(rest.value);
                    }
                }
                let own_gains = self.gains.iter().filter(|gain| gain.is_named(input));
                feed.gain *= own_gains.map(|gain| gain.value).product::<f64>();
            }

            let shares = divider.shares(mix.channel, |piece| self.gain_of(piece, inputs));
            for share in shares.iter().filter(|share| share.gain != 0.0) {
                let (channel, mut feeds) = (share.channel, feeds.clone());
                for feed in &mut feeds {
                    feed.factor *= share.weight;
                    feed.gain *= share.gain;
                }
                routing.mixes.push(Mix { channel, feeds });
            }
        }
    }

    /// The gain of a piece of a channel, whichever of the `inputs` drives it. It is 0 for one that
    /// may not play.
    pub fn gain_of(&self, piece: Piece, inputs: &[&str]) -> f64 {
        self.gain_where(|selection| selection.has(piece), inputs)
    }

    /// As [`Self::gain_of`], for whatever `is_in` tests a selection for.
    pub fn gain_where(&self, is_in: impl Fn(&Selection) -> bool, inputs: &[&str]) -> f64 {
        let is_listed = |list: &Vec<Selection>| list.iter().any(&is_in);
        if is_listed(&self.except) || !self.only.as_ref().is_none_or(is_listed) {
            return 0.0;
        }
        let gains = self.gains.iter();
        let gains = gains.filter(|gain| is_in(&gain.selection) && !gain.names_any(inputs));
        gains.map(|gain| gain.value).product()
    }
}

impl Setting {
    pub fn is_named(&self, input: &str) -> bool {
        self.name.eq_ignore_ascii_case(input)
    }

    fn names_any(&self, inputs: &[&str]) -> bool {
        inputs.iter().any(|input| self.is_named(input))
    }
}
