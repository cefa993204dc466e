//! A sheet as a performance: named columns, and a timed row for each frame that holds a face.

use glam::DVec2;

use super::clock::{Clock, TimeColumn, plain_name};
use super::one_face::{self, Sighting};
use super::row::{Row, parse_number};
use super::sheet::Sheet;
use super::time::{self, Timer};
use super::timecode;
use crate::curve::Key;
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Column, Take};

/// Columns that say whether a row holds a face. 0 means that the tracker lost it.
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
    pub sheet: Sheet<'a>,
    pub headings: Vec<Heading>,
    /// What has been made of the table so far.
    pub take: Take,
    frames: Vec<Frame>,
}

pub struct Heading {
    /// Empty in a table that has no header.
    pub name: String,
    /// The name's digits, and its letters in lower case. Known columns are found by this.
    pub plain_name: String,
    /// Whether anything has been made of the column. The rest are listed as ignored.
    pub is_used: bool,
}

struct Frame {
    time: f64,
    row: Row,
}

/// A tracker's own column, and the channel that it adds to.
pub struct Mapping {
    pub plain_name: &'static str,
    pub channel: &'static str,
    pub factor: f64,
}

impl Mapping {
    pub const fn new(plain_name: &'static str, channel: &'static str, factor: f64) -> Self {
        Self {
            plain_name,
            channel,
            factor,
        }
    }
}

impl<'a> Table<'a> {
    /// `fps` is the user's.
    pub fn new(mut sheet: Sheet<'a>, fps: Option<f64>) -> Result<Self> {
        let mut rows = split_off_data(&mut sheet)?;
        let header = header_among(&sheet.rows, &rows[0]);
        let headings: Vec<Heading> = match header {
            Some(header) => (0..header.width())
                .map(|column| Heading::new(header.cell(column)))
                .collect(),
            None => (0..rows[0].width()).map(|_| Heading::unnamed()).collect(),
        };
        let mut take = Take {
            has_header: header.is_some(),
            ..Take::default()
        };
        if let Some(header) = header {
            take.warnings.extend(spoilt_row_warning(&sheet, header));
        }
        check_widths(&sheet, &rows, headings.len(), take.has_header)?;
        // Rows may stop short of a wide header, so a small file can ask for a lot.
        limits::ELEMENTS.check(rows.len().saturating_mul(headings.len()))?;

        let time_columns = time_columns(&headings);
        if !time_columns.is_empty() {
            // A row that has lost even its time says nothing.
            rows.retain(|row| !row.is_lost());
        }
        let files_fps = sheet
            .fps
            .or_else(|| rate_from_whole_seconds(&headings, &rows));
        let mut timer = Timer {
            sheet: &sheet,
            rows: &rows,
            fps,
            files_fps,
            warnings: &mut take.warnings,
        };
        let times = timer.row_times(&time_columns)?;
        take.duration = time::duration(&times, fps.or(files_fps));
        take.ignored = std::mem::take(&mut sheet.left_out);

        let frames = times
            .into_iter()
            .zip(rows)
            .map(|(time, row)| Frame { time, row })
            .collect();
        let mut table = Self {
            sheet,
            headings,
            take,
            frames,
        };
        table.drop_lost_frames()?;
        table.keep_one_face();
        Ok(table)
    }

    pub fn find(&self, plain_name: &str) -> Option<usize> {
        find_column(&self.headings, plain_name)
    }

    pub fn has(&self, plain_name: &str) -> bool {
        self.find(plain_name).is_some()
    }

    /// A column's values times `factor`, without its missing ones. The column then counts as used.
    pub fn keys(&mut self, column: usize, factor: f64) -> Result<Vec<Key>> {
        self.headings[column].is_used = true;
        let mut keys = Vec::with_capacity(self.frames.len());
        for Frame { time, row } in &self.frames {
            let Some(value) = self.sheet.number(row, column)? else {
                continue;
            };
            if !limits::is_usable(value) {
                let message = format!("{value:e} is too large to be a channel's value");
                return Err(self.sheet.error(row, message));
            }
            keys.push(Key {
                time: *time,
                value: value * factor,
            });
        }
        Ok(keys)
    }

    /// Adds a column to the take, under the name `channel`.
    pub fn add_column(&mut self, column: usize, channel: &str, factor: f64) {
        let keys = self.keys(column, factor);
        self.take.columns.push(Column::new(channel, keys));
    }

    /// Adds those of the columns that the table has.
    pub fn add_mapped(&mut self, mappings: &[Mapping]) {
        for mapping in mappings {
            if let Some(column) = self.find(mapping.plain_name) {
                self.add_column(column, mapping.channel, mapping.factor);
            }
        }
    }

    pub fn into_take(mut self) -> Take {
        for heading in self.headings {
            if !heading.is_used {
                self.take.ignored.push(heading.name);
            }
        }
        self.take
    }

