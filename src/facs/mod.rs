//! The Facial Action Coding System (Ekman and Friesen): action units, their notation, emotions, and shape names.

pub mod au;
mod emotions;
mod names;
mod notation;
mod side;
mod units;

pub use emotions::{EMOTIONS, emotion_named};
pub use names::{Arkit, Certainty, ShapeName};
pub use notation::{intensity, parse_notation};
pub use side::{BySide, Side};
pub use units::{FULL_TURN_DEGREES, Region, Unit};
