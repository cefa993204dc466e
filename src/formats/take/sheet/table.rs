//! Turns a sheet into named columns and timed frames, from which a tracker's reader builds a take.
//! Titles, frames in which the face was lost, and the rows of other faces are left out.

use glam::DVec2;

use super::one_face::{self, Detection};
use super::row::{Row, normalise_name, parse_number};
use super::split::Sheet;
use super::time::{self, is_time_name};
use crate::curve::Key;
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Column, Take};

/// A 0 in one of these columns means that the tracker lost the face.
const FOUND_FLAGS: [&str; 2] = ["success", "blendshapecount"];
/// Columns that are about the recording, and not about the face.
const BOOKKEEPING: [&str; 8] = [
    "",
    "approxtime",
    "unnamed0",
    "index",
    "faceid",
    "confidence",
    "neutral",
    "input",
];

pub struct Table<'a> {
    pub headings: Vec<Heading>,
    /// The take that is being built.
    pub take: Take,
    /// Each frame's time in seconds, and its row.
    frames: Vec<(f64, Row<'a>)>,
}

#[derive(Clone, Default)]
pub struct Heading {
    /// The name is empty in a table that has no header.
    pub name: String,
    normalised_name: String,
    /// Whether anything has read the column. The others are listed as ignored.
    pub is_used: bool,
}

/// A column's normalised name, the channel that it adds to, and the factor for its values.
pub type Mapping = (&'static str, &'static str, f64);

pub const DEGREES_PER_RADIAN: f64 = 180.0 / std::f64::consts::PI;

impl<'a> Table<'a> {
    /// `fps` is the frame rate that the user gave, if any.
    pub fn new(mut sheet: Sheet<'a>, fps: Option<f64>) -> Result<Self> {
        let rows = split_off_data(&mut sheet.rows)?;
        let mut take = Take {
            ignored: sheet.ignored,
            ..Take::default()
        };
        let headings = read_header(&sheet.rows, rows[0].width(), &mut take);
        check_widths(&rows, headings.len(), take.has_header)?;

        let names = Vec::from_iter(headings.iter().map(|heading| &*heading.normalised_name));
        let frames = time::time_rows(rows, &names, fps, sheet.fps, &mut take)?;
        let mut table = Self {
            headings,
            take,
            frames,
        };
        table.drop_lost_frames()?;
        table.keep_one_face();
        Ok(table)
    }

    /// The first column that has this normalised name.
    pub fn find(&self, name: &str) -> Option<usize> {
        let is_named = |heading: &Heading| heading.normalised_name == name;
        self.headings.iter().position(is_named)
    }

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// A column's values times `factor`, without its missing ones. The column then counts as used.
    pub fn keys(&mut self, column: usize, factor: f64) -> Result<Vec<Key>> {
        self.headings[column].is_used = true;
        let mut keys = Vec::with_capacity(self.frames.len());
        for (time, row) in &self.frames {
            let Some(value) = row.number(column)? else {
                continue;
            };
            if !limits::is_usable(value) {
                return Err(row.error(format!("{value:e} is too large to be a channel's value")));
            }
            keys.push(Key::new(*time, value * factor));
        }
        Ok(keys)
    }

    /// Adds a column to the take, under the name `channel`.
    pub fn add_column(&mut self, column: usize, channel: &str, factor: f64) {
        let keys = self.keys(column, factor);
        self.take.columns.push(Column::new(channel, keys));
    }

    /// Adds each of the mapped columns that the table has.
    pub fn add_mapped(&mut self, mappings: &[Mapping]) {
        for &(name, channel, factor) in mappings {
            if let Some(column) = self.find(name) {
                self.add_column(column, channel, factor);
            }
        }
    }

    pub fn into_take(mut self) -> Take {
        let unused = self.headings.into_iter().filter(|heading| !heading.is_used);
        self.take.ignored.extend(unused.map(|heading| heading.name));
        self.take
    }

    fn drop_lost_frames(&mut self) -> Result<()> {
        let Some(column) = FOUND_FLAGS.iter().find_map(|name| self.find(name)) else {
            return Ok(());
        };
        for (time, row) in std::mem::take(&mut self.frames) {
            if row.number(column)? != Some(0.0) {
                self.frames.push((time, row));
            }
        }
        if self.frames.is_empty() {
            return Err(Error::new("no face was found in any frame of this track"));
        }
        Ok(())
    }

