//! The one place where bytes become text, whatever editor saved them.

use std::fmt::Display;
use std::ops::Range;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};
use crate::limits::{self, Limit};

/// A decoded text file, which can place an error on one of its lines.
#[derive(Debug, Clone)]
pub struct Text {
    pub path: PathBuf,
    pub content: String,
    encoding: &'static Encoding,
    has_byte_order_mark: bool,
}

/// Reads a whole file, within a size limit.
pub fn read(path: &Path, limit: Limit) -> Result<Vec<u8>> {
    let unreadable = |cause| Error::new(format!("cannot read `{}`: {cause}", path.display()));
    let metadata = std::fs::metadata(path).map_err(unreadable)?;
    if !metadata.is_file() {
        return Err(Error::new(format!("`{}` is not a file", path.display())));
    }
    limit
        .check(metadata.len() as usize)
        .map_err(|error| error.in_file(path))?;
    std::fs::read(path).map_err(unreadable)
}

impl Default for Text {
    fn default() -> Self {
        Self::new("", "")
    }
}

impl Text {
    pub fn new(path: impl Into<PathBuf>, content: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            content: content.into(),
            encoding: UTF_8,
            has_byte_order_mark: false,
        }
    }

    pub fn read(path: &Path) -> Result<Self> {
        Self::decode(path, read(path, limits::FILE_BYTES)?)
    }

    /// Takes UTF-8 and UTF-16, marked or not, and anything else as Windows-1252.
    pub fn decode(path: &Path, bytes: Vec<u8>) -> Result<Self> {
        let mark = Encoding::for_bom(&bytes);
        let wide = match bytes[..] {
            [1..=127, 0, _, 0, ..] => Some((UTF_16LE, 0)),
            [0, 1..=127, 0, _, ..] => Some((UTF_16BE, 0)),
            _ => None,
        };
        let decode = |encoding: &'static Encoding, bytes: &[u8]| {
            (
                encoding,
                encoding.decode_without_bom_handling(bytes).0.into_owned(),
            )
        };
        let (encoding, mut content) = match mark.or(wide) {
            Some((encoding, skip)) => decode(encoding, &bytes[skip..]),
            None => String::from_utf8(bytes).map_or_else(
                |invalid| decode(WINDOWS_1252, invalid.as_bytes()),
                |content| (UTF_8, content),
            ),
        };
        // DOS tools end a file with Ctrl-Z, and some exporters with NULs.
        content.truncate(content.trim_end_matches(['\x1a', '\0']).len());
        if content.contains('\0') {
            return Err(Error::new("this is not a text file")
                .in_file(path)
                .help("save it as plain text in UTF-8"));
        }
        if !content.contains('\n') {
            content = content.replace('\r', "\n");
        }
        Ok(Self {
            path: path.to_owned(),
            content,
            encoding,
            has_byte_order_mark: mark.is_some(),
        })
    }

    /// `content` as bytes in this file's encoding and with its line ends.
    pub fn encode(&self, content: &str) -> Vec<u8> {
        let line_end = if self.content.contains("\r\n") {
            "\r\n"
        } else {
            "\n"
        };
        let mark = if self.has_byte_order_mark {
            "\u{feff}"
        } else {
            ""
        };
        let content = mark.to_owned() + &content.replace("\r\n", "\n").replace('\n', line_end);
        if self.encoding == UTF_16LE {
            return content.encode_utf16().flat_map(u16::to_le_bytes).collect();
        }
        if self.encoding == UTF_16BE {
            return content.encode_utf16().flat_map(u16::to_be_bytes).collect();
        }
        match self.encoding.encode(&content) {
            (bytes, _, false) => bytes.into_owned(),
            (_, _, true) => content.as_bytes().to_vec(),
        }
    }

    /// Places an error on bytes of this file.
    pub fn place(&self, span: Range<usize>, error: Error) -> Error {
        let guessed = self.encoding == WINDOWS_1252
            && !self.content.get(span.clone()).is_some_and(str::is_ascii);
        let error = error.at(&self.path, &self.content, span);
        if guessed {
            error.help("this file is not UTF-8, so it was read as Windows-1252: save it as UTF-8")
        } else {
            error
        }
    }

    /// Places an error on `part`, a slice of this file's content.
    pub fn place_on(&self, part: &str, error: Error) -> Error {
        let start = (part.as_ptr() as usize)
            .wrapping_sub(self.content.as_ptr() as usize)
            .min(self.content.len());
        self.place(start..start + part.len(), error)
    }

    pub fn error_on(&self, part: &str, message: impl Display) -> Error {
        self.place_on(part, Error::new(message))
    }

    /// Reads `word`, a slice of this file's content, as a usable number.
    pub fn number<T: std::str::FromStr + Into<f64> + Copy>(&self, word: &str) -> Result<T> {
        match word.parse::<T>() {
            Ok(number) if limits::is_usable(number) => Ok(number),
            Ok(_) => Err(self.error_on(
                word,
                format!("`{word}` is not a finite number of ordinary size"),
            )),
            Err(_) => {
                let error = self.error_on(
                    word,
                    format!("expected a number, found `{}`", word.escape_debug()),
                );
                Err(if word.contains(',') {
                    error.help("write decimals with a point, and put spaces between numbers")
                } else {
                    error
                })
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_reads_the_same_and_is_written_back_as_it_was() {
        let content = "# café\r\nv 1 2 3\r\n";
        let marked = format!("\u{feff}{content}");
        let files: [Vec<u8>; 6] = [
            content.into(),
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            content.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            b"# caf\xe9\r\nv 1 2 3\r\n".to_vec(),
        ];
        for bytes in files {
            let text = Text::decode(Path::new("a"), bytes.clone()).unwrap();
            assert_eq!(text.content, content);
            assert_eq!(text.encode(&content.replace('\r', "")), bytes);
        }
    }

    #[test]
    fn binary_files_and_unusable_numbers_are_refused() {
        assert!(Text::decode(Path::new("a"), b"PK\x03\x04\0\0x".to_vec()).is_err());
        let text = Text::new("a", "nan inf 1e30 1,5");
        assert!(
            text.content
                .split(' ')
                .all(|word| text.number::<f32>(word).is_err())
        );
    }
}
