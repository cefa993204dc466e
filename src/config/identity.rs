//! The section of input.toml that says which people a rig can be: `[identity]`.

use schemars::JsonSchema;
use serde::Deserialize;

use super::names::Names;
use super::numbers::{Color, NonNegative};
use super::spanned::{Spanned, Table};

/// The channel `identity = N` blends these shapes and colours by amounts that are seeded with N.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct IdentitySpec {
    /// Files or globs. Each is a reshaped copy of one mesh, and those with one stem are one shape.
    pub targets: Option<Spanned<Names>>,
    /// Multiplies every weight. Default 1.
    pub spread: Option<NonNegative>,
    /// Each shape's weight is picked at random between these values. Default: from a bell curve with a standard deviation of 1.
    pub range: Option<Spanned<Vec<f32>>>,
    /// `shape = range` gives one shape a range of its own.
    pub ranges: Table<Spanned<Vec<f32>>>,
    /// Colours for painted irises, from light to dark.
    pub iris: Option<Spanned<Vec<Color>>>,
    pub color: Vec<IdentityColorSpec>,
}

/// The colours that some materials can have.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct IdentityColorSpec {
    /// The first material is tinted to the person's colour, and the others get the same tint.
    pub materials: Spanned<Names>,
    /// Colours from light to dark. A person is never lighter in a later range than in the first range.
    pub range: Spanned<Vec<Color>>,
    /// `shape = colour`: the colour takes over as that shape's weight goes from 0 to 1.
    #[serde(default)]
    pub fade: Table<Color>,
}
