//! The sections of input.toml that stop shapes from fighting: `[[conflict]]`, `[[corrective]]`
//! and `[[inbetween]]`.

use schemars::JsonSchema;
use serde::Deserialize;

use super::numbers::Positive;
use super::spanned::Spanned;

/// Shapes that do not mix.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ConflictSpec {
    /// Two or more targets, or action units, which stand for their targets.
    pub between: Spanned<Vec<Spanned<String>>>,
    /// The most that their weights may add up to. Default 1.
    pub budget: Option<Positive>,
    /// The one that keeps its weight while the others give way. Without it, all give way alike.
    pub winner: Option<Spanned<String>>,
}

/// A target that mends a combination.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CorrectiveSpec {
    pub target: Spanned<String>,
    /// Two or more channels. Their product, each taken from 0 to 1, is added to the target.
    pub drivers: Spanned<Vec<Spanned<String>>>,
    /// Default 1.
    pub gain: Option<f32>,
}

/// A shape that another passes through on its way.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct InbetweenSpec {
    pub target: Spanned<String>,
    /// The target that passes through it.
    pub of: Spanned<String>,
    /// The weight at which it does, between 0 and 1. Default 0.5.
    pub at: Option<Spanned<f32>>,
}
