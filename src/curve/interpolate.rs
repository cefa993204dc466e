//! Interpolation between two values: linear, smoothstep and cubic Hermite.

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

impl Ease {
    pub const ALL: [Self; 4] = [Self::Linear, Self::Step, Self::Smooth, Self::Spline];

    /// As input.toml spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Linear => "linear",
            Self::Step => "step",
            Self::Smooth => "smooth",
            Self::Spline => "spline",
        }
    }
}

/// A value on each side of a key, such as a slope.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct InOut<T> {
    pub incoming: T,
    pub outgoing: T,
}

impl<T: Copy> InOut<T> {
    pub fn both(value: T) -> Self {
        Self {
            incoming: value,
            outgoing: value,
        }
    }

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

/// The cubic between two keys, given the value and the slope per second at each. `u` runs from 0
/// at the first key to 1 at the second, which comes `seconds` later.
pub fn hermite<T>([from, to]: [T; 2], slopes: [T; 2], seconds: f64, u: f64) -> T
where
    T: Copy + Add<Output = T> + Mul<f64, Output = T>,
{
    let eased = smoothstep(u);
    let from_values = from * (1.0 - eased) + to * eased;
    let from_slopes = slopes[0] * (u * (u - 1.0) * (u - 1.0)) + slopes[1] * (u * u * (u - 1.0));
    from_values + from_slopes * seconds
}
