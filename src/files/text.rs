//! A text file in memory, which can point an error at one of its own lines.
//!
//! Parsers work on slices of the content. A slice's address gives its offset, so they need not
//! count lines: they pass the offending slice to [`Text::error_on`].

use std::fmt::Display;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::encoding::{self, Decoded, Encoding};
use crate::error::{Error, Result};
use crate::limits;

#[derive(Debug, Clone, Default)]
pub struct Text {
    pub path: PathBuf,
    pub content: String,
    encoding: Encoding,
    /// Whether the file's lines end with a carriage return alone. In `content` they end with LF.
    has_old_mac_line_ends: bool,
}

impl Text {
    pub fn new(path: impl Into<PathBuf>, content: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            content: content.into(),
            ..Self::default()
        }
    }

    pub fn decode(path: &Path, bytes: Vec<u8>) -> Result<Self> {
        let Decoded {
            mut content,
            encoding,
        } = encoding::decode(bytes);
        // DOS tools end a file with Ctrl-Z, and some exporters with NULs.
        content.truncate(content.trim_end_matches(['\x1a', '\0']).len());
        if memchr::memchr(0, content.as_bytes()).is_some() {
            let error = Error::new("this is not a text file").in_file(path);
            return Err(error.help("save it as plain text in UTF-8"));
        }
        // Old Macs end lines with a carriage return alone.
        let has_old_mac_line_ends = !content.contains('\n') && content.contains('\r');
        if has_old_mac_line_ends {
            content = content.replace('\r', "\n");
        }
        Ok(Self {
            path: path.to_owned(),
            content,
            encoding,
            has_old_mac_line_ends,
        })
    }

    /// Encodes new content with this file's encoding and line ends.
    pub fn encode(&self, new_content: &str) -> Vec<u8> {
        let mut new_content = new_content.replace("\r\n", "\n");
        if self.has_old_mac_line_ends {
            new_content = new_content.replace('\n', "\r");
        } else if self.content.contains("\r\n") {
            new_content = new_content.replace('\n', "\r\n");
        }
        self.encoding.encode(new_content)
    }

    /// Points an error at some bytes of the content.
    pub fn place(&self, span: Range<usize>, error: Error) -> Error {
        let is_ascii = self.content.get(span.clone()).is_some_and(str::is_ascii);
        let error = error.at(&self.path, &self.content, span);
        if self.encoding.is_a_guess() && !is_ascii {
            return error
                .help("this file is not UTF-8, so it was read as Windows-1252: save it as UTF-8");
        }
        error
    }

    /// Points an error at `part`, which is a slice of the content.
    pub fn place_on(&self, part: &str, error: Error) -> Error {
        let offset = part
            .as_ptr()
            .addr()
            .wrapping_sub(self.content.as_ptr().addr());
        let start = offset.min(self.content.len());
        self.place(start..start + part.len(), error)
    }

    /// A new error that points at `part`, which is a slice of the content.
    pub fn error_on(&self, part: &str, message: impl Display) -> Error {
        self.place_on(part, Error::new(message))
    }

    /// Reads `word`, a slice of the content, as a finite number of ordinary size.
    pub fn number<T: FromStr + Into<f64> + Copy>(&self, word: &str) -> Result<T> {
        let Ok(number) = word.parse::<T>() else {
            return Err(self.not_a_number(word));
        };
        if !limits::is_usable(number) {
            let message = format!("`{word}` is not a finite number of ordinary size");
            return Err(self.error_on(word, message));
        }
        Ok(number)
    }

    fn not_a_number(&self, word: &str) -> Error {
        let message = format!("expected a number, found `{}`", word.escape_debug());
        let error = self.error_on(word, message);
        if word.contains(',') {
            return error.help("write decimals with a point, and put spaces between numbers");
        }
        error
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_reads_the_same_and_is_written_back_as_it_was() {
        let content = "# café\r\nv 1 2 3\r\n";
        let marked = format!("\u{feff}{content}");
        let files: [Vec<u8>; 7] = [
            content.into(),
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            content.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            content.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            b"# caf\xe9\r\nv 1 2 3\r\n".to_vec(),
        ];
        for bytes in files {
            let text = Text::decode(Path::new("a"), bytes.clone()).unwrap();
            assert_eq!(text.content, content);
            assert_eq!(text.encode(&content.replace('\r', "")), bytes);
        }
    }

    #[test]
    fn line_ends_are_written_back_as_they_were() {
        for (old, new) in [("a\r", "a\rb\r"), ("a\n", "a\nb\n"), ("a", "a\nb\n")] {
            let text = Text::decode(Path::new("a"), old.into()).unwrap();
            assert_eq!(text.encode("a\nb\n"), new.as_bytes());
        }
    }

    #[test]
    fn binary_files_and_unusable_numbers_are_refused() {
        assert!(Text::decode(Path::new("a"), b"PK\x03\x04\0\0x".to_vec()).is_err());
        let text = Text::new("a", "nan inf 1e30 1,5");
        for word in text.content.split(' ') {
            assert!(text.number::<f32>(word).is_err(), "{word}");
        }
    }
}
