//! The text of a take in JSON, whose values stay unparsed until a reader asks for them. An error can
//! then point at any value, and a long take is never held as one tree.

use std::borrow::Cow;
use std::fmt::Display;

use indexmap::IndexMap;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::sheet::normalise_name;
use crate::error::{Error, Result};
use crate::files::Text;
use crate::formats::json::{located_error, parse_in_place_of};
use crate::limits;

pub type RawObject<'a> = IndexMap<String, &'a RawValue>;

/// Python writes `NaN` for a lost value, though JSON has no such word. This stands in for it, and
/// has the same length, so that every value stays at its place in the file.
const LOST_VALUE: &str = "[ ]";

pub struct JsonText<'a> {
    pub text: &'a Text,
    /// The content with each NaN replaced.
    mended: Cow<'a, str>,
}

/// Whether a text is meant as JSON, even if a comment or some prose stands before it. A table may
/// start with a bracket too, as in `[time],[jawOpen]`.
pub fn is_json(text: &Text) -> bool {
    const MAX_OPENING_LINES: usize = 50;
    let starts_json = |rest: &str| match rest.strip_prefix('[').map(str::trim_start) {
        Some(in_list) => in_list.starts_with(['{', '[', ']']) || in_list.starts_with("\"{"),
        None => rest.starts_with('{'),
    };
    let content = text.content.trim();
    if starts_json(content) || content.starts_with("/*") && content.ends_with(['}', ']']) {
        return true;
    }
    let line_ends = content.match_indices('\n').take(MAX_OPENING_LINES);
    let mut splits = line_ends.map(|(at, _)| content.split_at(at));
    splits.any(|(before, rest)| {
        let is_set_off = before.contains("```") || before.starts_with("//");
        starts_json(rest.trim_start()) && (is_set_off || content.ends_with(['}', ']']))
    })
}

impl<'a> JsonText<'a> {
    /// Checks the take's size, in one quick pass that also finds the NaNs.
    pub fn new(text: &'a Text) -> Result<Self> {
        let bytes = text.content.as_bytes();
        let mut mended = Cow::from(&text.content);
        let mut size = Size::default();
        let mut at = 0;
        while let Some(&byte) = bytes.get(at) {
            match byte {
                b'"' => at = end_of_string(bytes, at),
                b'n' | b'N' if starts_with_nan(&bytes[at..]) => {
                    let sign = usize::from(bytes[..at].ends_with(b"-"));
                    let stand_in = format!("{LOST_VALUE:0$}", LOST_VALUE.len() + sign);
                    let word = at - sign..at + LOST_VALUE.len();
                    at = word.end - 1;
                    mended.to_mut().replace_range(word, &stand_in);
                }
                _ => size.add(byte)?,
            }
            at += 1;
        }
        Ok(Self { text, mended })
    }

    /// The file's one value, or its many, as when each line has one.
    pub fn values(&self) -> Result<Vec<&RawValue>> {
        let stream = serde_json::Deserializer::from_str(&self.mended).into_iter();
        let values = stream.collect::<Result<_, _>>();
        values.map_err(|cause| located_error(self.text, &cause, Error::new(&cause)))
    }

    /// Reads the file's first value.
    pub fn parse<'b, T: Deserialize<'b>>(&'b self) -> Result<T> {
        parse_in_place_of(self.text, &self.mended)
    }

    /// The byte at which a value starts in the file.
    pub fn offset_of(&self, value: &RawValue) -> usize {
        value.get().as_ptr().addr() - self.mended.as_ptr().addr()
    }

    /// A value as it is written in the file.
    pub fn place_of(&self, value: &RawValue) -> &'a str {
        &self.text.content[self.offset_of(value)..][..value.get().len()]
    }

    pub fn error_on(&self, value: &RawValue, message: impl Display) -> Error {
        self.text.error_on(self.place_of(value), message)
    }

    /// Reads a number, which may be in quotes. Returns `None` for an empty value.
    pub fn number(&self, value: &RawValue) -> Result<Option<f64>> {
        if is_empty(value) {
            return Ok(None);
        }
        let written = self.place_of(value).trim_matches(['"', ' ']);
        match written.parse() {
            Ok(number) if f64::is_finite(number) => Ok(Some(number)),
            _ => Err(self.error_on(value, format!("expected a number, found `{written:.40}`"))),
        }
    }
}

/// Whether a value is `null`, a NaN or an empty string.
pub fn is_empty(value: &RawValue) -> bool {
    ["null", LOST_VALUE, "\"\""].contains(&value.get())
}

pub fn as_object(value: &RawValue) -> Option<RawObject<'_>> {
    serde_json::from_str(value.get()).ok()
}

pub fn as_list(value: &RawValue) -> Option<Vec<&RawValue>> {
    serde_json::from_str(value.get()).ok()
}

/// The value of the first key that has this normalised name.
pub fn field<'a>(object: &RawObject<'a>, name: &str) -> Option<&'a RawValue> {
    let (_, value) = object.iter().find(|(key, _)| normalise_name(key) == name)?;
    Some(value)
}

fn starts_with_nan(bytes: &[u8]) -> bool {
    matches!(bytes, [_, b'a' | b'A', b'n' | b'N', ..])
}

/// The index of the quote that ends the string which starts at `start`.
fn end_of_string(bytes: &[u8], start: usize) -> usize {
    let mut at = start + 1;
    while bytes.get(at).is_some_and(|&byte| byte != b'"') {
        at += 1 + usize::from(bytes[at] == b'\\');
    }
    at
}

/// Counts a take's rows and cells by its punctuation.
#[derive(Default)]
struct Size {
    /// For each list or object that is open, the commas in it so far.
    open: Vec<usize>,
    outermost_count: usize,
    comma_count: usize,
}

impl Size {
    fn add(&mut self, byte: u8) -> Result<()> {
        match byte {
            b'[' | b'{' => {
                if self.open.is_empty() {
                    self.outermost_count = limits::KEYS.check(self.outermost_count + 1)?;
                }
                self.open.push(0);
                limits::NESTING.check(self.open.len())?;
            }
            b']' | b'}' => {
                self.open.pop();
            }
            b',' => {
                self.comma_count += 1;
                limits::CELLS.check(self.comma_count + self.outermost_count)?;
                if let Some(commas) = self.open.last_mut() {
                    *commas += 1;
                    limits::KEYS.check(*commas + 1)?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}
