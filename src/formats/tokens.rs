//! A tokeniser for the text formats that are made of words and braces, such as `.skel` and `.anim`.
//! A brace may touch its neighbour, `#` starts a comment, and keywords are in any letter case.

use std::fmt::Display;
use std::str::FromStr;

use glam::Vec3;
use itertools::Itertools;

use crate::error::{Error, Result};
use crate::files::Text;
use crate::limits::Limit;

pub struct Tokens<'a> {
    text: &'a Text,
    unread: &'a str,
    /// The token that was read last, which is where errors point.
    last: &'a str,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a Text) -> Self {
        Self {
            text,
            unread: &text.content,
            last: &text.content[..0],
        }
    }

    pub fn last(&self) -> &'a str {
        self.last
    }

    /// A new error that points at the last token.
    pub fn error(&self, message: impl Display) -> Error {
        self.text.error_on(self.last, message)
    }

    /// Points an error at the last token.
    pub fn place(&self, error: Error) -> Error {
        self.text.place_on(self.last, error)
    }

    /// The next token, which stays unread, or `None` at the end of the file.
    pub fn peek(&mut self) -> Option<&'a str> {
        self.skip_spaces_and_comments();
        let ends_a_word = |letter: char| letter.is_whitespace() || letter == '{' || letter == '}';
        let word_length = self.unread.find(ends_a_word).unwrap_or(self.unread.len());
        // A brace ends a word at once, and is a token of one byte.
        self.unread.get(..word_length.max(1))
    }

    fn skip_spaces_and_comments(&mut self) {
        self.unread = self.unread.trim_start();
        while self.unread.starts_with('#') {
            let after_comment = self.unread.trim_start_matches(|letter| letter != '\n');
            self.unread = after_comment.trim_start();
        }
    }

    /// Reads the next token, or returns `None` at the end of the file.
    fn advance(&mut self) -> Option<&'a str> {
        self.last = self.peek()?;
        self.unread = &self.unread[self.last.len()..];
        Some(self.last)
    }

    /// Reads any token. `expected` describes it, should the file end instead.
    pub fn word(&mut self, expected: &str) -> Result<&'a str> {
        self.advance().ok_or_else(|| self.cut_short(expected))
    }

    fn cut_short(&self, expected: &str) -> Error {
        self.error(format!("the file ends here, before {expected}"))
            .help("it may be cut short")
    }

    /// Reads the next token only if it is `token`. Returns whether it was.
    pub fn skip(&mut self, token: &str) -> bool {
        let is_next = matches!(self.peek(), Some(next) if next.eq_ignore_ascii_case(token));
        if is_next {
            self.advance();
        }
        is_next
    }

    /// Passes over the rest of the line that the last token is on.
    pub fn skip_line(&mut self) {
        self.unread = self.unread.trim_start_matches(|letter| letter != '\n');
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        self.choice(&[(token, ())])
    }

    /// Reads one of some keywords, and gives the value that is paired with it.
    pub fn choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<T> {
        let Some(found) = self.advance() else {
            return Err(self.cut_short(&describe(choices)));
        };
        for &(keyword, value) in choices {
            if keyword.eq_ignore_ascii_case(found) {
                return Ok(value);
            }
        }
        Err(self.error(format!("expected {}, found `{found}`", describe(choices))))
    }

    pub fn number<T: FromStr + Into<f64> + Copy>(&mut self) -> Result<T> {
        let word = self.word("a number")?;
        self.text.number(word)
    }

    pub fn vector(&mut self) -> Result<Vec3> {
        Ok(Vec3::new(self.number()?, self.number()?, self.number()?))
    }

    pub fn whole_number(&mut self) -> Result<usize> {
        let word = self.word("a whole number")?;
        word.parse()
            .map_err(|_| self.error(format!("expected a whole number, found `{word}`")))
    }

    /// Reads an index that must be below `count`. `what` names the indexed things in the error.
    pub fn index(&mut self, count: usize, what: &str) -> Result<u32> {
        let index = self.whole_number()?;
        if index >= count {
            return Err(self.error(format!(
                "there is no {what} {index}: there are {count}, counted from 0"
            )));
        }
        Ok(index as u32)
    }

    /// Reads `COUNT { item item ... }`, once the list's keyword has been read. The count may be
    /// wrong, so no memory is reserved from it.
    pub fn list<T>(
        &mut self,
        limit: Limit,
        mut read_item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let keyword = self.last;
        let count = self.whole_number()?;
        limit.check(count).map_err(|error| self.place(error))?;
        self.expect("{")?;
        let mut items = Vec::new();
        while !self.skip("}") {
            if items.len() == count {
                self.word("`}`")?;
                return Err(self.error(format!(
                    "`{keyword}` says that it has {count} entries, but it goes on"
                )));
            }
            items.push(read_item(self)?);
        }
        if items.len() < count {
            return Err(self.error(format!(
                "`{keyword}` says that it has {count} entries, but it ends after {}",
                items.len()
            )));
        }
        Ok(items)
    }

    /// Reads a file's name. That may have spaces in it, so it runs to a word with an extension, or
    /// else to the end of the line.
    pub fn file_name(&mut self) -> Result<&'a str> {
        self.skip_spaces_and_comments();
        let from_name = self.unread;
        loop {
            let has_extension = self.word("a file name")?.contains('.');
            if has_extension || !self.unread.starts_with(' ') {
                break;
            }
        }
        self.last = &from_name[..from_name.len() - self.unread.len()];
        Ok(self.last.trim_matches('"'))
    }

    /// Checks that nothing is left.
    pub fn end(&mut self) -> Result<()> {
        match self.advance() {
            None => Ok(()),
            Some(word) => Err(self.error(format!("expected the end of the file, found `{word}`"))),
        }
    }
}

fn describe<T>(choices: &[(&str, T)]) -> String {
    let mut quoted = choices.iter().map(|(keyword, _)| format!("`{keyword}`"));
    quoted.join(" or ")
}