    fn drop_lost_frames(&mut self) -> Result<()> {
        let Some(column) = FOUND_FLAGS.iter().find_map(|name| self.find(name)) else {
            return Ok(());
        };
        for frame in std::mem::take(&mut self.frames) {
            if self.sheet.number(&frame.row, column)? != Some(0.0) {
                self.frames.push(frame);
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
        let mut sightings = Vec::with_capacity(self.frames.len());
        for Frame { time, row } in &self.frames {
            let number = |column: Option<usize>| {
                parse_number(row.cell(column?)).filter(|number| number.is_finite())
            };
            sightings.push(Sighting {
                time: *time,
                id: id.map(|column| row.cell(column)),
                score: number(score).unwrap_or(0.0),
                place: number(x).zip(number(y)).map(DVec2::from),
            });
        }

        let is_followed = one_face::follow(&sightings);
        let other_count = is_followed
            .iter()
            .filter(|&&is_followed| !is_followed)
            .count();
        if other_count > 0 {
            let warning = Error::new(format!(
                "this track has several faces: one is followed, and {other_count} rows of others are left out"
            ));
            self.take.warnings.push(
                warning
                    .in_file(&self.sheet.text.path)
                    .help("to choose the face, keep only its rows"),
            );
        }
        let frames = std::mem::take(&mut self.frames)
            .into_iter()
            .zip(is_followed);
        self.frames = frames
            .filter_map(|(frame, is_followed)| is_followed.then_some(frame))
            .collect();
    }
}

impl Heading {
    fn new(cell: &str) -> Self {
        // An apostrophe in front keeps a spreadsheet from taking a name for a formula.
        let name = cell.trim_start_matches('\'');
        let plain_name = plain_name(name);
        // A name in another alphabet has an empty plain name, and yet is no column of row numbers.
        let is_bookkeeping = name.is_ascii() && BOOKKEEPING.contains(&plain_name.as_str());
        let is_used = is_bookkeeping
            || Clock::is_named(&plain_name)
            || FOUND_FLAGS.contains(&plain_name.as_str());
        Self {
            name: name.to_owned(),
            plain_name,
            is_used,
        }
    }

    fn unnamed() -> Self {
        Self {
            name: String::new(),
            plain_name: String::new(),
            is_used: false,
        }
    }
}

/// Takes away every row from the first one of data on, and leaves the sheet those above it.
fn split_off_data(sheet: &mut Sheet) -> Result<Vec<Row>> {
    let Some(first) = sheet.rows.iter().position(is_data) else {
        let last_row = &sheet.rows[sheet.rows.len() - 1];
        let error = sheet.error(last_row, "this is not a track: it has no rows of numbers");
        return Err(error.help("docs/tracks.md lists the formats"));
    };
    Ok(sheet.rows.split_off(first))
}

/// Targets may be named 0, 1 and 2, so a row of mostly numbers is a header if it names a clock.
fn is_data(row: &Row) -> bool {
    row.numbers_less_words() > 0
        && !row
            .cells
            .iter()
            .any(|cell| Clock::is_named(&plain_name(cell)))
}

/// The header is the first of the widest rows above the data, if it spans more than half of the
/// data's columns. Anything else up there is a title.
fn header_among<'a>(rows_above: &'a [Row], first_data: &Row) -> Option<&'a Row> {
    let widest = rows_above.iter().rev().max_by_key(|row| row.width())?;
    (2 * widest.width() > first_data.width()).then_some(widest)
}

/// A row between the header and the data is left out. If it holds a number, it may have been the
/// first row of data.
fn spoilt_row_warning(sheet: &Sheet, header: &Row) -> Option<Error> {
    let has_a_number = |row: &&Row| row.cells.iter().any(|cell| parse_number(cell).is_some());
    let mut below_header = sheet.rows.iter().filter(|row| row.start > header.start);
    let row = below_header.find(has_a_number)?;
    let warning = sheet.error(
        row,
        "this row is left out, as too few of its cells are numbers",
    );
    Some(warning.help("write plain numbers such as 0.25"))
}

/// Under a header a row may stop short, as its last values may be missing.
fn check_widths(sheet: &Sheet, rows: &[Row], width: usize, has_header: bool) -> Result<()> {
    for row in rows {
        if row.width() > width || (row.width() < width && !has_header) {
            let message = format!(
                "this row has {} values, and the first has {width}",
                row.width()
            );
            return Err(sheet
                .error(row, message)
                .help("between commas, write decimals with a point"));
        }
    }
    Ok(())
}

/// The most trusted comes first.
fn time_columns(headings: &[Heading]) -> Vec<TimeColumn> {
    let mut columns = Vec::new();
    for (index, heading) in headings.iter().enumerate() {
        if let Some(clock) = Clock::named(&heading.plain_name) {
            columns.push(TimeColumn { clock, index });
        }
    }
    columns.sort();
    columns
}

fn find_column(headings: &[Heading], plain_name: &str) -> Option<usize> {
    headings
        .iter()
        .position(|heading| heading.plain_name == plain_name)
}

fn rate_from_whole_seconds(headings: &[Heading], rows: &[Row]) -> Option<f64> {
    let frame_column = find_column(headings, "frame")?;
    let time_column = find_column(headings, "approxtime")?;
    timecode::rate_between(rows, frame_column, time_column)
}
