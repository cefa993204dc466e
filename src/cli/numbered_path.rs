//! An output's name with a place for a frame's number, such as `frames/%04d.png`.

use std::path::{Path, PathBuf};

pub struct NumberedPath {
    before: String,
    /// The number is padded with zeros to this many digits.
    width: usize,
    after: String,
}

impl NumberedPath {
    /// Uses the last place for a number, if the path has any.
    pub fn parse(path: &Path) -> Option<Self> {
        let text = path.to_str()?;
        let mut percents = text.rmatch_indices('%');
        percents.find_map(|(at, _)| Self::split(&text[..at], &text[at + 1..]))
    }

    /// `%04d` is always a place for a number. So are `%d` and `%4d`, unless they start a word, as
    /// in `100%done`. Any other `%` is text, as in the web's `my%20dog`.
    fn split(before: &str, after_percent: &str) -> Option<Self> {
        let (digits, after) = after_percent.split_once('d')?;
        let starts_a_word = after.starts_with(char::is_alphabetic);
        let width = match digits.as_bytes() {
            [b'0', ..] => digits.parse::<u8>().ok()?,
            [] if !starts_a_word => 0,
            [_] if !starts_a_word => digits.parse().ok()?,
            _ => return None,
        };
        Some(Self {
            before: before.to_owned(),
            width: width.into(),
            after: after.to_owned(),
        })
    }

    pub fn with(&self, number: usize) -> PathBuf {
        let Self {
            before,
            width,
            after,
        } = self;
        format!("{before}{number:0width$}{after}").into()
    }
}
