//! Reads the cues of Rhubarb Lip Sync, from its table of `seconds shape` rows or from its JSON.

use serde::Deserialize;

use super::lip_sync::{self, AT_REST, Cue, mouth_shape};
use super::row::Row;
use super::sheet::Sheet;
use crate::error::{Error, Result};
use crate::limits;
use crate::model::Take;

/// The rows of cues, below any header. `None` for a table of any other kind.
pub fn cue_rows<'a>(sheet: &'a Sheet) -> Option<&'a [Row]> {
    let starts_with_a_number = |row: &Row| matches!(sheet.number(row, 0), Ok(Some(_)));
    let first = sheet.rows.iter().position(starts_with_a_number)?;
    let rows = &sheet.rows[first..];
    let is_a_cue = rows[0].width() == 2 && mouth_shape(rows[0].cell(1)).is_some();
    is_a_cue.then_some(rows)
}

pub fn from_rows(sheet: &Sheet, rows: &[Row]) -> Result<Take> {
    let mut cues: Vec<Cue> = Vec::new();
    for row in rows {
        if let Some(time) = sheet.number(row, 0)?
            && let Some(shape) = mouth_shape(row.cell(1))
            && limits::is_usable(time)
            && cues.last().is_none_or(|previous| previous.time <= time)
        {
            cues.push(Cue { time, shape });
        } else {
            let message = "a cue is a time, later than the last, and a shape from A to H or X";
            return Err(sheet.error(row, message));
        }
    }
    Ok(lip_sync::take(&cues))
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
    /// `None` unless it is a number of ordinary size.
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
        let (Some(start), Some(end), Some(shape)) =
            (cue.start.get(), cue.end.get(), mouth_shape(&cue.value))
        else {
            return Err(bad_json_cue(index));
        };
        // Each cue is followed by a rest at its end, unless this one has begun by then.
        cues.pop_if(|rest| rest.time >= start);
        if end < start || cues.last().is_some_and(|previous| previous.time > start) {
            return Err(bad_json_cue(index));
        }
        cues.push(Cue { time: start, shape });
        cues.push(Cue {
            time: end,
            shape: AT_REST,
        });
    }
    Ok(lip_sync::take(&cues))
}

fn bad_json_cue(index: usize) -> Error {
    Error::new(format!(
        "mouthCues[{index}] needs a start and an end in order of time, \
         and a value from A to H or X"
    ))
}
