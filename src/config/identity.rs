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
    /// Weights are drawn evenly from between these values. Default: from a bell curve with a deviation of 1.
    pub range: Option<Spanned<Vec<f32>>>,
    /// `shape = range`, in place of `range`.
    pub ranges: Table<Spanned<Vec<f32>>>,
    /// Colours for painted irises, from light to dark.
    pub iris: Option<Spanned<Vec<Color>>>,
    pub color: Vec<IdentityColorSpec>,
}

/// The colours that some materials can have.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct IdentityColorSpec {
    /// The first takes the drawn colour, and the others are tinted by as much.
    pub materials: Spanned<Names>,
    /// From light to dark. No later range is drawn lighter than the first one.
    pub range: Spanned<Vec<Color>>,
    /// `shape = colour`: it takes over as that shape's weight goes from 0 to 1.
    #[serde(default)]
    pub fade: Table<Color>,
}
