//! What a line of `[play]` may say: a number, a wave or keyframes.

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;
use serde::de::{self, Deserializer, SeqAccess, Visitor};

use super::either::Either;
use super::numbers::{Level, Positive};
use crate::curve::{Curve, Ease, EasedKey, Extrapolate, Keys, Random, Wave, Waveform};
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
    /// `[seconds, value]` or `[seconds, value, ease]`, in order of time. A key's ease leads from it to the next.
    keys: Option<Vec<KeySpec>>,
    ease: Option<Ease>,
    extrapolate: Option<Extrapolate>,
}

#[derive(Debug, Clone, Copy)]
struct KeySpec(EasedKey);

impl<'de> Deserialize<'de> for KeySpec {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(KeyVisitor)
    }
}

struct KeyVisitor;
impl<'de> Visitor<'de> for KeyVisitor {
    type Value = KeySpec;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a key: [seconds, value], or [seconds, value, \"ease\"]")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<KeySpec, A::Error> {
        let wrong_length = |length: usize| {
            de::Error::custom(format!(
                "expected [seconds, value], a list of 2 values, found {length}; only an ease such as \"step\" may follow them"
            ))
        };
        let Level(time) = list.next_element()?.ok_or_else(|| wrong_length(0))?;
        let Level(value) = list.next_element()?.ok_or_else(|| wrong_length(1))?;
        let mut others = Vec::new();
        while let Some(item) = list.next_element::<toml::Value>()? {
            others.push(item);
        }
        let ease = match &others[..] {
            [] => None,
            [toml::Value::String(name)] => {
                Some(Ease::deserialize(de::value::StrDeserializer::new(name))?)
            }
            _ => return Err(wrong_length(2 + others.len())),
        };
        Ok(KeySpec(EasedKey { time, value, ease }))
    }
}

impl JsonSchema for KeySpec {
    fn schema_name() -> Cow<'static, str> {
        "Key".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let (level, ease) = (
            generator.subschema_for::<Level>(),
            generator.subschema_for::<Ease>(),
        );
        json_schema!({ "type": "array", "items": { "anyOf": [level, ease] }, "minItems": 2, "maxItems": 3 })
    }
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

    fn keys(&self, written: &[KeySpec]) -> Result<Keys> {
        if self.has_wave_settings() {
            return Err(Error::new(
                "`period`, `min`, `max`, `phase` and `seed` go with a wave, not with `keys`",
            ));
        }
        if written.is_empty() {
            return Err(Error::new("`keys` is empty").help("each key is [seconds, value]"));
        }
        let keys = Vec::from_iter(written.iter().map(|&KeySpec(key)| key));
        check_order(&keys)?;
        let extrapolate = self.extrapolate.unwrap_or_default();
        let curve = Keys::new(Vec::new(), self.ease.unwrap_or_default());
        Ok(curve.extrapolated(extrapolate, extrapolate).through(&keys))
    }

    fn has_wave_settings(&self) -> bool {
        self.period.is_some()
            || self.min.is_some()
            || self.max.is_some()
            || self.phase.is_some()
            || self.seed.is_some()
    }
}

fn check_order(keys: &[EasedKey]) -> Result<()> {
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
