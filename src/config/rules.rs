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
    /// The shape that keeps its weight while the others give way. Without it, all give way alike.
    pub winner: Option<Spanned<String>>,
}

/// A target that corrects a combination of other channels.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CorrectiveSpec {
    pub target: Spanned<String>,
    /// Two or more channels. Their product, each taken from 0 to 1, is added to the target.
    pub drivers: Spanned<Vec<Spanned<String>>>,
    /// Multiplies that product. Default 1.
    pub gain: Option<f32>,
}

/// An in-between: a shape that another target passes through as its weight goes from 0 to 1.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct InbetweenSpec {
    pub target: Spanned<String>,
    /// The target that passes through the in-between.
    pub of: Spanned<String>,
    /// The weight of `of` at which the in-between shows in full, between 0 and 1. Default 0.5.
    pub at: Option<Spanned<f32>>,
}
