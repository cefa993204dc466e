//! Names and numbers as they are written into the cells of a CSV file.

/// Anything smaller is what rounding leaves of a zero.
const SMALLEST_NUMBER: f32 = 1e-9;

/// A name, escaped so that a spreadsheet will not take it for a formula.
pub fn as_text(name: &str) -> String {
    if name.starts_with(['=', '+', '-', '@', '\t', '\r']) {
        format!("'{name}")
    } else {
        name.to_owned()
    }
}

/// A channel's value.
pub fn as_number(value: f32) -> String {
    if value.abs() < SMALLEST_NUMBER {
        "0".to_owned()
    } else {
        value.to_string()
    }
}
