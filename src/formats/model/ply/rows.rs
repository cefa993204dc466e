//! The numbers that follow a PLY's header, one row of a table at a time, in any encoding.

use std::path::Path;
use std::str::{Lines, SplitAsciiWhitespace};

use memchr::memmem;

use super::header::{Element, Encoding, LAST_LINE, NumberType, damaged};
use crate::error::{Error, Result};
use crate::files::Text;
use crate::lists::Lists;

/// The numbers of each property in turn. A property that is not a list has one.
pub type Row = Lists<f64>;

pub enum Rows<'a> {
    Text(TextRows<'a>),
    Binary {
        bytes: &'a [u8],
        is_big_endian: bool,
    },
}

pub struct TextRows<'a> {
    text: &'a Text,
    lines: Lines<'a>,
    /// The line that is being read, and what is left of it.
    line: &'a str,
    words: SplitAsciiWhitespace<'a>,
    /// The first line that has more numbers than its element has properties.
    long_line: Option<&'a str>,
}

/// Splits a file into its text and its binary part. In a binary file, only the header is text.
pub fn split(path: &Path, mut bytes: Vec<u8>) -> Result<(Text, Vec<u8>)> {
    let is_a_line_end = |byte: &u8| b"\r\n".contains(byte);
    let starts_a_line = |&start: &usize| {
        let mut before = bytes[..start].iter().rev();
        before
            .find(|byte| !b" \t".contains(byte))
            .is_some_and(is_a_line_end)
    };
    let mut binary_part = Vec::new();
    let last_line = memmem::find_iter(&bytes, LAST_LINE).find(starts_a_line);
    if let Some(start) = last_line
        && declares_binary(&bytes[..start])
    {
        let line_end = if bytes[..start].contains(&b'\n') {
            b'\n'
        } else {
            b'\r'
        };
        let length = memchr::memchr(line_end, &bytes[start..]);
        binary_part = bytes.split_off(length.map_or(bytes.len(), |length| start + length + 1));
    }
    Ok((Text::decode(path, bytes)?, binary_part))
}

fn declares_binary(header: &[u8]) -> bool {
    let header = header.to_ascii_lowercase();
    let lines = header.split(|byte| b"\r\n".contains(byte));
    let mut formats = lines.filter_map(|line| line.trim_ascii().strip_prefix(b"format"));
    formats.any(|format| format.trim_ascii().starts_with(b"binary"))
}

impl<'a> Rows<'a> {
    /// `body` is the part of `text` that follows the header.
    pub fn new(encoding: Encoding, text: &'a Text, body: &'a str, bytes: &'a [u8]) -> Self {
        if encoding != Encoding::Text {
            let is_big_endian = encoding == Encoding::BigEndian;
            return Self::Binary {
                bytes,
                is_big_endian,
            };
        }
        Self::Text(TextRows {
            text,
            lines: body.lines(),
            line: &body[..0],
            words: "".split_ascii_whitespace(),
            long_line: None,
        })
    }

    /// Reads the next row, which is one of `element`.
    pub fn read(&mut self, element: &Element) -> Result<Row> {
        let mut row = Row::default();
        let mut first_line = None;
        for property in &element.properties {
            let mut length = 1.0;
            if let Some(length_type) = property.length_type {
                length = self.number(length_type, element, &mut first_line)?;
                if length < 0.0 || length.fract() != 0.0 {
                    return Err(self.place(damaged(format!("a list has {length} numbers"))));
                }
            }
            let number_type = property.number_type;
            let numbers =
                (0..length as usize).map(|_| self.number(number_type, element, &mut first_line));
            itertools::process_results(numbers, |numbers| row.push(numbers))?;
        }
        if let (Self::Text(rows), Some(first_line)) = (self, first_line) {
            rows.end_row(first_line, element)?;
        }
        Ok(row)
    }

    /// Points an error at the row that was read last, if that is text.
    pub fn place(&self, error: Error) -> Error {
        match self {
            Self::Text(rows) => rows.text.place_on(rows.line, error),
            Self::Binary { .. } => error,
        }
    }

    /// Once every row has been read, a warning if the file holds more than its header declares.
    pub fn surplus_warning(self) -> Option<Error> {
        let warning = Error::new("this PLY holds more than its header declares, which is ignored");
        match self {
            Self::Text(mut rows) => {
                let is_filled = |line: &&str| !line.trim().is_empty();
                let line = rows.long_line.or_else(|| rows.lines.find(is_filled))?;
                Some(rows.text.place_on(line, warning))
            }
            Self::Binary { bytes, .. } => {
                let is_padding = |byte: &u8| *byte == 0 || byte.is_ascii_whitespace();
                (!bytes.iter().all(is_padding)).then_some(warning)
            }
        }
    }

    /// `first_line` is set to the line of text on which a row's first number is.
    fn number(
        &mut self,
        number_type: NumberType,
        element: &Element,
        first_line: &mut Option<&'a str>,
    ) -> Result<f64> {
        let number = match self {
            Self::Text(rows) => {
                let word = rows.next_word();
                first_line.get_or_insert(rows.line);
                word.map(|word| parse_number(rows.text, word)).transpose()?
            }
            Self::Binary {
                bytes,
                is_big_endian,
            } => take_number(bytes, number_type, *is_big_endian),
        };
        number.ok_or_else(|| {
            let Element { name, count, .. } = element;
            damaged(format!(
                "it ends before the last of its {count} `{name}` rows"
            ))
        })
    }
}

impl<'a> TextRows<'a> {
    fn next_word(&mut self) -> Option<&'a str> {
        loop {
            if let Some(word) = self.words.next() {
                return Some(word);
            }
            self.line = self.lines.next()?;
            self.words = self.line.split_ascii_whitespace();
        }
    }

    /// A row may run over several lines. If it then ends within a line, its first was too short.
    fn end_row(&mut self, first_line: &'a str, element: &Element) -> Result<()> {
        if self.words.by_ref().count() == 0 {
            return Ok(());
        }
        if !std::ptr::eq(first_line, self.line) {
            let name = &element.name;
            let cause = format!("this `{name}` row has fewer numbers than the header declares");
            return Err(self.text.place_on(first_line, damaged(cause)));
        }
        self.long_line.get_or_insert(self.line);
        Ok(())
    }
}

/// Scanners write a comma for the point in some locales, and NaN where they measured nothing.
fn parse_number(text: &Text, word: &str) -> Result<f64> {
    if let Ok(number) = word.parse().or_else(|_| word.replacen(',', ".", 1).parse()) {
        return Ok(number);
    }
    // These are how Microsoft's C library prints NaN and infinity.
    let unsigned = word.trim_start_matches('-');
    if unsigned.starts_with("1.#") || unsigned.starts_with("nan(") {
        return Ok(f64::NAN);
    }
    text.number(word)
}

fn take_number(bytes: &mut &[u8], number_type: NumberType, is_big_endian: bool) -> Option<f64> {
    let (NumberType::Signed(size) | NumberType::Unsigned(size) | NumberType::Float(size)) =
        number_type;
    let own_bytes = bytes.split_off(..size)?.iter();
    let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
    let bits = if is_big_endian {
        own_bytes.fold(0, append)
    } else {
        own_bytes.rfold(0, append)
    };
    let unused_bits = 64 - 8 * size;
    Some(match number_type {
        NumberType::Unsigned(_) => bits as f64,
        NumberType::Signed(_) => ((bits << unused_bits).cast_signed() >> unused_bits) as f64,
        NumberType::Float(4) => f32::from_bits(bits as u32).into(),
        NumberType::Float(_) => f64::from_bits(bits),
    })
}
