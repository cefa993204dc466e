//! Delimited text as people and spreadsheets save it: any delimiter, decimal commas, titles and empty rows.

use csv::{ReaderBuilder, StringRecord, Trim};

use super::time::Clock;
use crate::error::{Error, Result};
use crate::files::Text;
use crate::limits;

pub struct Sheet<'a> {
    pub text: &'a Text,
    delimiter: u8,
    /// None is empty, and there is at least one.
    pub rows: Vec<Row>,
}

pub struct Row {
    pub cells: StringRecord,
    /// The byte at which it starts.
    start: usize,
}

const DELIMITERS: [u8; 5] = [b',', b';', b'\t', b'|', b' '];

impl<'a> Sheet<'a> {
    pub fn read(text: &'a Text) -> Result<Self> {
        // The delimiter is the one that makes the most numbers of the last lines. A header among them counts little.
        let with_digits = text
            .content
            .lines()
            .rev()
            .filter(|line| line.contains(|c: char| c.is_ascii_digit()));
        let sample: Vec<_> = with_digits.take(20).collect();
        if sample.is_empty() {
            return Err(Error::new("this track has no numbers in it"));
        }
        let score = |delimiter: &u8| {
            let rows = sample
                .iter()
                .flat_map(|line| split(line, *delimiter))
                .flatten();
            rows.map(|row| row.numbers_less_words().max(-1))
                .sum::<isize>()
        };
        let delimiter = DELIMITERS
            .into_iter()
            .rev()
            .max_by_key(score)
            .unwrap_or(b',');
        let mut rows = Vec::new();
        for row in split(&text.content, delimiter) {
            let row = row.map_err(Error::new)?;
            if row.width() > 0 && !row.cell(0).starts_with("sep=") && !is_comment(row.cell(0)) {
                rows.push(row);
            }
            limits::KEYS.check(rows.len())?;
        }
        if rows.is_empty() {
            Err(Error::new("this track has no rows"))
        } else {
            Ok(Self {
                text,
                delimiter,
                rows,
            })
        }
    }

    pub fn error(&self, row: &Row, message: impl std::fmt::Display) -> Error {
        let content = &self.text.content;
        let line =
            content[content.floor_char_boundary(row.start)..].trim_start_matches(['\r', '\n']);
        self.text.error_on(line, message)
    }

    /// `None` for a cell that is empty, or marked as missing.
    pub fn number(&self, row: &Row, column: usize) -> Result<Option<f64>> {
        let cell = row.cell(column);
        if is_missing(cell) {
            return Ok(None);
        }
        let could_be_thousands = cell.split_once(',').is_some_and(|(whole, rest)| {
            rest.len() == 3 && !whole.trim_start_matches('-').starts_with('0')
        });
        let problem = match parse(cell) {
            Some(_) if self.delimiter == b',' && could_be_thousands => {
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

fn split(content: &str, delimiter: u8) -> impl Iterator<Item = csv::Result<Row>> {
    let reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .trim(Trim::All)
        .delimiter(delimiter)
        .from_reader(content.as_bytes());
    reader.into_records().map(move |cells| {
        let cells = cells?;
        let start = cells
            .position()
            .map_or(0, |position| position.byte() as usize);
        // Runs of spaces, and tabs among them, are one gap.
        let cells = if delimiter == b' ' {
            cells.iter().flat_map(str::split_whitespace).collect()
        } else {
            cells
        };
        Ok(Row {
            cells: uncommented_header(cells),
            start,
        })
    })
}

/// A spreadsheet's errors, such as `#DIV/0!`, start the same way.
fn is_comment(first_cell: &str) -> bool {
    let is_error = first_cell.ends_with(['!', '?'])
        && !first_cell.contains(|c: char| c.is_lowercase() || c == ' ');
    first_cell.starts_with('#') && !is_error && !is_missing(first_cell)
}

/// NumPy writes a header as `# time,jawOpen`.
fn uncommented_header(cells: StringRecord) -> StringRecord {
    if !cells.get(0).is_some_and(|first| first.starts_with('#')) {
        return cells;
    }
    let bare: StringRecord = cells
        .iter()
        .map(|cell| cell.trim_start_matches(['#', ' ']))
        .skip_while(|cell| cell.is_empty())
        .collect();
    if bare
        .get(0)
        .is_some_and(|first| Clock::named(&first.to_lowercase()).is_some())
    {
        bare
    } else {
        cells
    }
}

fn is_missing(cell: &str) -> bool {
    ["", "na", "n/a", "#n/a", "null", "none"]
        .iter()
        .any(|mark| mark.eq_ignore_ascii_case(cell))
}

fn parse(cell: &str) -> Option<f64> {
    cell.parse()
        .ok()
        .or_else(|| match cell.to_ascii_lowercase().as_str() {
            "true" => Some(1.0),
            "false" => Some(0.0),
            _ => cell
                .replacen(',', ".", 1)
                .replace('\u{2212}', "-")
                .parse()
                .ok(),
        })
}

impl Row {
    /// Empty beyond the row's end.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default().trim_matches('"')
    }

    /// Up to the last cell that holds anything.
    pub fn width(&self) -> usize {
        (0..self.cells.len())
            .rposition(|column| !self.cell(column).is_empty())
            .map_or(0, |last| last + 1)
    }

    /// Above 0 for a row of data. A timecode counts as a number.
    pub fn numbers_less_words(&self) -> isize {
        let is_number = |cell: &str| {
            parse(cell).is_some()
                || (cell.contains(':')
                    && cell
                        .chars()
                        .all(|c| c.is_ascii_digit() || ":.;".contains(c)))
        };
        self.cells
            .iter()
            .filter(|cell| !is_missing(cell))
            .map(|cell| if is_number(cell) { 1 } else { -1 })
            .sum()
    }
}
