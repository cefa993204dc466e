//! One row of a table, and what its cells may hold: numbers, words, or marks for a missing value.

use csv::StringRecord;

/// How spreadsheets, R, pandas, JavaScript and the rest write that there is no value.
const MISSING_MARKS: [&str; 10] = [
    "",
    "na",
    "n/a",
    "#n/a",
    "<na>",
    "nat",
    "null",
    "none",
    "nil",
    "undefined",
];
/// How C libraries begin a number that is not one, after any sign: `nan(ind)` and `1.#QNAN0` too.
const NAN_STARTS: [&str; 4] = ["nan(", "1.#ind", "1.#qnan", "1.#snan"];

pub struct Row {
    pub cells: StringRecord,
    /// The byte of the file at which it starts.
    pub start: usize,
}

impl Row {
    /// Empty beyond the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default().trim_matches('"')
    }

    /// The number of cells, up to the last one that holds anything.
    pub fn width(&self) -> usize {
        let last_filled = (0..self.cells.len()).rposition(|column| !self.cell(column).is_empty());
        last_filled.map_or(0, |column| column + 1)
    }

    /// How many more of its cells are numbers than words. That is above 0 for a row of data.
    pub fn numbers_less_words(&self) -> isize {
        let mut balance = 0;
        for cell in self.cells.iter().filter(|cell| !is_missing(cell)) {
            if parse_number(cell).is_some() || is_a_timecode(cell) {
                balance += 1;
            } else {
                balance -= 1;
            }
        }
        balance
    }

    /// Whether a cell looks like a number and more, as `00 X` does when `0,00 X` is split at its
    /// comma.
    pub fn has_an_unsplit_cell(&self) -> bool {
        let is_unsplit = |cell: &str| {
            cell.starts_with(|letter: char| letter.is_ascii_digit())
                && cell.contains(['\t', ' ', ';'])
                && !cell.contains(':')
        };
        self.cells.iter().any(is_unsplit)
    }

    /// Whether every cell says that its value is missing.
    pub fn is_lost(&self) -> bool {
        self.cells.iter().all(is_missing)
    }

    /// A comment starts with `#`. So do a spreadsheet's errors, such as `#DIV/0!`, which are not.
    pub fn is_a_comment(&self) -> bool {
        let first = self.cell(0);
        first.starts_with('#') && !is_a_spreadsheet_error(first) && !is_missing(first)
    }
}

pub fn is_missing(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['-', '+']);
    let starts_with = |start: &&str| {
        unsigned
            .get(..start.len())
            .is_some_and(|part| part.eq_ignore_ascii_case(start))
    };
    MISSING_MARKS
        .iter()
        .any(|mark| mark.eq_ignore_ascii_case(cell))
        || unsigned.eq_ignore_ascii_case("nan")
        || NAN_STARTS.iter().any(starts_with)
}

/// Also takes `true` and `false`, a decimal comma, and a typographic minus sign.
pub fn parse_number(cell: &str) -> Option<f64> {
    if let Ok(number) = cell.parse() {
        return Some(number);
    }
    match cell.to_ascii_lowercase().as_str() {
        "true" => Some(1.0),
        "false" => Some(0.0),
        _ => cell
            .replacen(',', ".", 1)
            .replace('\u{2212}', "-")
            .parse()
            .ok(),
    }
}

pub fn is_a_timecode(cell: &str) -> bool {
    // Drop-frame timecode may be written with semicolons throughout.
    (cell.contains(':') || cell.matches(';').count() == 3 && cell.len() == "00;00;00;00".len())
        && cell
            .chars()
            .all(|letter| matches!(letter, '0'..='9' | ':' | ';' | '.'))
}

fn is_a_spreadsheet_error(cell: &str) -> bool {
    cell.ends_with(['!', '?']) && !cell.contains(' ') && !cell.contains(char::is_lowercase)
}
