//! The line of a file that an error quotes, with the mistake underlined.

use std::ops::Range;

/// Bytes quoted on each side of a mistake. A minified file is one very long line.
const QUOTED_BYTES: usize = 120;

#[derive(Debug, Clone, PartialEq)]
pub struct Excerpt {
    /// Lines are counted from 1.
    pub line_number: usize,
    pub text: String,
    /// The bytes of `text` that hold the mistake.
    pub underlined: Range<usize>,
}

impl Excerpt {
    /// Quotes the line on which `span` starts. The span need not lie within `content`, or on the
    /// boundaries of its characters.
    pub fn new(content: &str, span: Range<usize>) -> Self {
        let mistake_start = content.floor_char_boundary(span.start);
        let (before, after) = content.split_at(mistake_start);
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = mistake_start + after.find(['\n', '\r']).unwrap_or(after.len());

        let earliest = mistake_start.saturating_sub(QUOTED_BYTES);
        let latest = mistake_start + QUOTED_BYTES;
        let quote_start = content.floor_char_boundary(line_start.max(earliest));
        let quote_end = content.floor_char_boundary(line_end.min(latest));
        let mistake_end = content.floor_char_boundary(span.end.clamp(mistake_start, quote_end));
        Self {
            line_number: before.matches('\n').count() + 1,
            text: content[quote_start..quote_end].to_owned(),
            underlined: mistake_start - quote_start..mistake_end - quote_start,
        }
    }
}
