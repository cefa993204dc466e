//! Recorded performances, recognised by content and read into named columns of keys, in this player's units.

mod json;
mod lip_sync;
mod sheet;
mod table;
mod time;

pub use lip_sync::mouth_shape;
pub use table::arkit_angle;

use crate::curve::{Ease, Key};
use crate::error::{Error, Result};
use crate::files::Text;

/// For a file with frames but no times.
const DEFAULT_FPS: f64 = 30.0;

#[derive(Debug, Default)]
pub struct Take {
    pub columns: Vec<Column>,
    /// Columns that the format is known to have no use for, such as landmarks.
    pub ignored: Vec<String>,
    /// Without one, the columns are nameless.
    pub has_header: bool,
    /// Seconds.
    pub duration: f64,
    pub warnings: Vec<Error>,
}

#[derive(Debug)]
pub struct Column {
    pub name: String,
    /// Lost frames have no key, so the curve bridges them. A cell that is no number matters only if the column is used.
    pub keys: Result<Vec<Key>>,
    pub ease: Ease,
}

impl Column {
    fn new(name: impl Into<String>, keys: Result<Vec<Key>>) -> Self {
        Self {
            name: name.into(),
            keys,
            ease: Ease::Linear,
        }
    }
}

/// `fps` is the rate of frame numbers and timecodes, where the user gives one.
pub fn read(text: &Text, fps: Option<f64>) -> Result<Take> {
    let read = || {
        if text.content.trim_start().starts_with('{') {
            return json::read(text, fps);
        }
        let sheet = sheet::Sheet::read(text)?;
        lip_sync::from_sheet(&sheet).unwrap_or_else(|| table::read(sheet, fps))
    };
    read().map_err(|error| error.in_file(&text.path))
}
