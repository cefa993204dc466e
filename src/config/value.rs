//! The kinds of value that input.toml is made of.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, Deserializer, IntoDeserializer, MapAccess, SeqAccess, Unexpected, Visitor};

use super::spanned::{Place, Spanned};
use crate::facs;

/// A value with a short form, and a long one that is a table.
/// Unlike serde's untagged enums, this keeps the places and messages of errors inside the table.
#[derive(Debug, Clone, JsonSchema)]
#[serde(untagged)]
#[schemars(inline, description = "")]
pub enum Either<Short, Long> {
    Short(Short),
    Long(Long),
}

impl<'de, Short: Deserialize<'de>, Long: Deserialize<'de>> Deserialize<'de>
    for Either<Short, Long>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(EitherVisitor(PhantomData))
    }
}

struct EitherVisitor<Short, Long>(PhantomData<(Short, Long)>);

impl<'de, Short: Deserialize<'de>, Long: Deserialize<'de>> Visitor<'de>
    for EitherVisitor<Short, Long>
{
    type Value = Either<Short, Long>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a value or a table")
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<Self::Value, E> {
        Short::deserialize(value.into_deserializer()).map(Either::Short)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Self::Value, E> {
        Short::deserialize(value.into_deserializer()).map(Either::Short)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Self::Value, E> {
        Short::deserialize(value.into_deserializer()).map(Either::Short)
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<Self::Value, E> {
        Short::deserialize(value.into_deserializer()).map(Either::Short)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        Short::deserialize(SeqAccessDeserializer::new(list)).map(Either::Short)
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<Self::Value, A::Error> {
        Long::deserialize(MapAccessDeserializer::new(table)).map(Either::Long)
    }
}

/// One name, or a list of them.
#[derive(Debug, Clone, JsonSchema)]
#[serde(untagged)]
pub enum Names {
    One(String),
    Many(Vec<Spanned<String>>),
}

impl Names {
    /// Each name with its place. `whole` is the place of this value.
    pub fn items(&self, whole: &Place) -> Vec<Spanned<String>> {
        match self {
            Self::One(name) => vec![Spanned {
                value: name.clone(),
                place: whole.clone(),
            }],
            Self::Many(names) => names.clone(),
        }
    }
}

impl Spanned<Names> {
    /// Each name with its place.
    pub fn names(&self) -> Vec<Spanned<String>> {
        self.value.items(&self.place)
    }
}

impl<'de> Deserialize<'de> for Names {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct NamesVisitor;
        impl<'de> Visitor<'de> for NamesVisitor {
            type Value = Names;

            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("a name in quotes, or a list of them")
            }

            fn visit_str<E: de::Error>(self, name: &str) -> Result<Names, E> {
                Ok(Names::One(name.to_owned()))
            }

            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Names, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(list)).map(Names::Many)
            }
        }
        deserializer.deserialize_any(NamesVisitor)
    }
}

/// A channel's value: a number, or a FACS intensity from "A" to "E".
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Level(pub f64);

impl<'de> Deserialize<'de> for Level {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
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
                let level = facs::intensity(letter).map(|value| Level(value.into()));
                level.ok_or_else(|| E::invalid_value(Unexpected::Str(letter), &self))
            }
        }
        deserializer.deserialize_any(LevelVisitor)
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
    pub fn vec3(self) -> glam::Vec3 {
        self.0.into()
    }
}

impl<'de, T: Deserialize<'de>, const N: usize> Deserialize<'de> for Exactly<T, N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let wrong_length = |list: Vec<T>| {
            de::Error::custom(format!(
                "expected a list of {N} values, found {}",
                list.len()
            ))
        };
        Vec::deserialize(deserializer)?
            .try_into()
            .map(Self)
            .map_err(wrong_length)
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
        json_schema!({ "type": "array", "items": generator.subschema_for::<T>(), "minItems": N, "maxItems": N })
    }
}

/// Declares a number that is checked as it is read, so that the error carries its line.
macro_rules! checked_number {
    ($(#[$doc:meta])* $name:ident($type:ty), $expected:literal, $holds:expr) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, JsonSchema)]
        #[schemars(inline)]
        pub struct $name(pub $type);

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let value = <$type>::deserialize(deserializer)?;
                if $holds(value) { Ok(Self(value)) } else { Err(de::Error::custom(format!("expected {}, found {value}", $expected))) }
            }
        }
    };
}

checked_number!(Positive(f64), "a number above 0", |value| value >= 1e-12);
checked_number!(
    NonNegative(f64),
    "a number that is not negative",
    |value| value >= 0.0
);
checked_number!(Fraction(f32), "a number from 0 to 1", |value| (0.0..=1.0)
    .contains(&value));

/// Red, green and blue from 0 to 1, in sRGB as a colour picker gives them.
pub type Color = Exactly<Fraction, 3>;

impl Color {
    pub fn vec3(self) -> glam::Vec3 {
        self.0.map(|part| part.0).into()
    }
}

impl Exactly<NonNegative, 3> {
    pub fn vec3(self) -> glam::Vec3 {
        self.0.map(|NonNegative(part)| part as f32).into()
    }
}
