//! Curves: time in, number out. Time is in seconds.

mod average;
mod keys;
mod random;
mod rotation;
mod wave;

pub use average::moving_average;
pub use keys::{Ease, Extrapolate, Key, Keys, Tangent};
pub use random::Random;
pub use rotation::{RotationKey, RotationKeys, euler_degrees};
pub use wave::{Wave, Waveform};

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

    /// The time by which the curve has shown all that it does.
    pub fn length(&self) -> f64 {
        match self {
            Self::Constant(_) => 0.0,
            Self::Wave(wave) => wave.period,
            Self::Keys(keys) => keys.length(),
        }
    }
}

/// Eases from 0 to 1 as `x` does, and stays there outside.
pub fn smoothstep(x: f64) -> f64 {
    let x = x.clamp(0.0, 1.0);
    x * x * (3.0 - 2.0 * x)
}

pub fn lerp(from: f64, to: f64, amount: f64) -> f64 {
    from + (to - from) * amount
}

/// The cubic Hermite weights of: first value, its slope, second value, its slope. Slopes are per whole span.
fn hermite(u: f64) -> [f64; 4] {
    let rise = smoothstep(u);
    [
        1.0 - rise,
        u * (u - 1.0) * (u - 1.0),
        rise,
        u * u * (u - 1.0),
    ]
}
