//! Builds a take from lists of numbers in JSON, where each list is a frame with a number for each of
//! the same names.

use serde_json::value::RawValue;

use super::json_text::{JsonText, as_list};
use crate::curve::Key;
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Column, Take};

const MIN_FPS: f64 = 1e-6;

pub struct Matrix {
    columns: Vec<(String, Vec<Key>)>,
    fps: f64,
    last_frame: Option<f64>,
}

impl Matrix {
    pub fn new(names: impl IntoIterator<Item = String>, fps: f64) -> Result<Self> {
        if fps < MIN_FPS {
            return Err(Error::new("this track needs a frame rate above 0"));
        }
        Ok(Self {
            columns: names.into_iter().map(|name| (name, Vec::new())).collect(),
            fps,
            last_frame: None,
        })
    }

    /// The number of the frame after the latest.
    pub fn next_frame(&self) -> f64 {
        self.last_frame.map_or(0.0, |frame| frame + 1.0)
    }

    /// Frames must be added in order. A lost value gets no key.
    pub fn add_frame(&mut self, json: &JsonText, frame: f64, row: &RawValue) -> Result<()> {
        let count = self.columns.len();
        let Some(values) = as_list(row).filter(|values| values.len() == count) else {
            return Err(json.error_on(row, format!("this frame must have {count} numbers")));
        };
        let time = frame / self.fps;
        if !limits::is_usable(time) || self.last_frame.is_some_and(|last| frame < last) {
            let error = json.error_on(row, format!("frame {frame} is out of order"));
            return Err(error.help("keep one take in a file, in order of time"));
        }
        self.last_frame = Some(frame);

        for ((_, keys), written) in self.columns.iter_mut().zip(values) {
            let Some(value) = json.number(written)? else {
                continue;
            };
            if !limits::is_usable(value) {
                return Err(json.error_on(written, "this is too large to be a channel's value"));
            }
            keys.push(Key::new(time, value));
        }
        Ok(())
    }

    /// The take lasts until one frame after its last.
    pub fn into_take(self) -> Result<Take> {
        if self.last_frame.is_none() {
            return Err(Error::new("this track needs at least one frame"));
        }
        let duration = self.next_frame() / self.fps;
        let columns = self.columns.into_iter();
        Ok(Take {
            columns: columns
                .map(|(name, keys)| Column::new(name, Ok(keys)))
                .collect(),
            has_header: true,
            duration,
            ..Take::default()
        })
    }
}
