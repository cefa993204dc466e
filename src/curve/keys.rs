//! Keyframed curves. Keys in `[play]`, a model's animation and a take's columns all become these.

use itertools::Itertools;
use schemars::JsonSchema;
use serde::Deserialize;

use super::interpolate::{Ease, InOut, hermite, lerp, smoothstep};
use super::span::Span;

/// What a curve does outside its keys.
#[derive(Debug, Clone, Copy, PartialEq, Default, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Extrapolate {
    #[default]
    Constant,
    Linear,
    Cycle,
    /// Repeats, each time from where the last ended.
    CycleOffset,
    /// Plays forwards, then backwards.
    Bounce,
}

impl Extrapolate {
    /// As input.toml spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Constant => "constant",
            Self::Linear => "linear",
            Self::Cycle => "cycle",
            Self::CycleOffset => "cycle_offset",
            Self::Bounce => "bounce",
        }
    }
}

/// What a line of `[play]` says besides its keys.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct KeySettings {
    pub ease: Ease,
    pub extrapolate: Extrapolate,
}

impl KeySettings {
    /// Those of a line that is keyed for the first time. Each pose is then eased into and out of.
    pub const OF_A_NEW_LINE: Self = Self {
        ease: Ease::Smooth,
        extrapolate: Extrapolate::Constant,
    };
}

/// The rule for a spline's slope on one side of a key.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Tangent {
    /// A fixed slope, in units per second.
    Slope(f64),
    /// The slope points at the neighbouring key on that side.
    Linear,
    /// Parallel to the line from the previous key to the next, as in a Catmull-Rom spline.
    Smooth,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Key {
    pub time: f64,
    pub value: f64,
}

impl Key {
    pub fn new(time: f64, value: f64) -> Self {
        Self { time, value }
    }
}

/// A key as `[play]` has it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct EasedKey {
    pub time: f64,
    pub value: f64,
    /// The ease from this key to the next, in place of the curve's.
    pub ease: Option<Ease>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Keys {
    /// The keys are in order of time. Two at the same time make a jump.
    keys: Vec<Key>,
    /// There is a pair of tangents for each key. If this is empty, every tangent is smooth.
    tangents: Vec<InOut<Tangent>>,
    ease: Ease,
    /// The ease that each key has of its own. If this is empty, none has one.
    own_eases: Vec<Option<Ease>>,
    before: Extrapolate,
    after: Extrapolate,
}

impl Keys {
    /// `keys` must be in order of time.
    pub fn new(keys: Vec<Key>, ease: Ease) -> Self {
        Self {
            keys,
            tangents: Vec::new(),
            ease,
            own_eases: Vec::new(),
            before: Extrapolate::Constant,
            after: Extrapolate::Constant,
        }
    }

    /// A spline with tangents of its own for each key.
    pub fn spline(keys: Vec<Key>, tangents: Vec<InOut<Tangent>>) -> Self {
        Self {
            tangents,
            ..Self::new(keys, Ease::Spline)
        }
    }

    pub fn keys(&self) -> &[Key] {
        &self.keys
    }

    /// The same kind of curve through other keys, which must be in order of time.
    pub fn through(&self, keys: &[EasedKey]) -> Self {
        Self {
            keys: Vec::from_iter(keys.iter().map(|key| Key::new(key.time, key.value))),
            tangents: Vec::new(),
            own_eases: keys.iter().map(|key| key.ease).collect(),
            ..*self
        }
    }

    pub fn eased_keys(&self) -> impl Iterator<Item = EasedKey> {
        self.keys.iter().enumerate().map(|(index, key)| EasedKey {
            time: key.time,
            value: key.value,
            ease: self.own_ease(index),
        })
    }

    pub fn settings(&self) -> KeySettings {
        KeySettings {
            ease: self.ease,
            extrapolate: self.after,
        }
    }

    fn own_ease(&self, index: usize) -> Option<Ease> {
        *self.own_eases.get(index)?
    }

    /// The ease after each key that has none of its own.
    pub fn ease(&self) -> Ease {
        self.ease
    }

    /// Whether the curve is back at its first key by this time, and is going round again.
    pub fn has_cycled_by(&self, time: f64) -> bool {
        self.after == Extrapolate::Cycle && self.keys.len() > 1 && time >= self.length()
    }

