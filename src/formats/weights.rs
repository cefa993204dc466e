//! `.weights`: one pose, as a number for each target in order. `#` starts a comment.

use std::path::Path;

use crate::error::Result;
use crate::files::{self, Text};

pub fn is_weights_file(path: &Path) -> bool {
    files::extension(path) == "weights"
}

pub fn read(text: &Text) -> Result<Vec<f32>> {
    let mut weights = Vec::new();
    for line in text.content.lines() {
        let before_comment = line.split('#').next().unwrap_or(line);
        for word in before_comment.split_whitespace() {
            // A comma after a number is a separator. One inside it is ambiguous, and `Text::number`
            // refuses it.
            let number = word.trim_end_matches([',', ';']);
            if !number.is_empty() {
                weights.push(text.number(number)?);
            }
        }
    }
    Ok(weights)
}
