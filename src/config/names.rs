//! A value that is one name or a list of names, as `targets` is.

use std::fmt;

use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::value::SeqAccessDeserializer;
use serde::de::{self, Deserializer, SeqAccess, Visitor};

use super::spanned::{Place, Spanned};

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
        deserializer.deserialize_any(NamesVisitor)
    }
}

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
