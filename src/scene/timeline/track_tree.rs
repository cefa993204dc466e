//! Finds the tracks that are playing at one time, among thousands.
//!
//! A track may hold its first values before it starts and its last ones after it ends, so none can
//! simply be skipped. The tracks are sorted by their starts into a binary tree, in which each node
//! keeps the sums of what its tracks hold. A frame then visits a few nodes on each level.

use indexmap::IndexMap;
use itertools::Itertools;

use super::layer::{ChannelCurve, Layer};
use crate::curve::{Curve, Ease, Key, Keys, Span};

/// A node with this many tracks or fewer is not divided.
const LEAF_SIZE: usize = 16;
/// A track counts as playing for this many seconds beyond its ends, which is more than rounding
/// can move them.
const MARGIN_SECONDS: f64 = 1e-3;

#[derive(Debug)]
pub enum TrackTree {
    /// The indices of some tracks.
    Leaf(Vec<usize>),
    Halves(Box<[Branch; 2]>),
}

#[derive(Debug)]
pub struct Branch {
    tree: TrackTree,
    /// None of its tracks changes outside this.
    span: Span,
    /// What its tracks add up to before the span and after it.
    before: Vec<Layer>,
    after: Vec<Layer>,
}

impl TrackTree {
    pub fn new(tracks: &[Layer]) -> Self {
        let mut spans = Vec::from_iter(tracks.iter().map(Layer::moving_span).enumerate());
        spans.sort_by(|(_, a), (_, b)| a.first.total_cmp(&b.first));
        Self::of_sorted(tracks, &spans)
    }

    /// `spans` has the index and the span of each track that belongs in the tree.
    fn of_sorted(tracks: &[Layer], spans: &[(usize, Span)]) -> Self {
        if spans.len() <= LEAF_SIZE {
            return Self::Leaf(spans.iter().map(|&(index, _)| index).collect());
        }
        let (earlier, later) = spans.split_at(spans.len() / 2);
        Self::Halves(Box::new(
            [earlier, later].map(|half| Branch::new(tracks, half)),
        ))
    }

    /// Layers that add up to the same as `tracks` do at this time. Those that may be playing come
    /// last, in their own order.
    pub fn layers_at<'a>(&'a self, tracks: &'a [Layer], time: f64) -> Vec<&'a Layer> {
        let mut layers = Vec::new();
        let mut playing: Vec<usize> = Vec::new();
        let mut unvisited = vec![self];
        while let Some(tree) = unvisited.pop() {
            match tree {
                Self::Leaf(indices) => playing.extend(indices),
                Self::Halves(halves) => {
                    for half in halves.iter() {
                        match half.held_at(time) {
                            Some(held) => layers.extend(held),
                            None => unvisited.push(&half.tree),
                        }
                    }
                }
            }
        }
        playing.sort_unstable();
        layers.extend(playing.into_iter().map(|index| &tracks[index]));
        layers
    }
}

impl Branch {
    fn new(tracks: &[Layer], spans: &[(usize, Span)]) -> Self {
        let span = Span::union(spans.iter().map(|&(_, span)| span));
        let own_tracks = || spans.iter().map(|&(index, _)| &tracks[index]);
        Self {
            tree: TrackTree::of_sorted(tracks, spans),
            span,
            before: summed(own_tracks(), f64::MIN),
            after: summed(own_tracks(), f64::MAX),
        }
    }

    /// `None` if some of the branch's tracks may be playing.
    fn held_at(&self, time: f64) -> Option<&[Layer]> {
        if time < self.span.first - MARGIN_SECONDS {
            Some(&self.before)
        } else if time > self.span.last + MARGIN_SECONDS {
            Some(&self.after)
        } else {
            None
        }
    }
}

/// For each kind of layer, a still one with the sum of those tracks' values at a time.
fn summed<'a>(tracks: impl Iterator<Item = &'a Layer> + Clone, time: f64) -> Vec<Layer> {
    let mut layers = Vec::new();
    for kind in tracks.clone().map(|track| track.kind).unique() {
        let mut sums = IndexMap::new();
        let mut seal: f32 = 0.0;
        for track in tracks.clone().filter(|track| track.kind == kind) {
            track.sample(time, |channel, value| {
                *sums.entry(channel).or_default() += f64::from(value)
            });
            seal = seal.max(track.lip_seal_at(time));
        }
        let constant = |(channel, sum)| ChannelCurve {
            channel,
            curve: Curve::Constant(sum),
        };
        layers.push(Layer {
            curves: sums.into_iter().map(constant).collect(),
            lip_seal: Some(Keys::new(vec![Key::new(0.0, seal.into())], Ease::Step)),
            kind,
            ..Layer::default()
        });
    }
    layers
}

#[cfg(test)]
mod tests {
    use super::super::timing::Timing;
    use super::*;

    #[test]
    fn a_frame_visits_few_of_many_tracks_and_misses_no_held_value() {
        let ramp = Keys::new(vec![Key::new(0.0, 1.0), Key::new(1.0, 3.0)], Ease::Linear);
        // The tracks start at each whole second from 0 to 1999, in a shuffled order.
        let track = |index: u32| Layer {
            curves: vec![ChannelCurve {
                channel: 0,
                curve: Curve::Keys(ramp.clone()),
            }],
            timing: Timing {
                start: f64::from(index * 7 % 2000),
                ..Timing::default()
            },
            ..Layer::default()
        };
        let tracks = Vec::from_iter((0..2000).map(track));
        let tree = TrackTree::new(&tracks);
        for time in [0.0, 0.5, 1000.0, 1234.25, 2000.0] {
            let layers = tree.layers_at(&tracks, time);
            assert!(layers.len() < 50, "{}", layers.len());
            let mut sum = 0.0;
            for layer in layers {
                layer.sample(time, |_, value| sum += f64::from(value));
            }
            assert_eq!(sum, 2000.0 + 2.0 * time);
        }
    }
}
