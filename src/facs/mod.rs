//! The Facial Action Coding System (Ekman and Friesen): action units, their notation, emotions, and shape names.

mod emotions;
mod names;
mod notation;
mod units;

pub use emotions::{EMOTIONS, emotion_named};
pub use names::{Arkit, ShapeName};
pub use notation::{intensity, parse_notation};
pub use units::{FULL_TURN_DEGREES, Region, Side, Unit};
