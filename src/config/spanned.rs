//! Values that carry the file and byte range that they came from, so that a check which runs long
//! after parsing can still point at the line.

use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, Range};
use std::sync::Arc;

use indexmap::IndexMap;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Deserializer};

use crate::error::{Error, Result};
use crate::files::Text;

/// A value and its place. Comparisons ignore the place.
#[derive(Debug, Clone, Default)]
pub struct Spanned<T> {
    pub value: T,
    pub place: Place,
}

/// Some bytes of a scene file.
#[derive(Debug, Clone, Default)]
pub struct Place {
    file: Arc<Text>,
    span: Range<usize>,
}

/// A TOML table whose keys keep their places, in the file's order.
pub type Table<T> = IndexMap<Spanned<String>, T>;

thread_local! {
    /// serde gives `Deserialize` no way to pass context down, so the files are passed here.
    static FILES_BEING_PARSED: RefCell<Vec<Arc<Text>>> = RefCell::default();
}

/// Files that extend each other are parsed as one, with spans that are offsets into their
/// concatenation. This is how many offsets one file takes up.
pub fn stride(file: &Text) -> usize {
    file.content.len() + 1
}

/// Deserializes a value, and marks every [`Spanned`] within it as coming from one of `files`.
pub fn deserialize_from_files<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    files: &[Arc<Text>],
    deserializer: D,
) -> Result<T, D::Error> {
    let outer_files = FILES_BEING_PARSED.replace(files.to_vec());
    let outcome = T::deserialize(deserializer);
    FILES_BEING_PARSED.set(outer_files);
    outcome
}

impl Place {
    /// `span` is a range in the concatenation of `files`. See [`stride`].
    fn among(files: &[Arc<Text>], mut span: Range<usize>) -> Self {
        for file in files {
            if span.start < stride(file) {
                let file = file.clone();
                return Self { file, span };
            }
            span = span.start - stride(file)..span.end - stride(file);
        }
        Self::default()
    }

    /// How many bytes into its file it starts.
    pub fn offset(&self) -> usize {
        self.span.start
    }

    pub fn is_in(&self, file: &Arc<Text>) -> bool {
        Arc::ptr_eq(&self.file, file)
    }
}

impl<T> Spanned<T> {
    /// Points an error at this value, unless it has a place already.
    pub fn locate(&self, error: Error) -> Error {
        self.place.file.place(self.place.span.clone(), error)
    }

    /// A new error that points at this value.
    pub fn error(&self, message: impl fmt::Display) -> Error {
        self.locate(Error::new(message))
    }

    /// Runs a step that can fail on the value, and points any error at it.
    pub fn check<U>(&self, step: impl FnOnce(&T) -> Result<U>) -> Result<U> {
        step(&self.value).map_err(|error| self.locate(error))
    }

    /// Another value in the same place, such as the path that a file's name resolves to.
    pub fn with_value<U>(&self, value: U) -> Spanned<U> {
        Spanned {
            value,
            place: self.place.clone(),
        }
    }
}

impl Spanned<String> {
    /// An error that there is no `what` of this name, with a suggestion from the `known` names.
    pub fn unknown<S: AsRef<str>>(&self, what: &str, known: impl IntoIterator<Item = S>) -> Error {
        self.locate(Error::unknown(what, &self.value, known))
    }
}

/// A value that is in no file.
impl<T> From<T> for Spanned<T> {
    fn from(value: T) -> Self {
        let place = Place::default();
        Self { value, place }
    }
}

impl<T> Deref for Spanned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: fmt::Display> fmt::Display for Spanned<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(formatter)
    }
}

impl<T: PartialEq> PartialEq for Spanned<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq> Eq for Spanned<T> {}

impl<T: Hash> Hash for Spanned<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Spanned<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let spanned = toml::Spanned::<T>::deserialize(deserializer)?;
        let place = FILES_BEING_PARSED.with_borrow(|files| Place::among(files, spanned.span()));
        Ok(Self {
            value: spanned.into_inner(),
            place,
        })
    }
}

/// The schema of a spanned value is that of the value.
impl<T: JsonSchema> JsonSchema for Spanned<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        T::schema_name()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        generator.subschema_for::<T>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(path: &str, content: &str) -> Table<Spanned<u32>> {
        let file = Arc::new(Text::new(path, content));
        deserialize_from_files(&[file], toml::de::Deserializer::parse(content).unwrap()).unwrap()
    }

    #[test]
    fn values_from_two_files_in_one_table_each_point_at_their_own() {
        let mut table = parse("first.toml", "a = 1");
        table.extend(parse("second.toml", "\nb = 2"));
        assert!(table[0].error("x").to_string().contains("first.toml:1:5"));
        assert!(table[1].error("x").to_string().contains("second.toml:2:5"));
    }
}
