//! Keyframed curves. Keys in `[play]`, a model's animation and a take's columns all become these.

use schemars::JsonSchema;
use serde::Deserialize;

use super::interpolate::{Ease, HermiteSegment, InOut, lerp, smoothstep};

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

/// The rule for a spline's slope on one side of a key.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Tangent {
    /// Units a second.
    Slope(f64),
    /// Towards the neighbouring key on that side.
    Linear,
    /// Parallel to the line from the previous key to the next, as in a Catmull-Rom spline.
    Smooth,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Key {
    pub time: f64,
    pub value: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Keys {
    /// In order of time. Two at the same time make a jump.
    keys: Vec<Key>,
    /// One for each key. If there are none, every tangent is smooth.
    tangents: Vec<InOut<Tangent>>,
    ease: Ease,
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

    /// Sets what the curve does before its first key and after its last.
    pub fn extrapolated(self, before: Extrapolate, after: Extrapolate) -> Self {
        Self {
            before,
            after,
            ..self
        }
    }

    /// A curve with a key wherever either of two has one, at the higher of their values there.
    pub fn highest(self, other: Self) -> Self {
        let mut times: Vec<f64> = self
            .keys
            .iter()
            .chain(&other.keys)
            .map(|key| key.time)
            .collect();
        times.sort_by(f64::total_cmp);
        times.dedup();
        let key_at = |time| Key {
            time,
            value: self.at(time).max(other.at(time)),
        };
        Self::new(times.into_iter().map(key_at).collect(), self.ease)
    }

    /// The time of the last key, or for a bouncing curve the time when it is back at the first.
    pub fn length(&self) -> f64 {
        let (Some(first), Some(last)) = (self.keys.first(), self.keys.last()) else {
            return 0.0;
        };
        if self.after == Extrapolate::Bounce {
            2.0 * last.time - first.time
        } else {
            last.time
        }
    }

    /// A curve with no keys is 0 everywhere.
    pub fn at(&self, time: f64) -> f64 {
        let (Some(&first), Some(&last)) = (self.keys.first(), self.keys.last()) else {
            return 0.0;
        };
        if time < first.time {
            self.extrapolate(time, self.before, first, self.incoming_slope(0))
        } else if time >= last.time {
            self.extrapolate(
                time,
                self.after,
                last,
                self.outgoing_slope(self.keys.len() - 1),
            )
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
        let to = self.key_after(index);
        let seconds = to.time - from.time;
        if seconds <= 0.0 {
            return from.value;
        }
        let progress = (time - from.time) / seconds;
        match self.ease {
            Ease::Step => from.value,
            Ease::Linear => lerp(from.value, to.value, progress),
            Ease::Smooth => lerp(from.value, to.value, smoothstep(progress)),
            Ease::Spline => {
                let segment = HermiteSegment {
                    start_value: from.value,
                    start_slope: self.outgoing_slope(index),
                    end_value: to.value,
                    end_slope: self.incoming_slope(index + 1),
                    seconds,
                };
                segment.at(progress)
            }
        }
    }

    fn incoming_slope(&self, index: usize) -> f64 {
        match self.tangents.get(index).map(|tangents| tangents.incoming) {
            Some(Tangent::Slope(slope)) => slope,
            Some(Tangent::Linear) if index > 0 => {
                slope_between(self.key_before(index), self.keys[index])
            }
            _ => self.smooth_slope(index),
        }
    }

    fn outgoing_slope(&self, index: usize) -> f64 {
        match self.tangents.get(index).map(|tangents| tangents.outgoing) {
            Some(Tangent::Slope(slope)) => slope,
            Some(Tangent::Linear) if index + 1 < self.keys.len() => {
                slope_between(self.keys[index], self.key_after(index))
            }
            _ => self.smooth_slope(index),
        }
    }

    fn smooth_slope(&self, index: usize) -> f64 {
        slope_between(self.key_before(index), self.key_after(index))
    }

    /// The first key stands in for its own missing neighbour.
    fn key_before(&self, index: usize) -> Key {
        self.keys[index.saturating_sub(1)]
    }

    /// The last key stands in for its own missing neighbour.
    fn key_after(&self, index: usize) -> Key {
        self.keys[(index + 1).min(self.keys.len() - 1)]
    }
}

/// 0 across a jump.
fn slope_between(from: Key, to: Key) -> f64 {
    if to.time > from.time {
        (to.value - from.value) / (to.time - from.time)
    } else {
        0.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keys() -> Vec<Key> {
        let key = |time, value| Key { time, value };
        vec![key(1.0, 0.0), key(2.0, 4.0), key(4.0, 2.0)]
    }

    fn spline_with(tangent: Tangent) -> Keys {
        Keys::spline(
            keys(),
            vec![
                InOut {
                    incoming: tangent,
                    outgoing: tangent
                };
                3
            ],
        )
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
