//! Finds the time of each row of a table: from seconds, a timecode, a frame number, or else from
//! the row's position.
//!
//! Trackers often write wrong times. So a column is checked before it is used, and the next best
//! takes its place if it fails.

use super::row::{Row, is_a_timecode};
use super::timecode::{self, DEFAULT_FPS};
use crate::error::{Error, Result};
use crate::limits;
use crate::model::Take;

/// Larger timestamps are in milliseconds: Unix time has 10 digits in seconds, and 13 in ms.
const LATEST_UNIX_SECONDS: f64 = 1e11;
/// A take that starts later than this many seconds is not counting from the start of the scene.
const LATEST_START: f64 = 1e5;
/// Rows that are further apart than this many seconds, on average, may be in milliseconds.
const MAX_LIKELY_GAP: f64 = 4.0;
/// No face tracker gives rows that are closer than this many seconds.
const MIN_LIKELY_GAP: f64 = 0.002;
/// Rows that are further apart than this many seconds are keyframes, and not frames of a video.
const MAX_FRAME_SECONDS: f64 = 0.09;

/// The ways in which a column can give the time. The most trusted sorts first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TimeKind {
    /// Seconds from the start of the scene.
    Seconds,
    /// Seconds from any origin, so only their differences count.
    Timestamp,
    Milliseconds,
    /// LibreFace's time from the start of the video. Its name says milliseconds, but the versions
    /// that read video through ffmpeg write seconds.
    VideoTime,
    Frames,
}

fn time_kind(normalised_name: &str) -> Option<TimeKind> {
    Some(match normalised_name {
        "time" | "t" | "seconds" | "times" | "timesec" | "timeseconds" => TimeKind::Seconds,
        "timestamp" | "timestamps" | "timecode" => TimeKind::Timestamp,
        "ms" | "timems" | "timestampms" | "milliseconds" => TimeKind::Milliseconds,
        "frametimeinms" => TimeKind::VideoTime,
        "frame" | "frames" | "framenumber" | "frameindex" | "frameid" | "frameidx" => {
            TimeKind::Frames
        }
        _ => return None,
    })
}

pub fn is_time_name(normalised_name: &str) -> bool {
    time_kind(normalised_name).is_some()
}

/// Pairs each row with its time in seconds, and gives `take` its duration and any warnings.
/// `names` are the columns' normalised names. The user's frame rate wins over the file's.
pub fn time_rows<'a>(
    mut rows: Vec<Row<'a>>,
    names: &[&str],
    user_fps: Option<f64>,
    file_fps: Option<f64>,
    take: &mut Take,
) -> Result<Vec<(f64, Row<'a>)>> {
    let mut columns: Vec<(TimeKind, usize)> = (0..names.len())
        .filter_map(|column| Some((time_kind(names[column])?, column)))
        .collect();
    columns.sort();
    if !columns.is_empty() {
        // A row that lacks even its time says nothing.
        rows.retain(|row| !row.is_all_missing());
    }
    let find = |wanted: &str| names.iter().position(|&name| name == wanted);
    let inferred_fps = || timecode::infer_rate(&rows, find("frame")?, find("approxtime")?);
    let fps = user_fps.or(file_fps).or_else(inferred_fps);
    let fps = fps.unwrap_or(DEFAULT_FPS);

    let frame_columns = columns.extract_if(.., |(kind, _)| *kind == TimeKind::Frames);
    let mut reader = TimeReader {
        rows: &rows,
        frame_column: frame_columns.map(|(_, column)| column).min(),
        user_fps,
        warnings: &mut take.warnings,
    };
    let times = reader.best_times(&columns, fps)?;

    // The last row is held for one frame.
    let frame_seconds = mean_gap(&times).filter(|&gap| gap < MAX_FRAME_SECONDS);
    take.duration = times[times.len() - 1] + frame_seconds.unwrap_or(fps.recip());
    Ok(times.into_iter().zip(rows).collect())
}

/// Reads and checks a table's columns of times.
struct TimeReader<'a> {
    /// There is at least one row.
    rows: &'a [Row<'a>],
    frame_column: Option<usize>,
    user_fps: Option<f64>,
    warnings: &'a mut Vec<Error>,
}

