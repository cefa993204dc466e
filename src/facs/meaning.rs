//! What a blendshape's name means: which action units the shape shows, how strongly, and how
//! certain that is. Where several shapes show one unit, the most certain is used.

use super::au;
use super::units::Unit;

/// An action unit and a factor, such as a shape's weight when the unit is at full strength.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct UnitGain {
    pub unit: Unit,
    pub gain: f32,
}

impl UnitGain {
    pub const fn new(unit: Unit, gain: f32) -> Self {
        Self { unit, gain }
    }

    pub const fn full(unit: Unit) -> Self {
        Self::new(unit, 1.0)
    }
}

/// A shut eye, an open jaw and puffed cheeks each show two units, whatever the shape is called.
pub const SHUT_EYE: &[UnitGain] = &[UnitGain::full(au::BLINK), UnitGain::full(au::EYES_CLOSED)];
pub const OPEN_JAW: &[UnitGain] = &[
    UnitGain::full(au::MOUTH_STRETCH),
    UnitGain::new(au::JAW_DROP, 0.45),
];
pub const PUFFED_CHEEKS: &[UnitGain] = &[
    UnitGain::full(au::CHEEK_PUFF),
    UnitGain::new(au::CHEEK_BLOW, 0.6),
];

/// One unit that a shape shows.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Meaning {
    pub unit: Unit,
    /// The shape's weight when the unit is at full strength.
    pub gain: f32,
    pub certainty: Certainty,
}

/// How a meaning was found. The surest sorts first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// The name has the unit's number in it, as `AU12_L` has.
    Numbered,
    /// The name is in the table of the convention that has this index.
    Table { choice: Choice, convention: usize },
    /// The name fits this row of the table of plain names. Of two that fit one row, the name with
    /// fewer words is the surer.
    Plain { row: usize, words: usize },
    /// The shape resembles the unit, or is one of several that together do.
    Approximate { convention: usize, choice: Choice },
}

/// How well the shape in a table's row fits its meaning. The best sorts first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Choice {
    First,
    Second,
    Rough,
}

impl Choice {
    pub(super) fn certainty(self, convention: usize) -> Certainty {
        let choice = self;
        match choice {
            Self::Rough => Certainty::Approximate { convention, choice },
            _ => Certainty::Table { choice, convention },
        }
    }
}

impl Certainty {
    pub fn is_approximate(self) -> bool {
        matches!(self, Self::Approximate { .. })
    }
}
