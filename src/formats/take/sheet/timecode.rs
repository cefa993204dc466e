//! Reads a column of timecodes: `HH:MM:SS:FF.fraction`, as Live Link Face writes them, or
//! `HH:MM:SS.fraction`. The frame rate is not in the file, and has to be worked out.
//! A semicolon marks drop-frame timecode (SMPTE 12M), which skips some numbers but no frames.

use super::row::{Row, parse_number};
use crate::error::Result;

/// The frame rate of a file that has frames but no times.
pub const DEFAULT_FPS: f64 = 30.0;
const USUAL_RATES: [f64; 7] = [24.0, 25.0, 30.0, 50.0, 60.0, 120.0, 240.0];
/// Live Link Face's rate. It is the least that is guessed for a take within one timecode second.
const LIKELIEST_RATE: f64 = 60.0;
const SECONDS_IN_A_DAY: f64 = 86_400.0;
/// Drop-frame video runs this much slower than its nominal rate: 29.97 frames a second for 30.
const NTSC_SLOWDOWN: f64 = 1.001;
/// Each part of a timecode must be below this, which keeps out infinity and NaN too.
const MAX_FIELD: f64 = 1e6;

struct Timecode {
    /// Seconds from midnight.
    seconds: f64,
    /// Frames since the start of that second.
    frames: f64,
    is_drop_frame: bool,
}

/// Each row's seconds from midnight. `fps` is the user's frame rate, if any.
pub fn seconds(rows: &[Row], column: usize, fps: Option<f64>) -> Result<Vec<f64>> {
    let mut codes = Vec::with_capacity(rows.len());
    for row in rows {
        let cell = row.cell(column);
        let Some(code) = Timecode::parse(cell) else {
            let message = format!("`{cell}` is not a timecode such as 00:32:09:07.867");
            return Err(row.error(message));
        };
        codes.push(code);
    }

    let fps = fps.unwrap_or_else(|| guess_rate(&codes));
    let mut times = Vec::with_capacity(codes.len());
    for code in &codes {
        let mut time = code.elapsed(fps);
        let has_passed_midnight = codes[0].seconds - code.seconds > SECONDS_IN_A_DAY / 2.0;
        if has_passed_midnight {
            time += SECONDS_IN_A_DAY;
        }
        times.push(time);
    }
    Ok(times)
}

impl Timecode {
    /// Real seconds from midnight.
    fn elapsed(&self, fps: f64) -> f64 {
        let nominal_fps = fps.round();
        if !self.is_drop_frame || nominal_fps % 30.0 != 0.0 {
            return self.seconds + self.frames / fps;
        }
        // At 30 fps, two frame numbers are skipped at the start of every minute except each tenth.
        let minutes = (self.seconds / 60.0).floor();
        let skipped = nominal_fps / 15.0 * (minutes - (minutes / 10.0).floor());
        (self.seconds * nominal_fps + self.frames - skipped) * NTSC_SLOWDOWN / nominal_fps
    }

    fn parse(cell: &str) -> Option<Self> {
        let fields: Option<Vec<f64>> = cell.split([':', ';']).map(parse_field).collect();
        let (hours, minutes, seconds, frames) = match fields?[..] {
            [hours, minutes, seconds, frames] => (hours, minutes, seconds, frames),
            [hours, minutes, seconds] => (hours, minutes, seconds, 0.0),
            [minutes, seconds] => (0.0, minutes, seconds, 0.0),
            _ => return None,
        };
        Some(Self {
            seconds: 3600.0 * hours + 60.0 * minutes + seconds,
            frames,
            is_drop_frame: cell.contains(';'),
        })
    }
}

fn parse_field(field: &str) -> Option<f64> {
    let number = field.replace(',', ".").parse().ok()?;
    (0.0..MAX_FIELD).contains(&number).then_some(number)
}

/// The lowest usual rate that is above every timecode's frame field.
fn guess_rate(codes: &[Timecode]) -> f64 {
    let frames = codes.iter().map(|code| code.frames.floor());
    let highest_frame = frames.fold(0.0, f64::max);
    let has_rolled_over = codes[codes.len() - 1].seconds != codes[0].seconds;
    let is_likely = |rate: &f64| {
        if codes[0].is_drop_frame {
            rate % 30.0 == 0.0
        } else {
            has_rolled_over || *rate >= LIKELIEST_RATE
        }
    };
    let mut with_room = USUAL_RATES.into_iter().filter(|&rate| rate > highest_frame);
    with_room.find(is_likely).unwrap_or(highest_frame + 1.0)
}

/// The frame rate that a column of frame numbers and one of whole seconds agree on, as py-feat's
/// `frame` and `approx_time` do. Returns `None` if the default fits them, or if nothing does.
pub fn infer_rate(rows: &[Row], frame_column: usize, time_column: usize) -> Option<f64> {
    // Frame f falls in second s if s <= f / rate < s + 1.
    let mut above: f64 = 0.0;
    let mut at_most = f64::INFINITY;
    for row in rows {
        let frame = parse_number(row.cell(frame_column))?;
        let seconds = Timecode::parse(row.cell(time_column))?.seconds;
        above = above.max(frame / (seconds.floor() + 1.0));
        if seconds > 0.0 {
            at_most = at_most.min(frame / seconds);
        }
    }
    let fits = |rate: &f64| above < *rate && *rate <= at_most;
    if fits(&DEFAULT_FPS) {
        return None;
    }
    let between = Some(above.midpoint(at_most)).filter(|rate| rate.is_finite() && *rate > 0.0);
    USUAL_RATES.into_iter().find(fits).or(between)
}