impl TimeReader<'_> {
    /// The times in the first usable one of `columns`, or else those of the frames at `fps`.
    fn best_times(&mut self, columns: &[(TimeKind, usize)], fps: f64) -> Result<Vec<f64>> {
        for &(kind, column) in columns {
            if let Some(times) = self.times_in(column, kind)? {
                return Ok(times);
            }
        }
        let frames = self.frame_numbers()?;
        if let Some(row) = first_step_back(&frames) {
            return Err(self.backwards_error(row));
        }
        self.within_limits(frames.iter().map(|frame| (frame - frames[0]) / fps))
    }

    /// Returns `None` if the column's times cannot be right.
    fn times_in(&mut self, column: usize, kind: TimeKind) -> Result<Option<Vec<f64>>> {
        let is_timecode = is_a_timecode(self.rows[0].cell(column));
        let mut values = if is_timecode {
            timecode::seconds(self.rows, column, self.user_fps)?
        } else {
            self.numbers(column)?
        };

        let is_constant = |values: &[f64]| values.iter().all(|&value| value == values[0]);
        if is_constant(&values) && !is_constant(&self.frame_numbers()?) {
            if self.user_fps.is_none() {
                let message = format!(
                    "every row has the same time, so frames are counted at {DEFAULT_FPS} a second"
                );
                self.warn(&message, "set their rate with `fps` under [[track]]");
            }
            return Ok(None);
        }
        self.repair_order(&mut values)?;

        let first = values[0];
        let (is_ms, is_scene_time) = match kind {
            _ if is_timecode => (false, false),
            TimeKind::Milliseconds => (true, false),
            TimeKind::VideoTime => {
                let is_too_quick = |gap: f64| gap * 1e-3 < MIN_LIKELY_GAP;
                (!mean_gap(&values).is_some_and(is_too_quick), true)
            }
            _ => (
                first >= LATEST_UNIX_SECONDS,
                kind == TimeKind::Seconds && first.abs() < LATEST_START,
            ),
        };
        let unit = if is_ms { 1e-3 } else { 1.0 };
        let origin = if is_scene_time { 0.0 } else { first };
        let times = self.within_limits(values.iter().map(|value| (value - origin) * unit))?;

        // A timecode is the only kind of time that makes use of the user's rate.
        let has_unused_fps = self.user_fps.is_some() && !is_timecode;
        if let Some(gap) = mean_gap(&times).filter(|&gap| gap < MIN_LIKELY_GAP) {
            if has_unused_fps {
                return Ok(None);
            }
            let ms = (1e3 * gap).max(1.0);
            self.warn(
                &format!(
                    "the rows are only {ms:.0} ms apart, so without `fps` the take is over at once"
                ),
                "some videos state a false rate: set the true one with `fps` under [[track]]",
            );
        } else if kind == TimeKind::Timestamp
            && times[times.len() - 1] > MAX_LIKELY_GAP * times.len() as f64
        {
            self.warn(
                "the timestamps are read as seconds, which puts the rows far apart",
                "if they are milliseconds, name the column timestamp_ms",
            );
        } else if has_unused_fps {
            self.warn(
                "`fps` is not used, since this track has times of its own",
                "`speed` under [[track]] plays it faster or slower",
            );
        }
        Ok(Some(times))
    }

    /// Video readers give a time of 0 for the last frames of a file, and now and then one that is
    /// too early. Such a row is timed from the one before it, at the pace of the rows so far.
    /// Times that simply start again are an error.
    fn repair_order(&mut self, times: &mut [f64]) -> Result<()> {
        let Some(first_bad) = first_step_back(times) else {
            return Ok(());
        };
        let frames = self.frame_numbers()?;
        let ends_in_zeros = times[first_bad..].iter().all(|&time| time == 0.0);
        let has_frames_in_order = self.frame_column.is_some() && frames.is_sorted();
        let good_frames = frames[first_bad - 1] - frames[0];
        if good_frames <= 0.0 || !(ends_in_zeros || has_frames_in_order) {
            return Err(self.backwards_error(first_bad));
        }

        let pace = (times[first_bad - 1] - times[0]) / good_frames;
        let mut count = 0;
        for row in first_bad..times.len() {
            if times[row] < times[row - 1] {
                times[row] = times[row - 1] + pace * (frames[row] - frames[row - 1]).max(0.0);
                count += 1;
            }
        }
        self.warnings.push(self.rows[first_bad].error(format!(
            "time goes backwards here, so {count} rows are timed at the pace of those before"
        )));
        Ok(())
    }

    /// Without a column of frame numbers, each row is a frame.
    fn frame_numbers(&self) -> Result<Vec<f64>> {
        match self.frame_column {
            Some(column) => self.numbers(column),
            None => Ok((0..self.rows.len()).map(|row| row as f64).collect()),
        }
    }

    fn numbers(&self, column: usize) -> Result<Vec<f64>> {
        let number_in = |row: &Row| {
            let number = row.number(column)?;
            number.ok_or_else(|| row.error("this row has no time"))
        };
        self.rows.iter().map(number_in).collect()
    }

    fn within_limits(&self, times: impl Iterator<Item = f64>) -> Result<Vec<f64>> {
        let times: Vec<f64> = times.collect();
        let last = times.len() - 1;
        if !limits::is_usable(times[last]) {
            return Err(self.rows[last].error("this time is too far from the first"));
        }
        Ok(times)
    }

    fn backwards_error(&self, row: usize) -> Error {
        let error = self.rows[row].error("time goes backwards here");
        error.help("keep one take in a file, in order of time")
    }

    fn warn(&mut self, message: &str, help: &str) {
        self.warnings.push(Error::new(message).help(help));
    }
}

/// The first row whose value is less than that of the row before it.
fn first_step_back(values: &[f64]) -> Option<usize> {
    (1..values.len()).find(|&row| values[row] < values[row - 1])
}

/// The mean step from one time to the next. Rows that share a time count once.
fn mean_gap(times: &[f64]) -> Option<f64> {
    let step_count = times.array_windows().filter(|[a, b]| b > a).count();
    (step_count > 0).then(|| (times[times.len() - 1] - times[0]) / step_count as f64)
}
