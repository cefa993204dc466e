//! Walks the bare frames of MP3, MP2 and AAC (ADTS), to find where one recording ends.
//!
//! Tags and stray bytes between frames are left out, so that no decoder takes them for sound.

use std::ops::Range;

use super::bytes::Scanner;
use super::kind::{Kind, after_tags};
use super::recording::Recording;
use crate::model::ByteRun;

/// So many frames in a row do not occur by chance.
const CONVINCING_FRAMES: usize = 4;

#[derive(Clone, Copy)]
struct FrameHeader {
    bytes: u64,
    /// The header's bits for the codec, the rate and the channels, which a decoder cannot change.
    format: [u8; 3],
    /// Where in the frame an encoder's summary would be. Only MP3 has one.
    summary_offset: Option<u64>,
}

/// Whether frames of one format begin here, and either go on convincingly or end cleanly.
pub fn starts_at(file: &mut Scanner, mut at: u64) -> bool {
    let Some(first) = FrameHeader::at(file, at) else {
        return false;
    };
    for count in 0..CONVINCING_FRAMES {
        match FrameHeader::at(file, at) {
            Some(header) if header.format == first.format => at += header.bytes,
            _ => return count > 1 && (at == file.length() || after_tags(file, at) > at),
        }
    }
    true
}

/// Reads frames until the format changes, or an encoder's summary shows that a new file begins.
pub fn read(file: &mut Scanner, range: Range<u64>) -> Recording {
    let mut runs: Vec<Range<u64>> = Vec::new();
    let mut format = None;
    let mut frames_left = None;
    let mut at = range.start;
    while at < range.end {
        let follows_frame = runs.last().is_some_and(|run| run.end == at);
        let header = FrameHeader::at(file, at).filter(|header| {
            let goes_on = follows_frame && format == Some(header.format) && frames_left != Some(0);
            goes_on || starts_at(file, at)
        });
        let Some(header) = header else {
            if Kind::is_read_at(file, at) {
                break;
            }
            at = after_tags(file, at).max(at + 1);
            continue;
        };
        let summary = header.summary(file, at);
        if format.is_none() {
            format = Some(header.format);
            frames_left = summary.flatten();
        } else if format != Some(header.format) || summary.is_some() || frames_left == Some(0) {
            break;
        } else {
            frames_left = frames_left.map(|count: u32| count - 1);
        }
        let end = range.end.min(at + header.bytes);
        match runs.last_mut() {
            Some(run) if follows_frame => run.end = end,
            _ => runs.push(at..end),
        }
        at = end;
    }
    Recording::new(runs.into_iter().map(ByteRun::InFile).collect(), at)
}

impl FrameHeader {
    fn at(file: &mut Scanner, at: u64) -> Option<Self> {
        let header: [u8; 6] = file.array(at)?;
        match header {
            [0xff, second, ..] if second & 0xf6 == 0xf0 => Self::of_adts(header),
            [0xff, 0xe0..=0xff, ..] => Self::of_mp3(header),
            _ => None,
        }
    }

    /// ISO 14496-3, 1.A.2.2.
    fn of_adts([_, _, third, fourth, fifth, sixth]: [u8; 6]) -> Option<Self> {
        let bytes = u64::from(u32::from_be_bytes([0, fourth & 3, fifth, sixth]) >> 5);
        let rate_index = third >> 2 & 15;
        (bytes > 7 && rate_index < 13).then_some(Self {
            bytes,
            format: [0, third & 0xfd, fourth & 0xc0],
            summary_offset: None,
        })
    }

    /// ISO 11172-3, 2.4.2.3, and ISO 13818-3 for the lower rates.
    fn of_mp3([_, second, third, fourth, ..]: [u8; 6]) -> Option<Self> {
        #[rustfmt::skip]
        const KILOBITS: [[u64; 14]; 3] = [
            [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
            [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
            [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
        ];
        let rate_divisor = [Some(4), None, Some(2), Some(1)][usize::from(second >> 3 & 3)]?;
        let is_layer_3 = [None, Some(true), Some(false), None][usize::from(second >> 1 & 3)]?;
        let rate = [44_100, 48_000, 32_000].get(usize::from(third >> 2 & 3))? / rate_divisor;
        let is_mono = fourth >> 6 == 3;
        let (table, samples, side_bytes) = match (rate_divisor, is_layer_3) {
            (1, true) => (0, 1152, Some(if is_mono { 17 } else { 32 })),
            (1, false) => (1, 1152, None),
            (_, true) => (2, 576, Some(if is_mono { 9 } else { 17 })),
            (_, false) => (2, 1152, None),
        };
        let kilobits = KILOBITS[table].get(usize::from(third >> 4).checked_sub(1)?)?;
        Some(Self {
            bytes: samples * 125 * kilobits / rate + u64::from(third >> 1 & 1),
            format: [second & 0xfe, third & 0x0c, is_mono.into()],
            summary_offset: side_bytes.map(|bytes: u64| 4 + bytes),
        })
    }

    /// `Some` if the frame is an encoder's summary, with the number of frames after it if it says.
    fn summary(self, file: &mut Scanner, frame: u64) -> Option<Option<u32>> {
        let at = frame + self.summary_offset?;
        if file.has(at, b"Xing") || file.has(at, b"Info") {
            let has_count = file.array(at + 7).is_some_and(|[flags]| flags & 1 != 0);
            let count = file.array(at + 8).map(u32::from_be_bytes);
            return Some(count.filter(|_| has_count));
        }
        file.has(frame + 36, b"VBRI").then_some(None)
    }
}
