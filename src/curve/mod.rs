//! Curves: a time in seconds goes in, and a number comes out.
//!
//! Every curve can be evaluated at any time without regard to earlier ones. That is what lets a
//! scene be scrubbed, and rendered the same way twice.

mod average;
mod interpolate;
mod keys;
mod kinds;
mod random;
mod rotation;
mod span;
mod wave;

pub use average::moving_average;
pub use interpolate::{Ease, InOut, lerp, smoothstep};
pub use keys::{EasedKey, Extrapolate, Key, KeySettings, Keys, Tangent};
pub use kinds::Curve;
pub use random::Random;
pub use rotation::{RotationKey, RotationKeys, euler_degrees};
pub use span::Span;
pub use wave::{Wave, Waveform};
