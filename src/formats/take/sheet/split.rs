//! Splits delimited text into rows of cells, as people and spreadsheets really save it: with any
//! delimiter, with decimal commas, and with comments and empty rows.

use csv::{ReaderBuilder, StringRecord, Trim};
use itertools::Itertools;

use super::row::Row;
use super::time::is_time_name;
use crate::error::{Error, Result};
use crate::files::Text;
use crate::limits;

/// If several delimiters fit a file equally well, the first is taken.
const DELIMITERS: [u8; 5] = [b',', b';', b'\t', b'|', b' '];
/// How many lines, from the end of the file, the delimiter is judged by.
const SAMPLE_LINES: usize = 20;
/// How much of each of those lines it is judged by.
const SAMPLE_BYTES: usize = 1 << 16;

pub struct Sheet<'a> {
    pub text: &'a Text,
    /// There is at least one row, and none is empty.
    pub rows: Vec<Row<'a>>,
    /// The frame rate, if the file states it outside its rows.
    pub fps: Option<f64>,
    /// The names of things in the file that are in no column.
    pub ignored: Vec<String>,
}

impl<'a> Sheet<'a> {
    pub fn read(text: &'a Text) -> Result<Self> {
        let delimiter = guess_delimiter(text)?;
        check_size(text, delimiter)?;
        let mut rows = Vec::new();
        for row in split(text, &text.content, delimiter) {
            let row = row.map_err(Error::new)?;
            // Excel may start a file with `sep=;`.
            if row.width() > 0 && !row.is_a_comment() && !row.cell(0).starts_with("sep=") {
                rows.push(row);
            }
            limits::KEYS.check(rows.len())?;
        }
        if rows.is_empty() {
            return Err(Error::new("this track has no rows"));
        }
        Ok(Self {
            text,
            rows,
            fps: None,
            ignored: Vec::new(),
        })
    }
}

/// Checks the limits by counting lines and delimiters, which is far quicker than splitting them.
/// The cells are counted as if every row were as wide as the widest of the first few.
fn check_size(text: &Text, delimiter: u8) -> Result<()> {
    let delimiter = char::from(delimiter);
    let is_padding = |letter: char| letter == delimiter || letter.is_whitespace();
    let lines = text
        .content
        .lines()
        .map(|line| line.trim_end_matches(is_padding));
    let rows = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    let row_count = limits::KEYS.check(rows.clone().count())?;

    let width_of = |line: &str| match delimiter {
        ' ' => line.split_ascii_whitespace().count(),
        _ => 1 + memchr::memchr_iter(delimiter as u8, line.as_bytes()).count(),
    };
    let is_above_the_data = |line: &&str| {
        let mut rows = split(text, start_of(line), delimiter as u8).flatten();
        rows.all(|row| row.numbers_minus_words() <= 0)
    };
    let opening = rows.take(SAMPLE_LINES);
    let header_count = opening.clone().take_while(is_above_the_data).count();
    let width = opening.map(width_of).max().unwrap_or(0);
    limits::CELLS.check((row_count - header_count).saturating_mul(width))?;
    Ok(())
}

fn start_of(line: &str) -> &str {
    &line[..line.floor_char_boundary(SAMPLE_BYTES)]
}

/// The delimiter that splits the last lines into the most numbers.
fn guess_delimiter(text: &Text) -> Result<u8> {
    let has_digits = |line: &&str| line.contains(|letter: char| letter.is_ascii_digit());
    let from_end = text.content.lines().rev().filter(has_digits);
    let sample: Vec<&str> = from_end.take(SAMPLE_LINES).map(start_of).collect();
    let score = |&delimiter: &u8| -> isize {
        let rows = sample.iter().flat_map(|line| split(text, line, delimiter));
        rows.flatten().map(|row| score_as_data(&row)).sum()
    };
    let best = DELIMITERS.into_iter().rev().max_by_key(score);
    best.filter(|_| !sample.is_empty())
        .ok_or_else(|| Error::new("this track has no numbers in it"))
}

/// The score is higher the more a row looks like numbers that were split in the right places.
fn score_as_data(row: &Row) -> isize {
    // Splitting `0,00 X` at its comma leaves `00 X`, which is a number with more after it.
    let is_unsplit = |cell: &str| {
        cell.starts_with(|letter: char| letter.is_ascii_digit())
            && cell.contains(['\t', ' ', ';'])
            && !cell.contains(':')
    };
    // In a short file the header is among the sample, and must not outweigh the data.
    row.numbers_minus_words().max(-1) - isize::from(row.cells.iter().any(is_unsplit))
}

/// Splits `lines`, which are all or part of `text`.
fn split<'a>(
    text: &'a Text,
    lines: &'a str,
    delimiter: u8,
) -> impl Iterator<Item = csv::Result<Row<'a>>> {
    let reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .trim(Trim::All)
        .delimiter(delimiter)
        .from_reader(lines.as_bytes());
    reader.into_records().map_ok(move |cells| Row {
        start: cells.position().map_or(0, |at| at.byte() as usize),
        cells: tidy_cells(cells, delimiter),
        text,
        is_comma_separated: delimiter == b',',
    })
}

fn tidy_cells(mut cells: StringRecord, delimiter: u8) -> StringRecord {
    if delimiter == b' ' {
        // A run of spaces and tabs is one gap.
        cells = cells.iter().flat_map(str::split_whitespace).collect();
    }
    // NumPy writes a header as a comment: `# time,jawOpen`.
    if cells.get(0).is_some_and(|first| first.starts_with('#')) {
        let bare = cells.iter().map(|cell| cell.trim_start_matches(['#', ' ']));
        let header: StringRecord = bare.skip_while(|cell| cell.is_empty()).collect();
        if is_time_name(&header.get(0).unwrap_or_default().to_lowercase()) {
            return header;
        }
    }
    cells
}
