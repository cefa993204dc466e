//! The time of each row of a table: from seconds, a timecode, a frame number or the row's place.

use super::sheet::{Row, Sheet};
use crate::error::{Error, Result};

/// For a file with frames but no times.
pub const DEFAULT_FPS: f64 = 30.0;

/// What a column says of time, best first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clock {
    /// From the start of the scene.
    Seconds,
    /// From anywhere.
    Stamp,
    Milliseconds,
    Frames,
}

impl Clock {
    /// `name` has only lower-case letters and digits.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "time" | "t" | "seconds" | "times" | "timesec" | "timeseconds" => Some(Self::Seconds),
            "timestamp" | "timestamps" | "timecode" => Some(Self::Stamp),
            "ms" | "timems" | "timestampms" | "milliseconds" => Some(Self::Milliseconds),
            "frame" | "frames" | "framenumber" | "frameindex" | "frameid" => Some(Self::Frames),
            _ => None,
        }
    }
}

/// Seconds for each row, in order.
pub fn times(
    sheet: &Sheet,
    rows: &[Row],
    clock: Option<(Clock, usize)>,
    fps: Option<f64>,
    warnings: &mut Vec<Error>,
) -> Result<Vec<f64>> {
    let Some((clock, column)) = clock else {
        return Ok((0..rows.len())
            .map(|row| row as f64 / fps.unwrap_or(DEFAULT_FPS))
            .collect());
    };
    let is_timecode = rows[0].cell(column).contains(':');
    let number = |row: &Row| {
        sheet
            .number(row, column)?
            .ok_or_else(|| sheet.error(row, "this row has no time"))
    };
    let mut times = if is_timecode {
        timecodes(sheet, rows, column, fps)?
    } else {
        rows.iter().map(number).collect::<Result<Vec<_>>>()?
    };
    if let Some(index) = times
        .array_windows()
        .position(|[before, time]| time < before)
    {
        return Err(sheet
            .error(&rows[index + 1], "time goes backwards here")
            .help("keep one take in a file, in order of time"));
    }
    // Unix time in seconds has ten digits, and in milliseconds thirteen.
    let (first, last) = (times[0], times[times.len() - 1]);
    let unit = match clock {
        _ if is_timecode => 1.0,
        Clock::Frames => fps.unwrap_or(DEFAULT_FPS).recip(),
        Clock::Seconds | Clock::Stamp if first < 1e11 => 1.0,
        _ => 1e-3,
    };
    let start = if clock == Clock::Seconds && !is_timecode && first.abs() < 1e5 {
        0.0
    } else {
        first
    };
    times
        .iter_mut()
        .for_each(|time| *time = (*time - start) * unit);
    if !crate::limits::is_usable(times[times.len() - 1]) {
        return Err(sheet.error(&rows[rows.len() - 1], "this time is too far from the first"));
    }
    if clock == Clock::Stamp && (last - first) * unit > 4.0 * rows.len() as f64 {
        let warning =
            Error::new("the timestamps are read as seconds, which puts the rows far apart")
                .in_file(&sheet.text.path);
        warnings.push(warning.help("if they are milliseconds, name the column timestamp_ms"));
    }
    Ok(times)
}

/// `HH:MM:SS:FF.fraction`, or `HH:MM:SS.fraction`. The rate is the lowest usual one that has room for every frame.
fn timecodes(sheet: &Sheet, rows: &[Row], column: usize, fps: Option<f64>) -> Result<Vec<f64>> {
    const DAY: f64 = 86_400.0;
    let split = |row: &Row| {
        let parts: Option<Vec<f64>> = row
            .cell(column)
            .split([':', ';'])
            .map(|part| {
                part.replace(',', ".")
                    .parse()
                    .ok()
                    .filter(|part| (0.0..1e6).contains(part))
            })
            .collect();
        match parts.as_deref() {
            Some(&[hours, minutes, seconds, frames]) => {
                Ok((3600.0 * hours + 60.0 * minutes + seconds, frames))
            }
            Some(&[hours, minutes, seconds]) => {
                Ok((3600.0 * hours + 60.0 * minutes + seconds, 0.0))
            }
            _ => Err(sheet.error(
                row,
                format!(
                    "`{}` is not a timecode such as 00:32:09:07.867",
                    row.cell(column)
                ),
            )),
        }
    };
    let codes = rows.iter().map(split).collect::<Result<Vec<_>>>()?;
    let highest = codes
        .iter()
        .map(|(_, frames)| frames.floor())
        .fold(0.0, f64::max);
    let has_a_whole_second = codes[codes.len() - 1].0 != codes[0].0;
    let usual = [24.0, 25.0, 30.0, 50.0, 60.0, 120.0, 240.0]
        .into_iter()
        .find(|&rate| rate > highest && (has_a_whole_second || rate >= 60.0));
    let rate = fps.or(usual).unwrap_or(highest + 1.0);
    Ok(codes
        .iter()
        .map(|(seconds, frames)| {
            seconds
                + frames / rate
                + if codes[0].0 - seconds > DAY / 2.0 {
                    DAY
                } else {
                    0.0
                }
        })
        .collect())
}
