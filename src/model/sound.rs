//! The sound that plays with a take. Its samples stay in the file, and this says where they are.

use std::ops::Range;
use std::path::PathBuf;

#[derive(Debug)]
pub struct Sound {
    pub file: PathBuf,
    /// The highest sample rate among the parts, in Hz.
    pub rate: u32,
    pub parts: Vec<SoundPart>,
    /// In order of time. There is silence between them.
    pub spans: Vec<SoundSpan>,
    /// The largest sample, from 0 to 1, in each stretch of [`Self::PEAK_SECONDS`].
    pub peaks: Vec<f32>,
}

/// One recording. A file that was joined from several has a part for each.
#[derive(Debug, Clone, Default)]
pub struct SoundPart {
    /// End to end, these make a well-formed file that holds only this recording.
    pub runs: Vec<ByteRun>,
    /// Whether samples have their high byte first, although the container's reader says otherwise.
    pub is_big_endian: bool,
    /// About one for each second, in order. They are noted as the part is first decoded.
    pub seek_points: Vec<SeekPoint>,
}

#[derive(Debug, Clone)]
pub enum ByteRun {
    InFile(Range<u64>),
    /// Bytes that stand in for the file's own, such as a header with its true sizes.
    Mended(Vec<u8>),
}

/// A packet from which decoding can go on with the same count of frames as from the start.
#[derive(Debug, Clone, Copy)]
pub struct SeekPoint {
    /// In the container's own units.
    pub timestamp: i64,
    pub packet_bytes: usize,
    /// The number of the first frame after the packet.
    pub next_frame: i64,
}

/// A stretch of one part, and when it plays.
#[derive(Debug, Clone)]
pub struct SoundSpan {
    /// Counted at the whole sound's rate.
    pub frames: Range<i64>,
    pub part: usize,
    /// The part's frame that plays first. The part is silent before its frame 0.
    pub first_frame: i64,
}

impl Sound {
    pub const PEAK_SECONDS: f64 = 0.005;

    /// The length in seconds.
    pub fn duration(&self) -> f64 {
        let frames = self.spans.last().map_or(0, |span| span.frames.end);
        frames as f64 / f64::from(self.rate)
    }
}

impl ByteRun {
    pub fn length(&self) -> u64 {
        match self {
            Self::InFile(range) => range.end.saturating_sub(range.start),
            Self::Mended(bytes) => bytes.len() as u64,
        }
    }
}
