//! The ways of getting from one value to another.

use std::ops::{Add, Mul};

use schemars::JsonSchema;
use serde::Deserialize;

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

/// Something that a key has on each side, such as a slope.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct InOut<T> {
    pub incoming: T,
    pub outgoing: T,
}

impl<T> InOut<T> {
    pub fn map<U>(self, convert: impl Fn(T) -> U) -> InOut<U> {
        InOut {
            incoming: convert(self.incoming),
            outgoing: convert(self.outgoing),
        }
    }
}

pub fn lerp(from: f64, to: f64, amount: f64) -> f64 {
    from + (to - from) * amount
}

/// Eases from 0 to 1 as `x` goes from 0 to 1, and is flat outside that.
pub fn smoothstep(x: f64) -> f64 {
    let x = x.clamp(0.0, 1.0);
    x * x * (3.0 - 2.0 * x)
}

/// The cubic between two keys that has a given value and slope at each. Slopes are per second.
pub struct HermiteSegment<T> {
    pub start_value: T,
    pub start_slope: T,
    pub end_value: T,
    pub end_slope: T,
    pub seconds: f64,
}

impl<T: Copy + Add<Output = T> + Mul<f64, Output = T>> HermiteSegment<T> {
    /// `u` runs from 0 at the start to 1 at the end.
    pub fn at(&self, u: f64) -> T {
        let end_fraction = smoothstep(u);
        let from_values = self.start_value * (1.0 - end_fraction) + self.end_value * end_fraction;
        let from_slopes =
            self.start_slope * (u * (u - 1.0) * (u - 1.0)) + self.end_slope * (u * u * (u - 1.0));
        from_values + from_slopes * self.seconds
    }
}
