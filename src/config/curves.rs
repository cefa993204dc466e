//! What a line of `[play]` may say: a number, a wave or keyframes.

use schemars::JsonSchema;
use serde::Deserialize;

use super::either::Either;
use super::numbers::{Exactly, Level, Positive};
use crate::curve::{Curve, Ease, Extrapolate, Key, Keys, Random, Wave, Waveform};
use crate::error::{Error, Result};

pub type CurveSpec = Either<Level, CurveTable>;

/// A wave, or keyframes.
#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CurveTable {
    wave: Option<Waveform>,
    /// The seconds that one cycle of the wave takes.
    period: Option<Positive>,
    /// The wave's lowest value. Default 0.
    min: Option<Level>,
    /// The wave's highest value. Default 1.
    max: Option<Level>,
    /// How far into its cycle the wave starts, from 0 to 1. Default 0.
    phase: Option<f64>,
    /// Chooses one of many noise waves. Default 0.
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
            Self::Long(table) => table.curve(),
        }
    }
}

impl CurveTable {
    fn curve(&self) -> Result<Curve> {
        match (self.wave, &self.keys) {
            (Some(form), None) => Ok(Curve::Wave(self.wave(form)?)),
            (None, Some(keys)) => Ok(Curve::Keys(self.keys(keys)?)),
            _ => {
                let help = "write { wave = \"sine\", period = 2 } or { keys = [[0, 0], [1, 1]] }";
                Err(Error::new("a curve has either `wave` or `keys`").help(help))
            }
        }
    }

    fn wave(&self, form: Waveform) -> Result<Wave> {
        if self.ease.is_some() || self.extrapolate.is_some() {
            return Err(Error::new(
                "`ease` and `extrapolate` go with `keys`, not with a wave",
            ));
        }
        let Some(Positive(period)) = self.period else {
            return Err(Error::new("a wave needs a `period`").help("add `period = 2`, in seconds"));
        };
        Ok(Wave {
            form,
            period,
            min: self.min.map_or(0.0, |min| min.0),
            max: self.max.map_or(1.0, |max| max.0),
            phase: self.phase.unwrap_or(0.0),
            random: Random(self.seed.unwrap_or(0)),
        })
    }

    fn keys(&self, pairs: &[Exactly<Level, 2>]) -> Result<Keys> {
        if self.has_wave_settings() {
            return Err(Error::new(
                "`period`, `min`, `max`, `phase` and `seed` go with a wave, not with `keys`",
            ));
        }
        if pairs.is_empty() {
            return Err(Error::new("`keys` is empty").help("each key is [seconds, value]"));
        }
        let key_of =
            |&Exactly([Level(time), Level(value)]): &Exactly<Level, 2>| Key { time, value };
        let keys: Vec<Key> = pairs.iter().map(key_of).collect();
        check_order(&keys)?;
        let extrapolate = self.extrapolate.unwrap_or_default();
        Ok(Keys::new(keys, self.ease.unwrap_or_default()).extrapolated(extrapolate, extrapolate))
    }

    fn has_wave_settings(&self) -> bool {
        self.period.is_some()
            || self.min.is_some()
            || self.max.is_some()
            || self.phase.is_some()
            || self.seed.is_some()
    }
}

fn check_order(keys: &[Key]) -> Result<()> {
    for [previous, key] in keys.array_windows() {
        if key.time < previous.time {
            let error = Error::new(format!(
                "the key at {} s comes after the one at {} s",
                key.time, previous.time
            ));
            return Err(error.help("put the keys in order of time; each is [seconds, value]"));
        }
    }
    Ok(())
}
