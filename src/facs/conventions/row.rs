//! The types and row constructors of the naming tables. Each table imports everything here.

use crate::facs::arkit_shape::Arkit;
pub use crate::facs::arkit_shape::Arkit::*;
pub use crate::facs::au::*;
use crate::facs::meaning::Choice;
pub use crate::facs::side::Side;
use crate::facs::units::Unit;
pub use crate::facs::viseme::Viseme;

/// The names that one program or standard gives to shapes.
pub struct Convention {
    pub name: &'static str,
    /// Lower-case text unique to this convention. One matched name that contains any identifies it.
    pub markers: &'static [&'static str],
    /// Without a marker, how many different rows must match for the convention to be recognised.
    pub min_rows: usize,
    /// Another convention, whose rows this one inherits.
    pub extends: Option<&'static Convention>,
    pub rows: &'static [Row],
}

/// One name and its meaning. A name with several meanings has several rows.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Row {
    /// Case and punctuation are ignored. `*` is `L`, `R`, `Left`, `Right`, `左`, `右` or nothing.
    pub pattern: &'static str,
    pub sense: Sense,
    /// The shape's weight when the row's meaning is at full strength.
    pub gain: f32,
    pub choice: Choice,
    /// The side of a name that does not spell its side out.
    pub side: Option<Side>,
}

/// What a row says that its shape is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Sense {
    /// The same shape as ARKit's, or a part of that.
    Arkit(Arkit),
    Unit(Unit),
    Look(Look),
    Viseme(Viseme),
    /// The whole of the built-in emotion of this name.
    Emotion(&'static str),
    /// Nothing drives the shape. It is listed so that its words are not taken for something else.
    Unused,
}

/// Where a shape turns an eye. Left and right are the character's own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Look {
    Up,
    Down,
    Left,
    Right,
    /// Towards the nose.
    In,
    Out,
}

impl Look {
    /// Converts `In` and `Out` to `Left` or `Right`, or to `None` if the eye's side is unknown.
    pub(in crate::facs) fn of_eye(self, eye: Option<Side>) -> Option<Self> {
        match (self, eye) {
            (Self::In | Self::Out, None) => None,
            (Self::Out, Some(Side::Left)) | (Self::In, Some(Side::Right)) => Some(Self::Left),
            (Self::In | Self::Out, Some(_)) => Some(Self::Right),
            _ => Some(self),
        }
    }
}

const fn row(pattern: &'static str, sense: Sense) -> Row {
    Row {
        pattern,
        sense,
        gain: 1.0,
        choice: Choice::First,
        side: None,
    }
}

pub const fn arkit(pattern: &'static str, shape: Arkit) -> Row {
    row(pattern, Sense::Arkit(shape))
}

pub const fn unit(pattern: &'static str, unit: Unit) -> Row {
    row(pattern, Sense::Unit(unit))
}

pub const fn look(pattern: &'static str, look: Look) -> Row {
    row(pattern, Sense::Look(look))
}

pub const fn viseme(pattern: &'static str, viseme: Viseme) -> Row {
    row(pattern, Sense::Viseme(viseme))
}

pub const fn emotion(pattern: &'static str, name: &'static str) -> Row {
    row(pattern, Sense::Emotion(name))
}

pub const fn unused(pattern: &'static str) -> Row {
    row(pattern, Sense::Unused)
}

impl Row {
    /// The shape is used only on a rig that has no first choice for the same thing.
    pub const fn second_choice(self) -> Self {
        Self {
            choice: Choice::Second,
            ..self
        }
    }

    /// The shape only resembles the row's meaning, and does so best at this weight.
    pub const fn roughly(self, gain: f32) -> Self {
        Self {
            choice: Choice::Rough,
            gain,
            ..self
        }
    }

    /// The shape shows the row's meaning in full at this weight.
    pub const fn at(self, gain: f32) -> Self {
        Self { gain, ..self }
    }

    pub const fn on(self, side: Side) -> Self {
        Self {
            side: Some(side),
            ..self
        }
    }
}
