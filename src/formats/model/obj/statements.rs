//! Splits the text of an OBJ into statements, and their arguments into words.

use glam::Vec3;

use crate::error::Result;
use crate::files::Text;

/// A line such as `v 1 2 3`. Both fields are slices of the file, so an error can point at them.
#[derive(Clone, Copy)]
pub struct Statement<'a> {
    /// It is empty on a blank line, and starts with `#` on a comment.
    pub keyword: &'a str,
    pub arguments: &'a str,
}

/// Each line of the file. A backslash at the end of a line joins the next one to it, except in
/// a comment.
pub fn statements(content: &str) -> impl Iterator<Item = Statement<'_>> {
    let mut rest = content;
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let line;
        (line, rest) = rest.split_at(statement_length(rest));
        Some(Statement::new(line.trim_ascii()))
    })
}

/// The bytes in the first statement, with its line end.
fn statement_length(content: &str) -> usize {
    let mut length = 0;
    while let Some(newline) = memchr::memchr(b'\n', &content.as_bytes()[length..]) {
        let line = content.as_bytes()[length..][..newline].trim_ascii_end();
        let is_first = length == 0;
        length += newline + 1;
        let is_continued =
            line.ends_with(b"\\") && !(is_first && line.trim_ascii_start().starts_with(b"#"));
        if !is_continued {
            return length;
        }
    }
    content.len()
}

impl<'a> Statement<'a> {
    /// Whether this `g` line starts a group that MakeHuman uses only to fit clothes and joints.
    pub fn starts_helper_geometry(self) -> bool {
        self.arguments.starts_with("helper-") || self.arguments.starts_with("joint-")
    }

    fn new(line: &'a str) -> Self {
        let first_gap = line.bytes().position(|byte| byte <= b' ');
        let (keyword, arguments) = line.split_at(first_gap.unwrap_or(line.len()));
        let arguments = arguments.trim_ascii_start();
        Self { keyword, arguments }
    }

    /// The arguments, up to any comment.
    pub fn words(self) -> impl Iterator<Item = &'a str> {
        self.arguments
            .split_ascii_whitespace()
            .take_while(|word| !word.starts_with('#'))
            .filter(|word| *word != "\\")
    }

    /// The first three numbers.
    pub fn vector(self, text: &Text) -> Result<Vec3> {
        self.three_numbers(text, self.words())
    }

    /// Whether this `v` line has a colour after its position.
    /// A lone fourth number is no colour, but a weight for curves, which polygons ignore.
    pub fn has_color(self) -> bool {
        self.words().nth(5).is_some()
    }

    /// The fourth to sixth numbers.
    pub fn color(self, text: &Text) -> Result<Vec3> {
        self.three_numbers(text, self.words().skip(3))
    }

    fn three_numbers(self, text: &Text, mut words: impl Iterator<Item = &'a str>) -> Result<Vec3> {
        let mut numbers = [0.0; 3];
        for number in &mut numbers {
            let Some(word) = words.next() else {
                return Err(text.error_on(self.arguments, "expected three numbers"));
            };
            *number = text.number(word)?;
        }
        Ok(Vec3::from_array(numbers))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_backslash_joins_one_line_and_none_to_a_comment() {
        let content = "f 1 \\\r\n2 3 \\\n\nv 1 2 3\n# c:\\\nvn 0 0 1";
        let keywords: Vec<&str> = statements(content).map(|line| line.keyword).collect();
        assert_eq!(keywords, ["f", "v", "#", "vn"]);
    }
}