    /// Sets what the curve does before its first key and after its last.
    pub fn extrapolated(self, before: Extrapolate, after: Extrapolate) -> Self {
        Self {
            before,
            after,
            ..self
        }
    }

    /// The maximum of two curves, sampled at the keys of both.
    pub fn max(self, other: Self) -> Self {
        let times = self.keys.iter().chain(&other.keys).map(|key| key.time);
        let times = times.sorted_by(f64::total_cmp).dedup();
        let keys = times.map(|time| Key::new(time, self.at(time).max(other.at(time))));
        Self::new(keys.collect(), self.ease)
    }

    /// The time of the last key, or for a bouncing curve the time when it is back at the first.
    pub fn length(&self) -> f64 {
        match self.keys.last() {
            None => 0.0,
            Some(last) if self.after == Extrapolate::Bounce => 2.0 * last.time - self.keys[0].time,
            Some(last) => last.time,
        }
    }

    /// The times outside which the value does not change.
    pub fn moving_span(&self) -> Span {
        if self.before != Extrapolate::Constant || self.after != Extrapolate::Constant {
            return Span::ALWAYS;
        }
        let ends = self.keys.first().into_iter().chain(self.keys.last());
        Span::union(ends.map(|key| Span::at(key.time)))
    }

    /// A curve with no keys is 0 everywhere.
    pub fn at(&self, time: f64) -> f64 {
        let (Some(&first), Some(&last)) = (self.keys.first(), self.keys.last()) else {
            return 0.0;
        };
        if time < first.time {
            self.extrapolate(time, self.before, first, self.incoming_slope(0))
        } else if time >= last.time {
            let slope = self.outgoing_slope(self.keys.len() - 1);
            self.extrapolate(time, self.after, last, slope)
        } else {
            self.interpolate(time)
        }
    }

    /// The value at a time beyond the key `end`, where the curve has the slope `end_slope`.
    fn extrapolate(&self, time: f64, mode: Extrapolate, end: Key, end_slope: f64) -> f64 {
        let first = self.keys[0];
        let last = self.keys[self.keys.len() - 1];
        let period = last.time - first.time;
        let cycle = ((time - first.time) / period).floor();
        let time_in_cycle = time - first.time - cycle * period;
        match mode {
            Extrapolate::Constant => end.value,
            Extrapolate::Linear => end.value + end_slope * (time - end.time),
            // Keys that are all at one time have nothing to repeat.
            _ if !cycle.is_finite() => end.value,
            Extrapolate::Bounce if cycle % 2.0 != 0.0 => {
                self.interpolate(last.time - time_in_cycle)
            }
            Extrapolate::Bounce | Extrapolate::Cycle => {
                self.interpolate(first.time + time_in_cycle)
            }
            Extrapolate::CycleOffset => {
                self.interpolate(first.time + time_in_cycle) + cycle * (last.value - first.value)
            }
        }
    }

    /// The value at a time from the first key to the last.
    fn interpolate(&self, time: f64) -> f64 {
        let passed_count = self.keys.partition_point(|key| key.time <= time);
        let index = passed_count.saturating_sub(1);
        let from = self.keys[index];
        let to = self.keys[(index + 1).min(self.keys.len() - 1)];
        let seconds = to.time - from.time;
        if seconds <= 0.0 {
            return from.value;
        }
        let progress = (time - from.time) / seconds;
        match self.own_ease(index).unwrap_or(self.ease) {
            Ease::Step => from.value,
            Ease::Linear => lerp(from.value, to.value, progress),
            Ease::Smooth => lerp(from.value, to.value, smoothstep(progress)),
            Ease::Spline => {
                let slopes = [self.outgoing_slope(index), self.incoming_slope(index + 1)];
                hermite([from.value, to.value], slopes, seconds, progress)
            }
        }
    }

    fn incoming_slope(&self, index: usize) -> f64 {
        match self.tangents.get(index).map(|tangents| tangents.incoming) {
            Some(Tangent::Slope(slope)) => slope,
            Some(Tangent::Linear) if index > 0 => self.chord_slope(index - 1, index),
            _ => self.chord_slope(index.saturating_sub(1), index + 1),
        }
    }

    fn outgoing_slope(&self, index: usize) -> f64 {
        let is_last = index + 1 == self.keys.len();
        match self.tangents.get(index).map(|tangents| tangents.outgoing) {
            Some(Tangent::Slope(slope)) => slope,
            Some(Tangent::Linear) if !is_last => self.chord_slope(index, index + 1),
            _ => self.chord_slope(index.saturating_sub(1), index + 1),
        }
    }

