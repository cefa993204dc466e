//! Keyframed curves: `[play]` lines, `.anim` channels, glTF samplers and recorded columns are all these.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{hermite, lerp, smoothstep};

/// How a curve gets from one key to the next.
#[derive(Debug, Clone, Copy, PartialEq, Default, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Ease {
    #[default]
    Linear,
    /// Holds each value until the next key.
    Step,
    /// Comes to rest at each key.
    Smooth,
    /// Cubic Hermite, flowing through the keys.
    Spline,
}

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
    /// Towards the neighbour on that side.
    Linear,
    /// From the previous key to the next; linear at the ends.
    Smooth,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Key {
    pub time: f64,
    pub value: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Keys {
    /// In order of time. Two at one time make a jump.
    keys: Vec<Key>,
    /// Incoming and outgoing, for each key; without them all are smooth.
    tangents: Vec<[Tangent; 2]>,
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

    /// A spline with each key's incoming and outgoing tangent.
    pub fn spline(keys: Vec<Key>, tangents: Vec<[Tangent; 2]>) -> Self {
        Self {
            tangents,
            ..Self::new(keys, Ease::Spline)
        }
    }

    pub fn extrapolated(self, before: Extrapolate, after: Extrapolate) -> Self {
        Self {
            before,
            after,
            ..self
        }
    }

    pub fn length(&self) -> f64 {
        match (self.keys.first(), self.keys.last(), self.after) {
            (Some(first), Some(last), Extrapolate::Bounce) => 2.0 * last.time - first.time,
            (_, last, _) => last.map_or(0.0, |last| last.time),
        }
    }

    pub fn at(&self, time: f64) -> f64 {
        let (Some(first), Some(last)) = (self.keys.first(), self.keys.last()) else {
            return 0.0;
        };
        let (mode, end, slope) = if time < first.time {
            (self.before, first, self.slope(0, Direction::In))
        } else if time >= last.time {
            (
                self.after,
                last,
                self.slope(self.keys.len() - 1, Direction::Out),
            )
        } else {
            return self.inside(time);
        };
        let span = last.time - first.time;
        let cycles = ((time - first.time) / span).floor();
        let offset = time - first.time - cycles * span;
        match mode {
            Extrapolate::Linear => end.value + slope * (time - end.time),
            Extrapolate::Constant => end.value,
            _ if !cycles.is_finite() => end.value,
            Extrapolate::Bounce if cycles % 2.0 != 0.0 => self.inside(last.time - offset),
            Extrapolate::Cycle | Extrapolate::Bounce => self.inside(first.time + offset),
            Extrapolate::CycleOffset => {
                self.inside(first.time + offset) + cycles * (last.value - first.value)
            }
        }
    }

    fn inside(&self, time: f64) -> f64 {
        let index = self
            .keys
            .partition_point(|key| key.time <= time)
            .saturating_sub(1);
        let from = self.keys[index];
        let Some(to) = self.keys.get(index + 1).filter(|to| to.time > from.time) else {
            return from.value;
        };
        let span = to.time - from.time;
        let u = (time - from.time) / span;
        match self.ease {
            Ease::Step => from.value,
            Ease::Linear => lerp(from.value, to.value, u),
            Ease::Smooth => lerp(from.value, to.value, smoothstep(u)),
            Ease::Spline => {
                let [a, b, c, d] = hermite(u);
                let (leaving, arriving) = (
                    self.slope(index, Direction::Out),
                    self.slope(index + 1, Direction::In),
                );
                a * from.value + c * to.value + span * (b * leaving + d * arriving)
            }
        }
    }

    fn slope(&self, index: usize, direction: Direction) -> f64 {
        let last = self.keys.len() - 1;
        let (previous, next) = (index.saturating_sub(1), (index + 1).min(last));
        let tangent = self
            .tangents
            .get(index)
            .map_or(Tangent::Smooth, |pair| pair[direction as usize]);
        let (from, to) = match (tangent, direction) {
            (Tangent::Slope(slope), _) => return slope,
            (Tangent::Linear, Direction::In) if index > 0 => (previous, index),
            (Tangent::Linear, Direction::Out) if index < last => (index, next),
            _ => (previous, next),
        };
        let (from, to) = (self.keys[from], self.keys[to]);
        if to.time > from.time {
            (to.value - from.value) / (to.time - from.time)
        } else {
            0.0
        }
    }
}

#[derive(Clone, Copy)]
enum Direction {
    In,
    Out,
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keys() -> Vec<Key> {
        [(1.0, 0.0), (2.0, 4.0), (4.0, 2.0)]
            .map(|(time, value)| Key { time, value })
            .to_vec()
    }

    #[test]
    fn each_ease_shapes_a_span() {
        // The spline leaves at slope 4 and arrives at 2/3.
        let spline = 0.15625 * 4.0 + 0.140625 * 4.0 - 0.046875 * 2.0 / 3.0;
        for (ease, expected) in [
            (Ease::Linear, 1.0),
            (Ease::Step, 0.0),
            (Ease::Smooth, 0.625),
            (Ease::Spline, spline),
        ] {
            assert!(
                (Keys::new(keys(), ease).at(1.25) - expected).abs() < 1e-12,
                "{ease:?}"
            );
        }
    }

    #[test]
    fn each_extrapolation_continues_both_ends() {
        use Extrapolate::*;
        let cases = [
            (Constant, 0.0, 2.0),
            (Linear, -2.0, 1.5),
            (Cycle, 2.5, 2.0),
            (CycleOffset, 0.5, 4.0),
            (Bounce, 2.0, 2.5),
        ];
        for (mode, before, after) in cases {
            let curve = Keys::new(keys(), Ease::Linear).extrapolated(mode, mode);
            assert_eq!((curve.at(0.5), curve.at(4.5)), (before, after), "{mode:?}");
            assert_eq!(
                Keys::new(keys()[1..2].to_vec(), Ease::Spline)
                    .extrapolated(mode, mode)
                    .at(9.0),
                4.0
            );
        }
    }

    #[test]
    fn tangent_rules_set_the_slope_on_each_side_of_a_key() {
        for (tangent, arriving, leaving) in [
            (Tangent::Linear, 4.0, -1.0),
            (Tangent::Smooth, 2.0 / 3.0, 2.0 / 3.0),
            (Tangent::Slope(7.0), 7.0, 7.0),
        ] {
            let curve = Keys::spline(keys(), vec![[tangent; 2]; 3]);
            assert!(
                ((4.0 - curve.at(2.0 - 1e-6)) / 1e-6 - arriving).abs() < 1e-4,
                "{tangent:?}"
            );
            assert!(
                ((curve.at(2.0 + 1e-6) - 4.0) / 1e-6 - leaving).abs() < 1e-4,
                "{tangent:?}"
            );
        }
    }
}
