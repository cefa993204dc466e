//! Finds the time of each row of a table: from seconds, a timecode, a frame number, or else from
//! the row's position.
//!
//! Trackers often write times that are not true. So a column is checked before it is used, and the
//! next best takes its place if it fails.

use super::clock::{Clock, DEFAULT_FPS, TimeColumn};
use super::row::{Row, is_a_timecode};
use super::sheet::Sheet;
use super::timecode;
use crate::error::{Error, Result};
use crate::limits;

/// A take that starts later than this many seconds is not counting from the start of the scene.
const LATEST_START: f64 = 1e5;
/// Rows that are further apart than this many seconds, on average, may be in milliseconds.
const LONGEST_LIKELY_GAP: f64 = 4.0;
/// No face tracker gives rows that are closer than this many seconds.
const SHORTEST_LIKELY_GAP: f64 = 0.002;
/// Rows that are further apart than this many seconds are keys, and no longer frames.
const LONGEST_FRAME: f64 = 0.09;

pub struct Timer<'a> {
    pub sheet: &'a Sheet<'a>,
    /// There is at least one.
    pub rows: &'a [Row],
    /// The user's rate.
    pub fps: Option<f64>,
    /// The rate of frame numbers, where the file itself shows it.
    pub files_fps: Option<f64>,
    pub warnings: &'a mut Vec<Error>,
}

