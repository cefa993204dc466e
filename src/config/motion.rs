//! The sections of input.toml that make a performance: `[sequence]` and `[[track]]`.

use schemars::JsonSchema;
use serde::Deserialize;

use super::either::Either;
use super::names::Names;
use super::numbers::{Level, NonNegative, Positive};
use super::spanned::{Spanned, Table};

/// FACS notation such as "1+4+15B", a channel's name, or a table of `channel = value`.
pub type PoseSpec = Either<String, Table<Level>>;

/// Poses one after another, cross-faded and looping.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct SequenceSpec {
    pub steps: Vec<StepSpec>,
    /// Seconds between steps; also the fade after a reload or a key press. Default 0.5.
    pub transition: Option<NonNegative>,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(
    deny_unknown_fields,
    expecting = "a step such as { pose = \"happy\", hold = 2 }"
)]
pub struct StepSpec {
    /// An emotion or other channel, FACS notation, "neutral", or a table of `channel = value`.
    pub pose: Spanned<PoseSpec>,
    /// Seconds to hold the pose. Default 1.
    pub hold: Option<NonNegative>,
}

/// A recorded performance, a sound to speak, or an .anim. Tracks add to `[play]` and to each other.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct TrackSpec {
    pub file: Spanned<String>,
    /// A text file with the words of a sound, which makes the lips more exact.
    pub transcript: Option<Spanned<String>>,
    /// For a sound: brows and nods follow its emphasis, and blinks fall in its pauses.
    #[serde(default)]
    pub gestures: bool,
    /// The rate of a file that has frames but no true times. Default 30, or 24 for Moho.
    pub fps: Option<Positive>,
    /// Which animations of an FBX, a glTF or a .vrma play. Default: the first, and any others that move different things.
    pub animation: Option<Spanned<Names>>,
    /// When it begins, in seconds.
    #[serde(default)]
    pub start: f64,
    /// How fast it plays; 2 is twice as fast. Default 1.
    pub speed: Option<Positive>,
    #[serde(default)]
    pub r#loop: bool,
    /// Multiplies every value. Default 1.
    pub gain: Option<f64>,
    /// Smooths the values by averaging over this many seconds.
    pub smooth: Option<NonNegative>,
    /// A channel for each column, in order; "" skips one.
    pub columns: Option<Spanned<Vec<Spanned<String>>>>,
    /// `column = "channel"`; "" drops the column.
    #[serde(default)]
    pub rename: Table<Spanned<String>>,
}