    /// The slope of the line between two keys, or 0 if they are at the same time. The last key
    /// stands in for one beyond the end.
    fn chord_slope(&self, from: usize, to: usize) -> f64 {
        let (from, to) = (self.keys[from], self.keys[to.min(self.keys.len() - 1)]);
        if to.time > from.time {
            (to.value - from.value) / (to.time - from.time)
        } else {
            0.0
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keys() -> Vec<Key> {
        vec![Key::new(1.0, 0.0), Key::new(2.0, 4.0), Key::new(4.0, 2.0)]
    }

    fn spline_with(tangent: Tangent) -> Keys {
        Keys::spline(keys(), vec![InOut::both(tangent); 3])
    }

    #[track_caller]
    fn assert_close(found: f64, expected: f64) {
        assert!((found - expected).abs() < 1e-4, "{found} is not {expected}");
    }

    #[test]
    fn each_ease_shapes_a_span() {
        let quarter_way = |ease| Keys::new(keys(), ease).at(1.25);
        assert_eq!(quarter_way(Ease::Linear), 1.0);
        assert_eq!(quarter_way(Ease::Step), 0.0);
        assert_eq!(quarter_way(Ease::Smooth), 0.625);
        // The spline leaves at slope 4 and arrives at slope 2/3.
        assert_close(
            quarter_way(Ease::Spline),
            0.15625 * 4.0 + 0.140625 * 4.0 - 0.046875 * 2.0 / 3.0,
        );
    }

    #[test]
    fn a_keys_own_ease_shapes_only_the_span_after_it() {
        let linear = Keys::new(keys(), Ease::Linear);
        let mut eased = Vec::from_iter(linear.eased_keys());
        eased[0].ease = Some(Ease::Step);
        let curve = linear.through(&eased);
        assert_eq!([1.9, 2.0, 3.0].map(|time| curve.at(time)), [0.0, 4.0, 3.0]);
    }

    #[test]
    fn each_extrapolation_continues_both_ends() {
        for (mode, before, after) in [
            (Extrapolate::Constant, 0.0, 2.0),
            (Extrapolate::Linear, -2.0, 1.5),
            (Extrapolate::Cycle, 2.5, 2.0),
            (Extrapolate::CycleOffset, 0.5, 4.0),
            (Extrapolate::Bounce, 2.0, 2.5),
        ] {
            let curve = Keys::new(keys(), Ease::Linear).extrapolated(mode, mode);
            assert_eq!(curve.at(0.5), before, "{mode:?}");
            assert_eq!(curve.at(4.5), after, "{mode:?}");

            let one_key = Keys::new(vec![keys()[1]], Ease::Spline).extrapolated(mode, mode);
            assert_eq!(one_key.at(9.0), 4.0, "{mode:?}");
        }
    }

    #[test]
    fn a_bouncing_curve_lasts_until_it_is_back() {
        let curve = Keys::new(keys(), Ease::Linear);
        assert_eq!(curve.length(), 4.0);
        let bouncing = curve.extrapolated(Extrapolate::Constant, Extrapolate::Bounce);
        assert_eq!(bouncing.length(), 7.0);
        assert_eq!(bouncing.at(7.0), 0.0);
        assert_eq!(bouncing.at(7.5), 2.0);
    }

    #[test]
    fn tangent_rules_set_the_slope_on_each_side_of_a_key() {
        const STEP: f64 = 1e-6;
        for (tangent, incoming, outgoing) in [
            (Tangent::Linear, 4.0, -1.0),
            (Tangent::Smooth, 2.0 / 3.0, 2.0 / 3.0),
            (Tangent::Slope(7.0), 7.0, 7.0),
        ] {
            let curve = spline_with(tangent);
            assert_close((4.0 - curve.at(2.0 - STEP)) / STEP, incoming);
            assert_close((curve.at(2.0 + STEP) - 4.0) / STEP, outgoing);
        }
    }

    #[test]
    fn linear_tangents_at_the_ends_continue_the_first_and_last_spans() {
        let curve =
            spline_with(Tangent::Linear).extrapolated(Extrapolate::Linear, Extrapolate::Linear);
        assert_eq!(curve.at(0.0), -4.0);
        assert_eq!(curve.at(6.0), 0.0);
    }
}
