//! Parses JSON for the formats that are built on it.

use serde::de::DeserializeOwned;

use crate::error::{Error, Result};
use crate::files::Text;

/// An error points at its line, and names its path within the JSON.
pub fn parse_json<T: DeserializeOwned>(text: &Text) -> Result<T> {
    let mut deserializer = serde_json::Deserializer::from_str(&text.content);
    serde_path_to_error::deserialize(&mut deserializer).map_err(|cause| {
        let offset = byte_offset(&text.content, cause.inner());
        text.place(offset..offset + 1, Error::new(cause))
    })
}

/// serde_json counts lines and columns from 1.
fn byte_offset(content: &str, error: &serde_json::Error) -> usize {
    let lengths = content.split_inclusive('\n').map(str::len);
    let line_start: usize = lengths.take(error.line().saturating_sub(1)).sum();
    line_start + error.column().saturating_sub(1)
}