    fn keep_one_face(&mut self) {
        let [id, score, x, y] =
            ["faceid", "facescore", "facerectx", "facerecty"].map(|name| self.find(name));
        if id.is_none() && score.is_none() {
            return;
        }
        let mut detections = Vec::with_capacity(self.frames.len());
        for (time, row) in &self.frames {
            let number = |column: Option<usize>| {
                parse_number(row.cell(column?)).filter(|number| number.is_finite())
            };
            detections.push(Detection {
                time: *time,
                id: id.map(|column| row.cell(column)),
                score: number(score).unwrap_or(0.0),
                position: number(x).zip(number(y)).map(DVec2::from),
            });
        }

        let row_count = self.frames.len();
        let mut is_followed = one_face::follow(&detections).into_iter();
        self.frames.retain(|_| is_followed.next() == Some(true));
        let other_count = row_count - self.frames.len();
        if other_count > 0 {
            let warning = Error::new(format!(
                "this track has several faces: one is followed, and {other_count} rows of others are left out"
            ));
            let help = "to choose the face, keep only its rows";
            self.take.warnings.push(warning.help(help));
        }
    }
}

impl Heading {
    fn new(cell: &str) -> Self {
        // An apostrophe in front keeps a spreadsheet from taking a name for a formula.
        let name = cell.trim_start_matches('\'');
        let normalised = normalise_name(name);
        // A non-ASCII name may normalise to "", but is not the blank heading of an index column.
        let is_used = (name.is_ascii() && BOOKKEEPING.contains(&normalised.as_str()))
            || FOUND_FLAGS.contains(&normalised.as_str())
            || is_time_name(&normalised);
        Self {
            name: name.to_owned(),
            normalised_name: normalised,
            is_used,
        }
    }
}

/// Removes and returns every row from the first row of data on.
fn split_off_data<'a>(rows: &mut Vec<Row<'a>>) -> Result<Vec<Row<'a>>> {
    // Targets may be named 0, 1 and 2, so a row of mostly numbers is a header if it names a time.
    let names_a_time = |cell: &str| is_time_name(&normalise_name(cell));
    let is_data = |row: &Row| row.numbers_minus_words() > 0 && !row.cells.iter().any(names_a_time);
    let Some(first) = rows.iter().position(is_data) else {
        let error = rows[rows.len() - 1].error("this is not a track: it has no rows of numbers");
        return Err(error.help("docs/tracks.md lists the formats"));
    };
    Ok(rows.split_off(first))
}

/// The header is the first of the widest rows above the data, if it spans more than half of the
/// data's columns. Anything else up there is a title.
fn read_header(rows_above: &[Row], data_width: usize, take: &mut Take) -> Vec<Heading> {
    let widest = rows_above.iter().rev().max_by_key(|row| row.width());
    let Some(header) = widest.filter(|row| 2 * row.width() > data_width) else {
        return vec![Heading::default(); data_width];
    };
    take.has_header = true;

    // A row between the header and the data may be a damaged row of data, if it holds a number.
    let mut between = rows_above.iter().filter(|row| row.start > header.start);
    let is_number = |cell: &str| parse_number(cell).is_some();
    if let Some(row) = between.find(|row| row.cells.iter().any(is_number)) {
        let warning = row.error("this row is left out, as too few of its cells are numbers");
        let help = "write plain numbers such as 0.25";
        take.warnings.push(warning.help(help));
    }
    let cells = (0..header.width()).map(|column| header.cell(column));
    cells.map(Heading::new).collect()
}

/// Under a header a row may stop short, as its last values may be missing.
fn check_widths(rows: &[Row], width: usize, has_header: bool) -> Result<()> {
    for row in rows {
        let count = row.width();
        if count > width || (count < width && !has_header) {
            let message = format!("this row has {count} values, and the first has {width}");
            let help = "between commas, write decimals with a point";
            return Err(row.error(message).help(help));
        }
    }
    // Short rows under a wide header let a small file ask for a lot of memory.
    limits::CELLS.check(rows.len().saturating_mul(width))?;
    Ok(())
}
