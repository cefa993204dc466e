//! Outside formats, one to a file: bytes in, plain data out.

pub mod course;
pub mod gif;
pub mod gltf;
pub mod live;
pub mod model;
pub mod mtl;
pub mod obj;
pub mod picture;
pub mod take;
pub mod video;
pub mod weights;

use crate::error::{Error, Result};
use crate::files::Text;

/// Places any error on its line, and names its path within the JSON.
fn parse_json<T: serde::de::DeserializeOwned>(text: &Text) -> Result<T> {
    serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(&text.content))
        .map_err(|cause| {
            let (line, column) = (cause.inner().line(), cause.inner().column());
            let start = text
                .content
                .split_inclusive('\n')
                .take(line.saturating_sub(1))
                .map(str::len)
                .sum::<usize>()
                + column.saturating_sub(1);
            text.place(start..start + 1, Error::new(cause))
        })
}

/// A name as a CSV cell that a spreadsheet will not take for a formula.
pub fn as_text(name: &str) -> String {
    if name.starts_with(['=', '+', '-', '@', '\t', '\r']) {
        format!("'{name}")
    } else {
        name.to_owned()
    }
}

/// A channel's value as a CSV cell. What rounding leaves of a zero is written as 0.
pub fn as_number(value: f32) -> String {
    if value.abs() < 1e-9 {
        "0".to_owned()
    } else {
        value.to_string()
    }
}
