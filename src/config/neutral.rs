//! A track's `neutral`: the ways to say what the performer's face is at rest.

use std::fmt;

use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, Deserializer, MapAccess, SeqAccess, Unexpected, Visitor};

use super::numbers::{Exactly, NonNegative};
use super::spanned::{Spanned, Table};

/// A span of the file's seconds, "auto", or a table of `column = value at rest`.
#[derive(Debug, Clone, JsonSchema)]
#[serde(untagged)]
pub enum NeutralSpec {
    Span(Exactly<NonNegative, 2>),
    #[schemars(extend("type" = "string", "const" = "auto"))]
    Auto,
    Values(Table<Spanned<f64>>),
}

impl<'de> Deserialize<'de> for NeutralSpec {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NeutralVisitor)
    }
}

struct NeutralVisitor;
impl<'de> Visitor<'de> for NeutralVisitor {
    type Value = NeutralSpec;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a span of seconds such as [0, 0.5], \"auto\", or { column = value }")
    }

    fn visit_str<E: de::Error>(self, word: &str) -> Result<NeutralSpec, E> {
        match word {
            "auto" => Ok(NeutralSpec::Auto),
            _ => Err(E::invalid_value(Unexpected::Str(word), &self)),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<NeutralSpec, A::Error> {
        Exactly::deserialize(SeqAccessDeserializer::new(list)).map(NeutralSpec::Span)
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<NeutralSpec, A::Error> {
        Table::deserialize(MapAccessDeserializer::new(table)).map(NeutralSpec::Values)
    }
}