impl Timer<'_> {
    /// Seconds for each row. `columns` are in order of trust.
    pub fn row_times(&mut self, columns: &[TimeColumn]) -> Result<Vec<f64>> {
        let frames = columns
            .iter()
            .copied()
            .find(|column| column.clock == Clock::Frames);
        for &column in columns
            .iter()
            .filter(|column| column.clock != Clock::Frames)
        {
            if let Some(times) = self.checked_times(column, frames)? {
                return Ok(times);
            }
        }
        let fps = self.fps.or(self.files_fps).unwrap_or(DEFAULT_FPS);
        let numbers = self.frame_numbers(frames)?;
        self.check_order(&numbers)?;
        let times = numbers.iter().map(|number| (number - numbers[0]) / fps);
        self.within_limits(times.collect())
    }

    /// `None` for a column that is of no use.
    fn checked_times(
        &mut self,
        column: TimeColumn,
        frames: Option<TimeColumn>,
    ) -> Result<Option<Vec<f64>>> {
        let is_timecode = is_a_timecode(self.rows[0].cell(column.index));
        let mut readings = if is_timecode {
            timecode::seconds(self.sheet, self.rows, column.index, self.fps)?
        } else {
            self.numbers(column.index)?
        };

        if readings.iter().all(|&reading| reading == readings[0])
            && self.spans_several_frames(frames)?
        {
            if self.fps.is_none() {
                let message = format!(
                    "every row has the same time, so frames are counted at {DEFAULT_FPS} a second"
                );
                self.warn(message, "set their rate with `fps` under [[track]]");
            }
            return Ok(None);
        }
        if !readings.is_sorted() {
            self.mend_order(&mut readings, frames)?;
        }

        let first = readings[0];
        let unit = if is_timecode {
            1.0
        } else {
            column.clock.seconds_per_unit(first)
        };
        let counts_from_scene_start =
            column.clock == Clock::Seconds && !is_timecode && first.abs() < LATEST_START;
        let origin = if counts_from_scene_start { 0.0 } else { first };
        let times = self.within_limits(
            readings
                .iter()
                .map(|reading| (reading - origin) * unit)
                .collect(),
        )?;

        let gap = mean_gap(&times);
        let is_too_fast = gap.is_some_and(|gap| gap < SHORTEST_LIKELY_GAP);
        if is_too_fast && self.fps.is_some() && !is_timecode {
            return Ok(None);
        }
        if let Some(gap) = gap
            && is_too_fast
        {
            let message = format!(
                "the rows are only {:.0} ms apart, so without `fps` the take is over at once",
                (1e3 * gap).max(1.0)
            );
            self.warn(
                message,
                "some videos state a false rate: set the true one with `fps` under [[track]]",
            );
        } else if column.clock == Clock::Timestamp
            && times[times.len() - 1] > LONGEST_LIKELY_GAP * times.len() as f64
        {
            self.warn(
                "the timestamps are read as seconds, which puts the rows far apart".to_owned(),
                "if they are milliseconds, name the column timestamp_ms",
            );
        } else if self.fps.is_some() && !is_timecode {
            self.warn(
                "`fps` is not used, since this track has times of its own".to_owned(),
                "`speed` under [[track]] plays it faster or slower",
            );
        }
        Ok(Some(times))
    }

    /// Video readers give a time of 0 for the last frames of a file, and now and then one that is
    /// too early. Such a row is timed from the one before it, at the pace of the rows so far.
    /// Times that simply start again are an error.
    fn mend_order(&mut self, readings: &mut [f64], frames: Option<TimeColumn>) -> Result<()> {
        let numbers = self.frame_numbers(frames)?;
        let first_fault = (1..readings.len())
            .find(|&row| readings[row] < readings[row - 1])
            .unwrap_or(0);
        let ends_in_zeros = readings[first_fault..]
            .iter()
            .all(|&reading| reading == 0.0);
        let has_frames_in_order = frames.is_some() && numbers.is_sorted();
        let good_frames = numbers[first_fault.saturating_sub(1)] - numbers[0];
        if good_frames <= 0.0 || !(ends_in_zeros || has_frames_in_order) {
            return self.check_order(readings);
        }

        let pace = (readings[first_fault - 1] - readings[0]) / good_frames;
        let mut mended_count = 0;
        for row in first_fault..readings.len() {
            if readings[row] < readings[row - 1] {
                readings[row] =
                    readings[row - 1] + pace * (numbers[row] - numbers[row - 1]).max(0.0);
                mended_count += 1;
            }
        }
        let message = format!(
            "time goes backwards here, so {mended_count} rows are timed at the pace of those before"
        );
        self.warnings
            .push(self.sheet.error(&self.rows[first_fault], message));
        Ok(())
    }

    fn spans_several_frames(&self, frames: Option<TimeColumn>) -> Result<bool> {
        let numbers = self.frame_numbers(frames)?;
        Ok(numbers.iter().any(|&number| number != numbers[0]))
    }

    /// Without a column of them, each row is a frame.
    fn frame_numbers(&self, column: Option<TimeColumn>) -> Result<Vec<f64>> {
        match column {
            Some(column) => self.numbers(column.index),
            None => Ok((0..self.rows.len()).map(|row| row as f64).collect()),
        }
    }

    fn numbers(&self, column: usize) -> Result<Vec<f64>> {
        let mut numbers = Vec::with_capacity(self.rows.len());
        for row in self.rows {
            let Some(number) = self.sheet.number(row, column)? else {
                return Err(self.sheet.error(row, "this row has no time"));
            };
            numbers.push(number);
        }
        Ok(numbers)
    }

    fn check_order(&self, readings: &[f64]) -> Result<()> {
        for index in 1..readings.len() {
            if readings[index] < readings[index - 1] {
                let error = self
                    .sheet
                    .error(&self.rows[index], "time goes backwards here");
                return Err(error.help("keep one take in a file, in order of time"));
            }
        }
        Ok(())
    }

    fn within_limits(&self, times: Vec<f64>) -> Result<Vec<f64>> {
        let last = times.len() - 1;
        if !limits::is_usable(times[last]) {
            return Err(self
                .sheet
                .error(&self.rows[last], "this time is too far from the first"));
        }
        Ok(times)
    }

    fn warn(&mut self, message: String, help: &str) {
        self.warnings.push(
            Error::new(message)
                .in_file(&self.sheet.text.path)
                .help(help),
        );
    }
}

/// The mean step from one time to the next. Rows that share a time count once.
fn mean_gap(times: &[f64]) -> Option<f64> {
    let step_count = times
        .array_windows()
        .filter(|[earlier, later]| later > earlier)
        .count();
    (step_count > 0).then(|| (times[times.len() - 1] - times[0]) / step_count as f64)
}

/// The last row is held for one frame. `fps` is the rate of the frames, if that is known.
pub fn duration(times: &[f64], fps: Option<f64>) -> f64 {
    let own_frame = mean_gap(times).filter(|&gap| gap < LONGEST_FRAME);
    times[times.len() - 1] + own_frame.unwrap_or(fps.unwrap_or(DEFAULT_FPS).recip())
}
