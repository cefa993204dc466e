//! The sections of input.toml that make a performance: `[sequence]` and `[[track]]`.

use schemars::JsonSchema;
use serde::Deserialize;

use super::either::Either;
use super::names::Names;
use super::neutral::NeutralSpec;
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
#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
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
    /// Where the part that plays begins, in the file's own seconds. It plays at `start`. Default 0.
    pub from: Option<Spanned<NonNegative>>,
    /// Where the part that plays ends, in the file's own seconds. Default: the file's end.
    pub to: Option<Spanned<NonNegative>>,
    /// Seconds to come in and to go out, and to blend across a loop's seam. Default 0.
    pub fade: Option<Spanned<NonNegative>>,
    /// Whether its first and last values stay before and after it. Default: true, unless it has `from`, `to` or `fade`.
    pub hold: Option<bool>,
    /// The regions, action units or channels that it may drive. The regions are brows, eyes, gaze, nose, cheeks, mouth and head.
    pub only: Option<Spanned<Names>>,
    /// The regions, action units or channels that it may not drive.
    pub except: Option<Spanned<Names>>,
    /// A muted track drives nothing and is silent.
    #[serde(default)]
    pub mute: bool,
    /// The performer's face at rest, which becomes 0: a span of the file's seconds, "auto", or `column = value`.
    pub neutral: Option<Spanned<NeutralSpec>>,
    /// `name = factor`, for single columns, channels or regions. A weight stays within 0 to 1.
    #[serde(default)]
    pub gains: Table<Spanned<NonNegative>>,
    /// For speech: how widely the mouth moves. The lips still shut. Default 1.
    pub articulation: Option<Spanned<NonNegative>>,
}

impl TrackSpec {
    /// What `hold` is when it is left out: a track holds unless it is trimmed or faded.
    pub fn holds_by_default(&self) -> bool {
        self.from.is_none() && self.to.is_none() && self.fade.is_none()
    }
}
