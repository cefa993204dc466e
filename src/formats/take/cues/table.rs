//! Reads cues from a table: Rhubarb's `seconds shape` rows, the `frame shape` rows that it and
//! Papagayo write for Moho, or any table whose header names a time and a viseme.

use super::list::{CueList, WrittenCue};
use super::mouth_shapes::ShapeSet;
use super::record::{CueFields, OTHER_MARKS};
use crate::error::Result;
use crate::formats::take::sheet::{Row, Sheet, parse_number};
use crate::model::Take;

/// The first line of a file for Moho, whose frames count from 1.
const MOHO_MARK: &str = "MohoSwitch1";
/// The frame rate at which Rhubarb and Papagayo write such a file by default.
const MOHO_FPS: f64 = 24.0;

/// Returns `None` for a table of any other kind. `fps` is the user's frame rate, if any.
pub fn read(sheet: &Sheet, fps: Option<f64>) -> Option<Result<Take>> {
    let list = if sheet.rows[0].cell(0) == MOHO_MARK {
        for_moho(sheet, fps.unwrap_or(MOHO_FPS))
    } else {
        with_header(sheet, fps).or_else(|| of_two_columns(sheet))?
    };
    Some(list.and_then(CueList::into_take))
}

fn for_moho<'a>(sheet: &'a Sheet, fps: f64) -> Result<CueList<'a>> {
    let mut cues = cues_in(&sheet.rows[1..], 0, 1)?;
    // Papagayo writes an extra key beside a pause, which can be a frame later than the next key.
    let mut next_frame = f64::INFINITY;
    for cue in cues.iter_mut().rev() {
        if cue.start == next_frame + 1.0 {
            cue.start = next_frame;
        }
        next_frame = cue.start;
        cue.start -= 1.0;
    }
    Ok(CueList {
        text: sheet.text,
        cues,
        sets: &[ShapeSet::Rhubarb, ShapeSet::Phonemes],
        unit: Some(fps.recip()),
    })
}

fn with_header<'a>(sheet: &'a Sheet, fps: Option<f64>) -> Option<Result<CueList<'a>>> {
    let has_a_number = |row: &Row| row.cells.iter().any(is_a_time);
    let first = sheet.rows.iter().position(has_a_number)?;
    let fields_in = |header: &Row| CueFields::find(&Vec::from_iter(&header.cells));
    let fields = sheet.rows[..first].iter().find_map(fields_in)?;
    let mut rows = Vec::from_iter(&sheet.rows[first..]);
    if let Some(column) = fields.mark_type {
        rows.retain(|row| !OTHER_MARKS.contains(&row.cell(column)));
    }
    // A column of weights may start at 0 too, so a later row has to agree.
    let has_a_shape = |row: &Row| fields.is_a_shape(row.cell(fields.shape));
    if !has_a_shape(rows.first()?) || !has_a_shape(rows[rows.len() / 2]) {
        return None;
    }
    let list = || {
        let mut cues = cues_in(rows.iter().copied(), fields.start, fields.shape)?;
        if let Some(end) = fields.end {
            for (cue, row) in cues.iter_mut().zip(&rows) {
                cue.end = row.number(end)?;
            }
        }
        Ok(CueList {
            text: sheet.text,
            cues,
            sets: &ShapeSet::ALL,
            unit: fields.unit(fps),
        })
    };
    Some(list())
}

/// Reads rows of a time and a shape's name, below any header. Two numbers are weights, and no cue.
fn of_two_columns<'a>(sheet: &'a Sheet) -> Option<Result<CueList<'a>>> {
    const SETS: [ShapeSet; 3] = [ShapeSet::Rhubarb, ShapeSet::Polly, ShapeSet::Phonemes];
    let has_a_shape =
        |row: &Row| row.width() == 2 && SETS.iter().any(|set| set.viseme(row.cell(1)).is_some());
    let rows = &sheet.rows;
    let first = rows.iter().position(|row| is_a_time(row.cell(0)))?;
    if !has_a_shape(&rows[first]) {
        return None;
    }
    // A row with a shape is a cue and no header, even if its time is damaged.
    let header = rows[..first].iter().rposition(|row| !has_a_shape(row));
    let cues = cues_in(&rows[header.map_or(0, |index| index + 1)..], 0, 1);
    Some(cues.map(|cues| CueList {
        text: sheet.text,
        cues,
        sets: &SETS,
        unit: None,
    }))
}

fn is_a_time(cell: &str) -> bool {
    parse_number(cell).is_some_and(f64::is_finite)
}

fn cues_in<'a>(
    rows: impl IntoIterator<Item = &'a Row<'a>>,
    time: usize,
    shape: usize,
) -> Result<Vec<WrittenCue<'a>>> {
    let cue_in = |row: &'a Row| {
        let Some(start) = row.number(time)? else {
            return Err(row.error("a cue is a time and a mouth shape, and this has no time"));
        };
        Ok(WrittenCue {
            start,
            end: None,
            shape: row.cell(shape).into(),
            place: row.place(),
        })
    };
    rows.into_iter().map(cue_in).collect()
}
