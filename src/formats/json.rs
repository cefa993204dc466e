//! Parses JSON for the formats that are built on it.

use serde::Deserialize;

use crate::error::{Error, Result};
use crate::files::Text;

/// What people paste in with their JSON, and what to call it.
const STRAY_MARKS: [(&str, &str); 4] = [
    ("```", "a Markdown code fence"),
    ("//", "a comment"),
    ("/*", "a comment"),
    ("#", "a comment"),
];

/// An error points at its line, and names its path within the JSON.
pub fn parse_json<'a, T: Deserialize<'a>>(text: &'a Text) -> Result<T> {
    parse_in_place_of(text, &text.content)
}

/// Parses a mended copy of `text`, whose bytes lie where the original's do. An error quotes `text`.
pub fn parse_in_place_of<'a, T: Deserialize<'a>>(text: &Text, mended: &'a str) -> Result<T> {
    let mut deserializer = serde_json::Deserializer::from_str(mended);
    serde_path_to_error::deserialize(&mut deserializer)
        .map_err(|cause| located_error(text, cause.inner(), Error::new(&cause)))
}

/// Points `error` at the place of the parser's `cause`, unless there is more to say about that place.
pub fn located_error(text: &Text, cause: &serde_json::Error, error: Error) -> Error {
    let offset = byte_offset(&text.content, cause);
    let rest = text.content.get(offset..).unwrap_or_default();
    for (mark, what) in STRAY_MARKS {
        if cause.is_syntax() && rest.starts_with(mark) {
            let error = Error::new(format!("this is {what}, which JSON does not allow"));
            return text.place_on(rest, error.help("delete it"));
        }
    }
    let before = text.content.get(..offset).unwrap_or_default().trim_end();
    if cause.is_syntax() && rest.starts_with([']', '}']) && before.ends_with(',') {
        let error = Error::new("JSON allows no comma after the last item").help("delete it");
        return text.place(before.len() - 1..before.len(), error);
    }
    text.place(offset..offset + 1, error)
}

/// serde_json counts lines and columns from 1.
fn byte_offset(content: &str, error: &serde_json::Error) -> usize {
    let lengths = content.split_inclusive('\n').map(str::len);
    let line_start: usize = lengths.take(error.line().saturating_sub(1)).sum();
    line_start + error.column().saturating_sub(1)
}
