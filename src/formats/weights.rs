//! `.weights`: one pose, as a number for each target in order.

use std::path::Path;

use crate::error::Result;
use crate::files::{self, Text};

pub fn has_its_extension(path: &Path) -> bool {
    files::extension(path) == "weights"
}

pub fn read(text: &Text) -> Result<Vec<f32>> {
    let lines = text
        .content
        .lines()
        .map(|line| line.split('#').next().unwrap_or(line));
    // A comma inside a word is a decimal comma or a separator: `number` refuses to guess.
    let words = lines
        .flat_map(str::split_whitespace)
        .map(|word| word.trim_end_matches([',', ';']));
    words
        .filter(|word| !word.is_empty())
        .map(|word| text.number(word))
        .collect()
}
