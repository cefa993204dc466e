//! What a look at a file's structure finds out about one recording, before any of it is decoded.

use crate::error::Error;
use crate::model::{ByteRun, SoundPart};

#[derive(Default)]
pub struct Recording {
    pub part: SoundPart,
    /// The offset in the file after the recording.
    pub end: u64,
    /// The stretches that play. With none, all of it does but the encoder's lead-in.
    pub edits: Vec<Edit>,
    pub warnings: Vec<Error>,
}

/// One stretch of a recording that plays. All are in seconds.
#[derive(Debug, Clone, Copy)]
pub struct Edit {
    /// When it plays, counted from the recording's own start.
    pub start: f64,
    /// Where it begins in the decoded sound.
    pub from: f64,
    /// With `None`, it goes on to the end.
    pub length: Option<f64>,
}

impl Recording {
    pub fn new(runs: Vec<ByteRun>, end: u64) -> Self {
        let part = SoundPart {
            runs,
            ..Default::default()
        };
        Self {
            part,
            end,
            ..Default::default()
        }
    }

    pub fn one_track_warning(track_count: usize) -> Error {
        Error::new(format!(
            "this file has {track_count} sound tracks, and only its main one plays"
        ))
        .help("to use another, such as the second: ffmpeg -i FILE -map 0:a:1 second.wav")
    }
}
