//! A recorded performance: curves over time that are not yet tied to any rig.

use super::clip::Clip;
use super::sound::Sound;
use crate::curve::{Ease, Key};
use crate::error::{Error, Result};
use crate::facs::Viseme;
use crate::shared::Shared;

/// Values are in this player's units: weights from 0 to 1, and angles in degrees.
#[derive(Debug, Default)]
pub struct Take {
    pub columns: Vec<Column>,
    /// Columns that are derived from the file's own, such as the vergence of the eyes.
    pub implied_columns: Vec<Column>,
    /// The same performance as visemes, in place of the columns, for a rig that has such shapes.
    pub visemes: Vec<Column>,
    /// The mouth shapes of speech, in order of time. `columns`, `lip_seal` and `gestures` are made
    /// from these.
    pub cues: Vec<Cue>,
    /// How firmly the lips are held shut against other channels, from 0 to 1.
    pub lip_seal: Vec<Key>,
    /// Brows, nods and blinks that go with the speech, if the scene asks for them.
    pub gestures: Vec<Column>,
    pub sound: Option<Shared<Sound>>,
    /// What is said, in order, if a transcript or the file itself tells.
    pub words: Vec<Word>,
    /// The names of columns that the format is known to have no use for, such as landmarks.
    pub ignored: Vec<String>,
    /// Whether the file had a header row. Without one, the columns have no names.
    pub has_header: bool,
    /// Curves that address a skeleton's joints by number. A take has these in place of columns.
    pub joint_clip: Option<Clip>,
    /// The length in seconds.
    pub duration: f64,
    pub warnings: Vec<Error>,
}

/// A word as it is spelt, and when it is spoken, in the file's seconds.
#[derive(Debug, Clone, PartialEq)]
pub struct Word {
    pub start: f64,
    pub end: f64,
    pub text: String,
}

/// From this time until the next cue, the mouth has this shape.
#[derive(Debug, Clone, Copy)]
pub struct Cue {
    pub time: f64,
    pub viseme: Viseme,
    /// How far the jaw opens for it, from 0 to 1.
    pub stress: f32,
}

impl Cue {
    pub fn new(time: f64, viseme: Viseme) -> Self {
        Self {
            time,
            viseme,
            stress: 1.0,
        }
    }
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
