//! Finds the time of each row of a table: from seconds, a timecode, a frame number, or else from
//! the row's position.

use super::row::Row;
use super::sheet::Sheet;
use super::timecode;
use crate::error::{Error, Result};
use crate::limits;

/// The frame rate of a file that has frames but no times.
pub const DEFAULT_FPS: f64 = 30.0;
/// Unix time has ten digits in seconds, and thirteen in milliseconds. This lies between.
const LATEST_UNIX_SECONDS: f64 = 1e11;
/// A take that starts later than this many seconds is not counting from the start of the scene.
const LATEST_START: f64 = 1e5;
/// Rows that are further apart than this many seconds, on average, may be in milliseconds.
const LONGEST_LIKELY_GAP: f64 = 4.0;

/// The ways in which a column can tell the time. The most trusted sorts first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clock {
    /// From the start of the scene.
    Seconds,
    /// From any origin, so only its differences count.
    Timestamp,
    Milliseconds,
    Frames,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct TimeColumn {
    pub clock: Clock,
    pub index: usize,
}

impl Clock {
    /// By a column's name, reduced to its digits and its letters in lower case.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "time" | "t" | "seconds" | "times" | "timesec" | "timeseconds" => Some(Self::Seconds),
            "timestamp" | "timestamps" | "timecode" => Some(Self::Timestamp),
            "ms" | "timems" | "timestampms" | "milliseconds" => Some(Self::Milliseconds),
            "frame" | "frames" | "framenumber" | "frameindex" | "frameid" => Some(Self::Frames),
            _ => None,
        }
    }

    pub fn is_named(name: &str) -> bool {
        Self::named(name).is_some()
    }

    fn seconds_per_unit(self, first_reading: f64, fps: Option<f64>) -> f64 {
        match self {
            Self::Frames => fps.unwrap_or(DEFAULT_FPS).recip(),
            Self::Seconds | Self::Timestamp if first_reading < LATEST_UNIX_SECONDS => 1.0,
            Self::Seconds | Self::Timestamp | Self::Milliseconds => 1e-3,
        }
    }
}

/// Seconds for each row, of which there is at least one. `fps` is the user's.
pub fn row_times(
    sheet: &Sheet,
    rows: &[Row],
    column: Option<TimeColumn>,
    fps: Option<f64>,
    warnings: &mut Vec<Error>,
) -> Result<Vec<f64>> {
    let Some(TimeColumn { clock, index }) = column else {
        let fps = fps.unwrap_or(DEFAULT_FPS);
        return Ok((0..rows.len()).map(|row| row as f64 / fps).collect());
    };
    let is_timecode = rows[0].cell(index).contains(':');
    let readings = if is_timecode {
        timecode::seconds(sheet, rows, index, fps)?
    } else {
        numbers(sheet, rows, index)?
    };
    check_order(sheet, rows, &readings)?;

    let first = readings[0];
    let unit = if is_timecode {
        1.0
    } else {
        clock.seconds_per_unit(first, fps)
    };
    let counts_from_scene_start =
        clock == Clock::Seconds && !is_timecode && first.abs() < LATEST_START;
    let origin = if counts_from_scene_start { 0.0 } else { first };
    let times: Vec<f64> = readings
        .iter()
        .map(|reading| (reading - origin) * unit)
        .collect();

    let last_time = times[times.len() - 1];
    if !limits::is_usable(last_time) {
        return Err(sheet.error(&rows[rows.len() - 1], "this time is too far from the first"));
    }
    if clock == Clock::Timestamp && last_time > LONGEST_LIKELY_GAP * rows.len() as f64 {
        let warning =
            Error::new("the timestamps are read as seconds, which puts the rows far apart")
                .in_file(&sheet.text.path)
                .help("if they are milliseconds, name the column timestamp_ms");
        warnings.push(warning);
    }
    Ok(times)
}

/// The last frame lasts as long as the others do on average.
pub fn duration(times: &[f64], fps: Option<f64>) -> f64 {
    let first = times[0];
    let last = times[times.len() - 1];
    if last > first {
        last + (last - first) / (times.len() - 1) as f64
    } else {
        last + fps.unwrap_or(DEFAULT_FPS).recip()
    }
}

fn numbers(sheet: &Sheet, rows: &[Row], column: usize) -> Result<Vec<f64>> {
    let mut numbers = Vec::with_capacity(rows.len());
    for row in rows {
        let Some(number) = sheet.number(row, column)? else {
            return Err(sheet.error(row, "this row has no time"));
        };
        numbers.push(number);
    }
    Ok(numbers)
}

fn check_order(sheet: &Sheet, rows: &[Row], readings: &[f64]) -> Result<()> {
    for index in 1..readings.len() {
        if readings[index] < readings[index - 1] {
            let error = sheet.error(&rows[index], "time goes backwards here");
            return Err(error.help("keep one take in a file, in order of time"));
        }
    }
    Ok(())
}
