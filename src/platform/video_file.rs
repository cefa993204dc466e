//! Tells a whole MP4 or WebM from one whose writing stopped early.
//!
//! ffmpeg writes the lengths and the index last, and version 5 exits with status 0 even if the disk
//! filled before then. So the lengths in the file are compared with its size.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Container {
    Mp4,
    WebM,
}

pub fn is_whole(path: &Path, container: Container) -> bool {
    let check = match container {
        Container::Mp4 => is_whole_mp4,
        Container::WebM => is_whole_webm,
    };
    File::open(path).and_then(check).unwrap_or(false)
}

/// An MP4 is a row of boxes, each of which starts with its length and its type (ISO 14496-12).
fn is_whole_mp4(mut file: File) -> io::Result<bool> {
    const HEADER_BYTES: u64 = 8;
    /// This length says that the true one follows the type, in eight bytes.
    const LONG: u64 = 1;
    let size = file.metadata()?.len();
    let (mut position, mut has_index, mut has_frames) = (0_u64, false, false);
    while position < size {
        file.seek(SeekFrom::Start(position))?;
        let mut length = read_number(&mut file, 4)?;
        let mut kind = [0; 4];
        file.read_exact(&mut kind)?;
        if length == LONG {
            length = read_number(&mut file, 8)?;
        }
        if length < HEADER_BYTES {
            return Ok(false);
        }
        has_index |= &kind == b"moov";
        has_frames |= &kind == b"mdat";
        position = position.saturating_add(length);
    }
    Ok(position == size && has_index && has_frames)
}

/// A WebM is a header and a segment, each of which starts with its id and its length (RFC 8794).
fn is_whole_webm(mut file: File) -> io::Result<bool> {
    const HEADER_ID: u64 = 0x1A45_DFA3;
    const SEGMENT_ID: u64 = 0x1853_8067;
    let mut position = 0;
    for id in [HEADER_ID, SEGMENT_ID] {
        file.seek(SeekFrom::Start(position))?;
        if read_number(&mut file, 4)? != id {
            return Ok(false);
        }
        // The zeros before the first set bit count the length's further bytes.
        let first = read_number(&mut file, 1)?;
        let more = (first as u8).leading_zeros().min(7);
        let length = ((first & (0x7F >> more)) << (8 * more)) | read_number(&mut file, more)?;
        position = file.stream_position()? + length;
    }
    Ok(position == file.metadata()?.len())
}

/// Reads a big-endian number of up to eight bytes.
fn read_number(file: &mut File, byte_count: u32) -> io::Result<u64> {
    let mut bytes = [0; 8];
    file.read_exact(&mut bytes[8 - byte_count as usize..])?;
    Ok(u64::from_be_bytes(bytes))
}
