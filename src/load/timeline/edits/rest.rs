//! Measures what a performer's face is at rest, for `neutral`.

use super::names::Selector;
use crate::config::{Exactly, NeutralSpec, NonNegative, Spanned};
use crate::curve::lerp;
use crate::error::Result;
use crate::facs::FaceRegion;
use crate::scene::{ChannelId, ChannelKind};

/// A curve is measured at this many times, evenly spaced, since its keys may not be.
const SAMPLE_COUNT: usize = 1024;
/// A weight's rest is looked for among this share of its values, the lowest.
const SEARCHED_SHARE: f64 = 0.6;
/// The same for the mouth, which may be talking for most of a take.
const SEARCHED_SHARE_OF_MOUTH: f64 = 0.25;

/// Where in a take the rest is measured.
pub struct RestFinder {
    /// In the file's seconds.
    span: [f64; 2],
    /// Whether the performer is known to be at rest all through the span.
    is_all_at_rest: bool,
}

impl RestFinder {
    /// `None` if the values at rest are written out. `duration` is the whole file's, so trimming a
    /// take does not change its rest.
    pub fn new(written: &Spanned<NeutralSpec>, duration: f64) -> Result<Option<Self>> {
        let (span, is_all_at_rest) = match written.value {
            NeutralSpec::Values(_) => return Ok(None),
            NeutralSpec::Auto => ([0.0, duration], false),
            NeutralSpec::Span(Exactly([NonNegative(first), NonNegative(last)])) => {
                if first > last {
                    let error = written.error("this span ends before it begins");
                    return Err(error.help(format!("write [{last}, {first}]")));
                }
                if first > duration {
                    let error = written.error(format!(
                        "this span begins after the take ends, at {duration:.2} s"
                    ));
                    return Err(error.help("`neutral` is in the file's own seconds"));
                }
                ([first, last.min(duration)], true)
            }
        };
        Ok(Some(Self {
            span,
            is_all_at_rest,
        }))
    }

    /// The rest of an angle, or of anything else that moves to both sides of it. A median is not
    /// moved by a blink or a glance.
    pub fn median(&self, value_at: impl Fn(f64) -> f64) -> f64 {
        middle(&self.sorted_samples(value_at))
    }

    /// The rest of a weight. Acting raises a weight, but a tracker also lowers one, as it does the
    /// frown while the brows are up. So the rest is neither the median nor the least value, but the
    /// level at which the lower values are densest: the middle of their shortest half (Rousseeuw 1984).
    pub fn of_weight(&self, region: Option<FaceRegion>, value_at: impl Fn(f64) -> f64) -> f64 {
        if self.is_all_at_rest {
            return self.median(value_at);
        }
        let share = match region {
            Some(FaceRegion::Mouth) | None => SEARCHED_SHARE_OF_MOUTH,
            Some(_) => SEARCHED_SHARE,
        };
        let values = self.sorted_samples(value_at);
        let lowest = &values[..(share * SAMPLE_COUNT as f64) as usize];
        let spread = |run: &[f64]| run[run.len() - 1] - run[0];
        let halves = lowest.windows(lowest.len() / 2);
        middle(
            halves
                .min_by(|a, b| spread(a).total_cmp(&spread(b)))
                .unwrap_or(lowest),
        )
    }

    fn sorted_samples(&self, value_at: impl Fn(f64) -> f64) -> Vec<f64> {
        let [first, last] = self.span;
        let time_of = |index: usize| lerp(first, last, (index as f64 + 0.5) / SAMPLE_COUNT as f64);
        let mut values = Vec::from_iter((0..SAMPLE_COUNT).map(time_of).map(value_at));
        values.sort_by(f64::total_cmp);
        values
    }
}

/// Whether `neutral` measures a channel. A character's body is left as it is, or its arms would go
/// back to the pose in which it was modelled.
pub fn is_measured(channel: ChannelId, selector: &Selector) -> bool {
    match selector.channels[channel].kind {
        ChannelKind::Joint { .. } => {
            selector.rig.head_joint().is_none() || selector.region_of(channel).is_some()
        }
        ChannelKind::Target
        | ChannelKind::Half { .. }
        | ChannelKind::Unit { .. }
        | ChannelKind::Emotion(_)
        | ChannelKind::Control(_) => true,
        _ => false,
    }
}

fn middle(sorted: &[f64]) -> f64 {
    sorted[sorted.len() / 2]
}
