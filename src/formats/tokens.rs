//! Words and braces, wherever the lines break. A brace may touch its neighbour, and `#` starts a comment.

use glam::Vec3;

use crate::error::{Error, Result};
use crate::files::Text;
use crate::limits::Limit;

pub struct Tokens<'a> {
    text: &'a Text,
    rest: &'a str,
    last: &'a str,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a Text) -> Self {
        Self {
            text,
            rest: &text.content,
            last: &text.content[..0],
        }
    }

    pub fn peek(&mut self) -> Option<&'a str> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.trim_start_matches(|c| c != '\n').trim_start();
        }
        let end = self
            .rest
            .find(|c: char| c.is_whitespace() || matches!(c, '{' | '}'))
            .unwrap_or(self.rest.len());
        self.rest.get(..end.max(1))
    }

    pub fn word(&mut self, expected: &str) -> Result<&'a str> {
        self.last = self.peek().ok_or_else(|| {
            self.error(format!("the file ends here, before {expected}"))
                .help("it may be cut short")
        })?;
        self.rest = &self.rest[self.last.len()..];
        Ok(self.last)
    }

    /// The last token read.
    pub fn last(&self) -> &'a str {
        self.last
    }

    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        self.text.error_on(self.last, message)
    }

    pub fn place(&self, error: Error) -> Error {
        self.text.place_on(self.last, error)
    }

    /// Reads the next token only if it is this one.
    pub fn takes(&mut self, token: &str) -> bool {
        self.peek()
            .is_some_and(|next| next.eq_ignore_ascii_case(token))
            && self.word(token).is_ok()
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        self.choice(&[(token, ())])
    }

    /// One of some keywords, in any letter case.
    pub fn choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<T> {
        let listed = || {
            choices
                .iter()
                .map(|(word, _)| format!("`{word}`"))
                .collect::<Vec<_>>()
                .join(" or ")
        };
        let found = self.peek().and_then(|next| {
            choices
                .iter()
                .find(|(word, _)| word.eq_ignore_ascii_case(next))
        });
        let word = self.word(&if found.is_some() {
            String::new()
        } else {
            listed()
        })?;
        found
            .map(|&(_, value)| value)
            .ok_or_else(|| self.error(format!("expected {}, found `{word}`", listed())))
    }

    pub fn number<T: std::str::FromStr + Into<f64> + Copy>(&mut self) -> Result<T> {
        let word = self.word("a number")?;
        self.text.number(word)
    }

    pub fn vector(&mut self) -> Result<Vec3> {
        Ok(Vec3::new(self.number()?, self.number()?, self.number()?))
    }

    pub fn whole(&mut self) -> Result<usize> {
        let word = self.word("a whole number")?;
        word.parse()
            .map_err(|_| self.error(format!("expected a whole number, found `{word}`")))
    }

    /// A number, from 0, of one of `count` things.
    pub fn index(&mut self, count: usize, what: &str) -> Result<u32> {
        let index = self.whole()?;
        if index >= count {
            return Err(self.error(format!(
                "there is no {what} {index}: there are {count}, counted from 0"
            )));
        }
        Ok(index as u32)
    }

    /// `N { item ... }`, after its keyword. Nothing is allocated on the count's word alone.
    pub fn list<T>(
        &mut self,
        limit: Limit,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let keyword = self.last;
        let count = self
            .whole()
            .and_then(|count| limit.check(count))
            .map_err(|error| self.place(error))?;
        self.expect("{")?;
        let mut items = Vec::new();
        while !self.takes("}") {
            if items.len() == count {
                self.word("`}`")?;
                return Err(self.error(format!(
                    "`{keyword}` says that it has {count} entries, but it goes on"
                )));
            }
            items.push(item(self)?);
        }
        if items.len() < count {
            return Err(self.error(format!(
                "`{keyword}` says that it has {count} entries, but it ends after {}",
                items.len()
            )));
        }
        Ok(items)
    }

    /// A file's name, which may have spaces in it: words up to one with an extension.
    pub fn file_name(&mut self) -> Result<&'a str> {
        self.peek();
        let start = self.rest;
        while !self.word("a file name")?.contains('.') && self.rest.starts_with(' ') {}
        self.last = &start[..start.len() - self.rest.len()];
        Ok(self.last.trim_matches('"'))
    }

    pub fn end(&mut self) -> Result<()> {
        self.word("the end").map_or(Ok(()), |word| {
            Err(self.error(format!("expected the end of the file, found `{word}`")))
        })
    }
}
