//! The arguments that say at which times a scene is sampled.

use std::path::Path;

use super::values::parse_number;
use crate::cli::exit::bad_usage;
use crate::error::{Error, Result};
use crate::limits;
use crate::scene::Timeline;

const MIN_FPS: f64 = 1e-6;
/// A margin, in frames, so that 0.1 s at 30 frames a second is 3 frames however the product rounds.
const ROUNDING_SLACK: f64 = 1e-6;

#[derive(clap::Args, Clone, Default)]
pub struct TimeArgs {
    /// The moment of a single picture or mesh, in seconds [default: 0]
    #[arg(long, value_name = "T", value_parser = parse_number, allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["from", "to", "fps"])]
    pub time: Option<f64>,
    /// The first frame's time, in seconds [default: 0]
    #[arg(long, value_name = "A", value_parser = parse_number, allow_negative_numbers = true)]
    from: Option<f64>,
    /// Stop before this time, in seconds
    /// [default: the scene's own length, or the sound's if that is longer]
    #[arg(long, value_name = "B", value_parser = parse_number, allow_negative_numbers = true)]
    pub to: Option<f64>,
    /// Frames a second, as a number or a ratio such as 30000/1001 [default: 30]
    #[arg(long, value_name = "N", value_parser = parse_rate)]
    fps: Option<f64>,
}

/// Evenly spaced times.
#[derive(Debug, Clone, Copy)]
pub struct Frames {
    /// The first frame's time, in seconds.
    pub from: f64,
    pub fps: f64,
    pub count: usize,
}

impl Frames {
    pub fn times(self) -> impl Iterator<Item = f64> + Clone {
        (0..self.count).map(move |index| self.from + index as f64 / self.fps)
    }
}

impl TimeArgs {
    /// The frame to write to an output that can hold only one moment.
    pub fn single_frame(&self, output: &Path) -> Frames {
        if self.from.is_some() || self.to.is_some() || self.fps.is_some() {
            let error = Error::new(format!(
                "`{}` holds one moment, so --from, --to and --fps do not apply",
                output.display()
            ));
            bad_usage(
                error.help("use --time, or an output that holds many, such as frames/%04d.png"),
            );
        }
        self.frame_at_time()
    }

    /// The frames to write to an output that can hold many. Without `--to`, they end at `length`
    /// seconds.
    pub fn frames(&self, length: f64) -> Result<Frames> {
        if self.time.is_some() {
            return Ok(self.frame_at_time());
        }
        let from = self.from.unwrap_or(0.0);
        let fps = self.fps.unwrap_or(Timeline::DEFAULT_FPS);
        let to = match self.to {
            Some(to) if to <= from => bad_usage(Error::new("--to must be later than --from")),
            Some(to) => to,
            None if from > 0.0 && from >= length => {
                let error = Error::new(format!("--from is past the scene's length of {length} s"));
                return Err(error.help("give --to as well"));
            }
            None => length,
        };
        let count = ((to - from) * fps - ROUNDING_SLACK).ceil() as usize;
        limits::FRAMES
            .check(count)
            .map_err(|error| error.help("give an earlier --to"))?;
        Ok(Frames {
            from,
            fps,
            count: count.max(1),
        })
    }

    fn frame_at_time(&self) -> Frames {
        Frames {
            from: self.time.unwrap_or(0.0),
            fps: Timeline::DEFAULT_FPS,
            count: 1,
        }
    }
}

pub fn parse_rate(text: &str) -> Result<f64, String> {
    let fps = match text.split_once('/') {
        Some((frames, seconds)) => parse_number(frames)? / parse_number(seconds)?,
        None => parse_number(text)?,
    };
    if fps >= MIN_FPS && limits::is_usable(fps) {
        return Ok(fps);
    }
    Err("the rate must be above 0, as in 25 or 30000/1001".into())
}
