//! Numbers, and short lists of them, that are validated while they are deserialized, so that the
//! parser adds the line number to any error.

use std::borrow::Cow;
use std::fmt;
use std::ops::RangeBounds;

use glam::Vec3;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;
use serde::de::{self, Deserializer, Unexpected, Visitor};

use crate::facs;

/// Rounds a number that goes into a scene file. Three decimals are more precise than anyone can see.
pub fn to_thousandths(value: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (value * 1000.0).round() / 1000.0 + 0.0
}

/// A channel's value: a number, or a FACS intensity from "A" to "E".
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Level(pub f64);

impl<'de> Deserialize<'de> for Level {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(LevelVisitor)
    }
}

struct LevelVisitor;
impl Visitor<'_> for LevelVisitor {
    type Value = Level;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a number without quotes, or an intensity from \"A\" to \"E\"")
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Level, E> {
        Ok(Level(value as f64))
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Level, E> {
        Ok(Level(value))
    }

    fn visit_str<E: de::Error>(self, letter: &str) -> Result<Level, E> {
        match facs::intensity(letter) {
            // Widening an f32 leaves digits that would show when the window writes the key again.
            Some(value) => Ok(Level(to_thousandths(value.into()))),
            None => Err(E::invalid_value(Unexpected::Str(letter), &self)),
        }
    }
}

impl JsonSchema for Level {
    fn schema_name() -> Cow<'static, str> {
        "Level".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "anyOf": [{ "type": "number" }, { "enum": ["A", "B", "C", "D", "E"] }] })
    }
}

/// A list of exactly `N` values. (A plain array would drop the extra ones in silence.)
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Exactly<T, const N: usize>(pub [T; N]);

pub type Triple = Exactly<f32, 3>;

impl Triple {
    pub fn vec3(self) -> Vec3 {
        self.0.into()
    }
}

impl<'de, T: Deserialize<'de>, const N: usize> Deserialize<'de> for Exactly<T, N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let list = Vec::deserialize(deserializer)?;
        let length = list.len();
        match list.try_into() {
            Ok(array) => Ok(Self(array)),
            Err(_) => Err(wrong_value(&format!("a list of {N} values"), length)),
        }
    }
}

impl<T: JsonSchema, const N: usize> JsonSchema for Exactly<T, N> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        format!("{N}_of_{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let items = generator.subschema_for::<T>();
        json_schema!({ "type": "array", "items": items, "minItems": N, "maxItems": N })
    }
}

/// Far enough from 0 to divide by.
const MIN_POSITIVE: f64 = 1e-12;

#[derive(Debug, Clone, Copy, PartialEq, JsonSchema)]
#[schemars(inline)]
pub struct Positive(pub f64);

impl<'de> Deserialize<'de> for Positive {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        within(deserializer, MIN_POSITIVE.., "a number above 0").map(Self)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, JsonSchema)]
#[schemars(inline)]
pub struct NonNegative(pub f64);

impl<'de> Deserialize<'de> for NonNegative {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        within(deserializer, 0.0.., "a number that is not negative").map(Self)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, JsonSchema)]
#[schemars(inline)]
pub struct Fraction(pub f32);

impl<'de> Deserialize<'de> for Fraction {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        within(deserializer, 0.0..=1.0, "a number from 0 to 1").map(Self)
    }
}

/// Red, green and blue from 0 to 1, in sRGB as a colour picker gives them.
pub type Color = Exactly<Fraction, 3>;

impl Color {
    pub fn vec3(self) -> Vec3 {
        self.0.map(|part| part.0).into()
    }
}

impl Exactly<NonNegative, 3> {
    pub fn vec3(self) -> Vec3 {
        self.0.map(|NonNegative(part)| part as f32).into()
    }
}

fn within<'de, D: Deserializer<'de>, T: Deserialize<'de> + PartialOrd + fmt::Display>(
    deserializer: D,
    range: impl RangeBounds<T>,
    expected: &str,
) -> Result<T, D::Error> {
    let value = T::deserialize(deserializer)?;
    if !range.contains(&value) {
        return Err(wrong_value(expected, value));
    }
    Ok(value)
}

fn wrong_value<E: de::Error>(expected: &str, found: impl fmt::Display) -> E {
    E::custom(format!("expected {expected}, found {found}"))
}
