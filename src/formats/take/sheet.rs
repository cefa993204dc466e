//! Splits delimited text into rows of cells, as people and spreadsheets really save it: with any
//! delimiter, with decimal commas, and with comments and empty rows.

use std::fmt::Display;

use csv::{ReaderBuilder, StringRecord, Trim};

use super::clock::Clock;
use super::row::{Row, is_missing, parse_number};
use crate::error::{Error, Result};
use crate::files::Text;
use crate::limits;

/// If several delimiters fit a file equally well, the first is taken.
const DELIMITERS: [u8; 5] = [b',', b';', b'\t', b'|', b' '];
/// How many lines, from the end of the file, the delimiter is judged by.
const SAMPLE_LINES: usize = 20;

pub struct Sheet<'a> {
    pub text: &'a Text,
    /// There is at least one, and none is empty.
    pub rows: Vec<Row>,
    /// The rate of the frames, where the file states it outside its rows.
    pub fps: Option<f64>,
    /// The names of things in the file that are in no column.
    pub left_out: Vec<String>,
    delimiter: u8,
}

impl<'a> Sheet<'a> {
    pub fn read(text: &'a Text) -> Result<Self> {
        let delimiter = guess_delimiter(&text.content)?;
        let mut rows = Vec::new();
        for row in split(&text.content, delimiter) {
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
            delimiter,
            ..Self::of_rows(text, rows, None, Vec::new())
        })
    }

    /// A sheet of rows that have been split already.
    pub fn of_rows(
        text: &'a Text,
        rows: Vec<Row>,
        fps: Option<f64>,
        left_out: Vec<String>,
    ) -> Self {
        Self {
            text,
            rows,
            fps,
            left_out,
            delimiter: DELIMITERS[0],
        }
    }

    /// An error that points at a row.
    pub fn error(&self, row: &Row, message: impl Display) -> Error {
        let content = &self.text.content;
        let from_row = &content[content.floor_char_boundary(row.start)..];
        self.text
            .error_on(from_row.trim_start_matches(['\r', '\n']), message)
    }

    /// `None` for a cell that is empty, or marked as missing.
    pub fn number(&self, row: &Row, column: usize) -> Result<Option<f64>> {
        let cell = row.cell(column);
        if is_missing(cell) {
            return Ok(None);
        }
        let problem = match parse_number(cell) {
            Some(_) if self.delimiter == b',' && may_group_thousands(cell) => {
                "has a comma that may mark decimals or thousands"
            }
            Some(number) if number.is_finite() => return Ok(Some(number)),
            Some(_) => "is not a finite number",
            None => "is not a number",
        };
        let error = self.error(row, format!("`{cell}` in column {} {problem}", column + 1));
        Err(error.help("write plain numbers such as 0.25, and leave a lost frame's cells empty"))
    }
}

/// `1,250` may be either, but `0,250` and `1,25` have decimal commas.
fn may_group_thousands(cell: &str) -> bool {
    let Some((before_comma, after_comma)) = cell.split_once(',') else {
        return false;
    };
    after_comma.len() == 3 && !before_comma.trim_start_matches('-').starts_with('0')
}

/// The delimiter that splits the last lines into the most numbers.
fn guess_delimiter(content: &str) -> Result<u8> {
    let has_digits = |line: &&str| line.contains(|letter: char| letter.is_ascii_digit());
    let sample: Vec<&str> = content
        .lines()
        .rev()
        .filter(has_digits)
        .take(SAMPLE_LINES)
        .collect();
    if sample.is_empty() {
        return Err(Error::new("this track has no numbers in it"));
    }

    let mut best_delimiter = DELIMITERS[0];
    let mut best_score = isize::MIN;
    for delimiter in DELIMITERS {
        let mut score = 0;
        for line in &sample {
            for row in split(line, delimiter).flatten() {
                // In a short file the header is among the sample, and must not outweigh the data.
                score += row.numbers_less_words().max(-1);
                score -= isize::from(row.has_an_unsplit_cell());
            }
        }
        if score > best_score {
            best_delimiter = delimiter;
            best_score = score;
        }
    }
    Ok(best_delimiter)
}

fn split(content: &str, delimiter: u8) -> impl Iterator<Item = csv::Result<Row>> {
    let reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .trim(Trim::All)
        .delimiter(delimiter)
        .from_reader(content.as_bytes());
    reader
        .into_records()
        .map(move |record| Ok(row_of(record?, delimiter)))
}

fn row_of(mut cells: StringRecord, delimiter: u8) -> Row {
    let start = cells
        .position()
        .map_or(0, |position| position.byte() as usize);
    if delimiter == b' ' {
        // A run of spaces and tabs is one gap.
        cells = cells.iter().flat_map(str::split_whitespace).collect();
    }
    // NumPy writes a header as a comment: `# time,jawOpen`.
    if let Some(uncommented) = without_comment_mark(&cells)
        && uncommented
            .get(0)
            .is_some_and(|first| Clock::is_named(&first.to_lowercase()))
    {
        cells = uncommented;
    }
    Row { cells, start }
}

/// `None` for a row that has no such mark.
fn without_comment_mark(cells: &StringRecord) -> Option<StringRecord> {
    if !cells.get(0)?.starts_with('#') {
        return None;
    }
    let bare_cells = cells.iter().map(|cell| cell.trim_start_matches(['#', ' ']));
    Some(bare_cells.skip_while(|cell| cell.is_empty()).collect())
}
