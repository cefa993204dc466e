//! Reads the cues of Rhubarb Lip Sync, from its table of `seconds shape` rows, from its JSON, or
//! from the file of `frame shape` rows that it and Papagayo write for Moho.

use serde::Deserialize;

use super::sheet::{Row, Sheet, parse_number};
use crate::error::{Error, Result};
use crate::facs::{self, Viseme};
use crate::limits;
use crate::model::{Cue, Take};

/// The first line of a file for Moho, whose frames count from 1.
const MOHO_MARK: &str = "MohoSwitch1";
/// The frame rate at which Rhubarb and Papagayo write such a file by default.
const MOHO_FPS: f64 = 24.0;

/// The viseme for one of Rhubarb's letters, in upper or lower case.
fn mouth_shape(letter: &str) -> Option<Viseme> {
    Some(match letter.trim().to_ascii_uppercase().as_str() {
        "A" => Viseme::Pp,
        "B" => Viseme::Ss,
        "C" => Viseme::E,
        "D" => Viseme::Aa,
        "E" => Viseme::O,
        "F" => Viseme::U,
        "G" => Viseme::Ff,
        "H" => Viseme::Nn,
        "X" => Viseme::Silence,
        _ => return None,
    })
}

/// The shape in each row. `E` is both a letter of Rhubarb's and a name of Preston Blair's, so the
/// other rows decide which set is meant.
fn mouth_shapes(rows: &[Row]) -> Vec<Option<Viseme>> {
    let names = || rows.iter().map(|row| row.cell(1));
    let is_preston_blair = names().any(|name| ["rest", "etc", "MBP", "AI"].contains(&name));
    if !is_preston_blair {
        return names().map(mouth_shape).collect();
    }
    names().map(facs::preston_blair_viseme).collect()
}

/// The rows of cues, below any header. Returns `None` for a table of any other kind.
pub fn cue_rows<'a>(sheet: &'a Sheet) -> Option<&'a [Row<'a>]> {
    let starts_with_a_number = |row: &Row| parse_number(row.cell(0)).is_some_and(f64::is_finite);
    let has_a_shape = |row: &Row| row.width() == 2 && mouth_shape(row.cell(1)).is_some();
    let rows = &sheet.rows;
    let first = rows.iter().position(starts_with_a_number)?;
    if is_for_moho(sheet) {
        return (rows[first].width() == 2).then_some(&rows[1..]);
    }
    // A row with a shape is a cue and no header, even if its time is damaged.
    let header = rows[..first].iter().rposition(|row| !has_a_shape(row));
    has_a_shape(&rows[first]).then_some(&rows[header.map_or(0, |index| index + 1)..])
}

fn is_for_moho(sheet: &Sheet) -> bool {
    sheet.rows[0].cell(0) == MOHO_MARK
}

/// `fps` is the user's frame rate, if any.
pub fn from_rows(sheet: &Sheet, rows: &[Row], fps: Option<f64>) -> Result<Take> {
    let to_seconds = |number: f64| {
        if is_for_moho(sheet) {
            (number - 1.0) / fps.unwrap_or(MOHO_FPS)
        } else {
            number
        }
    };
    let mut cues: Vec<Cue> = Vec::new();
    for (row, shape) in rows.iter().zip(mouth_shapes(rows)) {
        if let Some(time) = row.number(0)?.map(to_seconds)
            && let Some(viseme) = shape
            && limits::is_usable(time)
            && cues.last().is_none_or(|previous| previous.time <= time)
        {
            cues.push(Cue::new(time, viseme));
        } else {
            let message = "a cue is a time, later than the last, and a shape from A to H or X";
            return Err(row.error(message));
        }
    }
    Ok(take_of(cues))
}

#[derive(Deserialize)]
pub struct JsonCue {
    start: Seconds,
    end: Seconds,
    value: String,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a number of seconds")]
enum Seconds {
    Number(f64),
    Text(String),
}

impl Seconds {
    /// Returns `None` unless this is a number of ordinary size.
    fn get(&self) -> Option<f64> {
        let seconds = match self {
            Self::Number(number) => *number,
            Self::Text(text) => text.trim().parse().ok()?,
        };
        limits::is_usable(seconds).then_some(seconds)
    }
}

pub fn from_json(written: &[JsonCue]) -> Result<Take> {
    let mut cues: Vec<Cue> = Vec::new();
    for (index, cue) in written.iter().enumerate() {
        let (Some(start), Some(end), Some(viseme)) =
            (cue.start.get(), cue.end.get(), mouth_shape(&cue.value))
        else {
            return Err(bad_json_cue(index));
        };
        // The previous cue's closing silence is dropped if this cue has begun by then.
        cues.pop_if(|rest| rest.time >= start);
        if end < start || cues.last().is_some_and(|previous| previous.time > start) {
            return Err(bad_json_cue(index));
        }
        cues.push(Cue::new(start, viseme));
        cues.push(Cue::new(end, Viseme::Silence));
    }
    Ok(take_of(cues))
}

fn take_of(cues: Vec<Cue>) -> Take {
    /// Seconds for the mouth to reach the last shape.
    const SETTLING: f64 = 0.05;
    Take {
        duration: cues.last().map_or(0.0, |cue| cue.time + SETTLING),
        cues,
        ..Take::default()
    }
}

fn bad_json_cue(index: usize) -> Error {
    Error::new(format!(
        "mouthCues[{index}] needs a start and an end in order of time, \
         and a value from A to H or X"
    ))
}
