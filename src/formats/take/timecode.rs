//! Reads a column of timecodes: `HH:MM:SS:FF.fraction`, as Live Link Face writes them, or
//! `HH:MM:SS.fraction`. The frame rate is not in the file, and has to be worked out.

use super::row::Row;
use super::sheet::Sheet;
use crate::error::Result;

const USUAL_RATES: [f64; 7] = [24.0, 25.0, 30.0, 50.0, 60.0, 120.0, 240.0];
/// Live Link Face's own. It is the least that is assumed of a take too short to show its rate.
const LIKELIEST_RATE: f64 = 60.0;
const SECONDS_IN_A_DAY: f64 = 86_400.0;
const LARGEST_FIELD: f64 = 1e6;

struct Timecode {
    /// From midnight.
    seconds: f64,
    /// Within the second.
    frames: f64,
}

/// Each row's seconds from midnight. `fps` is the user's.
pub fn seconds(sheet: &Sheet, rows: &[Row], column: usize, fps: Option<f64>) -> Result<Vec<f64>> {
    let mut codes = Vec::with_capacity(rows.len());
    for row in rows {
        let cell = row.cell(column);
        let Some(code) = Timecode::parse(cell) else {
            let message = format!("`{cell}` is not a timecode such as 00:32:09:07.867");
            return Err(sheet.error(row, message));
        };
        codes.push(code);
    }

    let fps = fps.unwrap_or_else(|| guess_rate(&codes));
    let mut times = Vec::with_capacity(codes.len());
    for code in &codes {
        let mut time = code.seconds + code.frames / fps;
        let has_passed_midnight = codes[0].seconds - code.seconds > SECONDS_IN_A_DAY / 2.0;
        if has_passed_midnight {
            time += SECONDS_IN_A_DAY;
        }
        times.push(time);
    }
    Ok(times)
}

impl Timecode {
    fn parse(cell: &str) -> Option<Self> {
        let fields: Vec<f64> = cell
            .split([':', ';'])
            .map(parse_field)
            .collect::<Option<_>>()?;
        let (hours, minutes, seconds, frames) = match fields[..] {
            [hours, minutes, seconds, frames] => (hours, minutes, seconds, frames),
            [hours, minutes, seconds] => (hours, minutes, seconds, 0.0),
            _ => return None,
        };
        Some(Self {
            seconds: 3600.0 * hours + 60.0 * minutes + seconds,
            frames,
        })
    }
}

fn parse_field(field: &str) -> Option<f64> {
    let number = field.replace(',', ".").parse().ok()?;
    (0.0..LARGEST_FIELD).contains(&number).then_some(number)
}

/// The lowest usual rate that has room for every frame number.
fn guess_rate(codes: &[Timecode]) -> f64 {
    let highest_frame = codes
        .iter()
        .map(|code| code.frames.floor())
        .fold(0.0, f64::max);
    let has_rolled_over = codes[codes.len() - 1].seconds != codes[0].seconds;
    for rate in USUAL_RATES {
        if rate > highest_frame && (has_rolled_over || rate >= LIKELIEST_RATE) {
            return rate;
        }
    }
    highest_frame + 1.0
}
