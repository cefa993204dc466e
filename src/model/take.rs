//! A recorded performance: curves over time that are not yet tied to any rig.

use super::clip::Clip;
use crate::curve::{Ease, Key};
use crate::error::{Error, Result};

/// Values are in this player's units: weights from 0 to 1, and angles in degrees.
#[derive(Debug, Default)]
pub struct Take {
    pub columns: Vec<Column>,
    /// Columns that are worked out from the file's own: how far the two eyes look apart.
    pub implied_columns: Vec<Column>,
    /// The same performance as visemes, in place of the columns, for a rig that has such shapes.
    pub visemes: Vec<Column>,
    /// The names of columns that the format is known to have no use for, such as landmarks.
    pub ignored: Vec<String>,
    /// Without a header, the columns have no names.
    pub has_header: bool,
    /// Used in place of columns: curves that address a skeleton's joints by number.
    pub joint_clip: Option<Clip>,
    /// Seconds.
    pub duration: f64,
    pub warnings: Vec<Error>,
}

#[derive(Debug)]
pub struct Column {
    pub name: String,
    /// Lost frames have no key, so the curve bridges them. A cell that is not a number is kept
    /// as an error, which is reported only if the column is used.
    pub keys: Result<Vec<Key>>,
    pub ease: Ease,
}

impl Column {
    /// A column whose keys are joined by straight lines.
    pub fn new(name: impl Into<String>, keys: Result<Vec<Key>>) -> Self {
        Self {
            name: name.into(),
            keys,
            ease: Ease::Linear,
        }
    }
}
