//! Parses the numbers that flags take. clap puts the flag's name in front of any error.

use crate::{facs, limits};

pub fn parse_number(text: &str) -> Result<f64, String> {
    match text.trim().parse::<f64>() {
        Ok(number) if limits::is_usable(number) => Ok(number),
        _ => Err(format!("`{text}` is not a finite number, such as 0.5")),
    }
}

/// A channel's value: a number, or a FACS intensity from A to E.
pub fn parse_level(text: &str) -> Result<f32, String> {
    match facs::intensity(text) {
        Some(level) => Ok(level),
        None => Ok(parse_number(text)? as f32),
    }
}
