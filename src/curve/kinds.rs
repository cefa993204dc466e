//! Any curve that can drive a channel: a constant, a wave or keyframes.

use std::ops::RangeInclusive;

use super::keys::Keys;
use super::span::Span;
use super::wave::Wave;

#[derive(Debug, Clone, PartialEq)]
pub enum Curve {
    Constant(f64),
    Wave(Wave),
    Keys(Keys),
}

impl Curve {
    pub fn at(&self, time: f64) -> f64 {
        match self {
            Self::Constant(value) => *value,
            Self::Wave(wave) => wave.at(time),
            Self::Keys(keys) => keys.at(time),
        }
    }

    /// From the lowest value that defines the curve to the highest. A spline may overshoot these.
    pub fn written_range(&self) -> RangeInclusive<f64> {
        match self {
            Self::Constant(value) => *value..=*value,
            Self::Wave(wave) => wave.min.min(wave.max)..=wave.min.max(wave.max),
            Self::Keys(keys) => {
                let values = keys.keys().iter().map(|key| key.value);
                values.clone().fold(f64::MAX, f64::min)..=values.fold(f64::MIN, f64::max)
            }
        }
    }

    /// The times outside which the value does not change.
    pub fn moving_span(&self) -> Span {
        match self {
            Self::Constant(_) => Span::NEVER,
            Self::Wave(_) => Span::ALWAYS,
            Self::Keys(keys) => keys.moving_span(),
        }
    }

    /// The duration in seconds: one period of a wave, or the length of the keys.
    pub fn length(&self) -> f64 {
        match self {
            Self::Constant(_) => 0.0,
            Self::Wave(wave) => wave.period,
            Self::Keys(keys) => keys.length(),
        }
    }
}
