//! The sections of input.toml that say what moves.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Either, Exactly, Level, NonNegative, Positive, Spanned, Table};
use crate::curve::{Curve, Ease, Extrapolate, Key, Keys, Random, Wave, Waveform};
use crate::error::{Error, Result};

pub type CurveSpec = Either<Level, CurveTable>;

/// FACS notation such as "1+4+15B", a channel's name, or a table of `channel = value`.
pub type PoseSpec = Either<String, Table<Level>>;

/// A wave, or keyframes.
#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CurveTable {
    wave: Option<Waveform>,
    /// Seconds.
    period: Option<Positive>,
    /// Default 0.
    min: Option<Level>,
    /// Default 1.
    max: Option<Level>,
    /// In periods. Default 0.
    phase: Option<f64>,
    /// For noise. Default 0.
    seed: Option<u64>,
    /// `[seconds, value]`, in order of time.
    keys: Option<Vec<Exactly<Level, 2>>>,
    ease: Option<Ease>,
    extrapolate: Option<Extrapolate>,
}

impl CurveSpec {
    pub fn curve(&self) -> Result<Curve> {
        match self {
            Self::Short(level) => Ok(Curve::Constant(level.0)),
            Self::Long(table) => match (table.wave, &table.keys) {
                (Some(form), None) => table.wave(form).map(Curve::Wave),
                (None, Some(keys)) => table.keys(keys).map(Curve::Keys),
                _ => Err(Error::new("a curve has either `wave` or `keys`")
                    .help("write { wave = \"sine\", period = 2 } or { keys = [[0, 0], [1, 1]] }")),
            },
        }
    }
}

impl CurveTable {
    fn wave(&self, form: Waveform) -> Result<Wave> {
        if self.ease.is_some() || self.extrapolate.is_some() {
            return Err(Error::new(
                "`ease` and `extrapolate` go with `keys`, not with a wave",
            ));
        }
        let period = self.period.ok_or_else(|| {
            Error::new("a wave needs a `period`").help("add `period = 2`, in seconds")
        })?;
        Ok(Wave {
            form,
            period: period.0,
            min: self.min.map_or(0.0, |min| min.0),
            max: self.max.map_or(1.0, |max| max.0),
            phase: self.phase.unwrap_or(0.0),
            random: Random(self.seed.unwrap_or(0)),
        })
    }

    fn keys(&self, written: &[Exactly<Level, 2>]) -> Result<Keys> {
        if self.period.is_some()
            || self.min.or(self.max).is_some()
            || self.phase.is_some()
            || self.seed.is_some()
        {
            return Err(Error::new(
                "`period`, `min`, `max`, `phase` and `seed` go with a wave, not with `keys`",
            ));
        }
        let keys: Vec<_> = written
            .iter()
            .map(|Exactly([time, value])| Key {
                time: time.0,
                value: value.0,
            })
            .collect();
        if keys.is_empty() {
            return Err(Error::new("`keys` is empty").help("each key is [seconds, value]"));
        }
        if let Some([a, b]) = keys.array_windows().find(|[a, b]| b.time < a.time) {
            let error = Error::new(format!(
                "the key at {} s comes after the one at {} s",
                b.time, a.time
            ));
            return Err(error.help("put the keys in order of time; each is [seconds, value]"));
        }
        let extrapolate = self.extrapolate.unwrap_or_default();
        Ok(Keys::new(keys, self.ease.unwrap_or_default()).extrapolated(extrapolate, extrapolate))
    }
}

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
    /// Seconds. Default 1.
    pub hold: Option<NonNegative>,
}

/// A recorded performance, or an .anim. Tracks add to `[play]` and to each other.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct TrackSpec {
    pub file: Spanned<String>,
    /// The rate of a file that has frames but no times. Default 30.
    pub fps: Option<Positive>,
    /// When it begins, in seconds.
    #[serde(default)]
    pub start: f64,
    /// Default 1.
    pub speed: Option<Positive>,
    #[serde(default)]
    pub r#loop: bool,
    /// Multiplies every value. Default 1.
    pub gain: Option<f64>,
    /// Seconds to average over.
    pub smooth: Option<NonNegative>,
    /// A channel for each column, in order; "" skips one.
    pub columns: Option<Spanned<Vec<Spanned<String>>>>,
    /// `column = "channel"`; "" drops the column.
    #[serde(default)]
    pub rename: Table<Spanned<String>>,
}
