//! Finds the recordings in a file. Speech services send a file for each sentence, and a radio
//! stream starts anew for each song, so a file may be several of them end to end.

use std::ops::Range;

use itertools::Itertools;

use super::bytes::Scanner;
use super::kind::{Kind, after_tags};
use super::recording::Recording;
use super::refusal::Refusal;
use super::{mp4, mpeg, wave};
use crate::model::ByteRun;

/// How far into a file its sound may begin, after bytes that are no tag.
const MAX_JUNK_BYTES: u64 = 1 << 20;

pub fn recordings(file: &mut Scanner) -> Result<Vec<Recording>, Refusal> {
    let mut recordings = Vec::new();
    let mut at = first_start(file)?;
    loop {
        let recording = match Kind::at(file, at) {
            Some(kind) => read_one(file, kind, at)?,
            None if mpeg::starts_at(file, at) => mpeg::read(file, at..file.length()),
            None => return Ok(recordings),
        };
        at = after_tags(file, recording.end);
        recordings.push(recording);
    }
}

fn first_start(file: &mut Scanner) -> Result<u64, Refusal> {
    let first = after_tags(file, 0);
    let mut offsets = first..file.length().min(first + MAX_JUNK_BYTES);
    if Kind::at(file, first).is_some() {
        return Ok(first);
    }
    let start = offsets.find(|&at| Kind::is_read_at(file, at) || mpeg::starts_at(file, at));
    start.ok_or_else(|| refusal_of_unknown(file.bytes(first, 60)))
}

fn refusal_of_unknown(head: &[u8]) -> Refusal {
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    if head.is_empty() {
        Refusal::Damaged("it is empty".to_owned())
    } else if head.iter().all(is_text) {
        let text = String::from_utf8_lossy(head);
        Refusal::Text(text.split_whitespace().join(" "))
    } else {
        Refusal::NoHeader
    }
}

fn read_one(file: &mut Scanner, kind: Kind, start: u64) -> Result<Recording, Refusal> {
    let search_from = match kind {
        Kind::Foreign(name) => {
            let cause = format!("it is {name}, which is not supported");
            return Err(Refusal::Unsupported(cause));
        }
        Kind::Mp4 => return mp4::read(file, start),
        Kind::Ogg => after_first_pages(file, start)?,
        _ => start + 1,
    };
    let end = end_of_kind(file, kind, start, search_from);
    match kind {
        Kind::Wave => wave::read(file, start..end),
        Kind::Caf => Ok(Recording::new(with_true_caf_size(file, start..end), end)),
        _ => Ok(Recording::new(vec![ByteRun::InFile(start..end)], end)),
    }
}

/// Where the next recording of the same kind begins, or the file ends, less any tags before that.
/// Stated sizes are no guide, since a program that streams cannot go back to write them.
fn end_of_kind(file: &mut Scanner, kind: Kind, start: u64, search_from: u64) -> u64 {
    /// A tag is seldom longer, even with a picture in it.
    const MAX_TAG_BYTES: u64 = 1 << 23;
    let magic: [u8; 4] = file.array(start).unwrap_or_default();
    let is_same_kind = |file: &mut Scanner, at| Kind::at(file, at) == Some(kind);
    let next = file.find(search_from..file.length(), &magic, is_same_kind);
    let mut end = next.unwrap_or(file.length());
    for (name, longest) in [
        (&b"ID3"[..], MAX_TAG_BYTES),
        (b"TAG", 128),
        (b"APETAGEX", MAX_TAG_BYTES),
    ] {
        let earliest = search_from.max(end.saturating_sub(longest));
        let after = after_tags(file, end);
        let reaches_end = |file: &mut Scanner, at| after_tags(file, at) == after;
        end = file.find(earliest..end, name, reaches_end).unwrap_or(end);
    }
    end
}

/// An Ogg file begins with the first page of each of its streams, such as a picture and a sound.
fn after_first_pages(file: &mut Scanner, mut at: u64) -> Result<u64, Refusal> {
    const HEADER_BYTES: u64 = 27;
    let mut refusal = Some(Refusal::unknown_codec());
    while Kind::at(file, at) == Some(Kind::Ogg) {
        let [segment_count] = file.array(at + HEADER_BYTES - 1).unwrap_or_default();
        let sizes = file.bytes(at + HEADER_BYTES, segment_count.into());
        let body_bytes: u64 = sizes.iter().copied().map(u64::from).sum();
        at += HEADER_BYTES + u64::from(segment_count);
        refusal = match (&file.array(at).unwrap_or_default(), refusal) {
            (b"\x01vorb" | b"OpusH" | b"\x7fFLAC", _) | (_, None) => None,
            (b"Speex", _) => Some(Refusal::codec("Speex")),
            (b"\x80theo", _) => Some(Refusal::SilentVideo),
            (_, refusal) => refusal,
        };
        at += body_bytes;
    }
    refusal.map_or(Ok(at), Err)
}

/// A CAF that was streamed gives -1 as the size of its samples, which run to its end.
fn with_true_caf_size(file: &mut Scanner, range: Range<u64>) -> Vec<ByteRun> {
    let mut chunk = range.start + 8;
    while chunk < range.end.saturating_sub(12)
        && let Some(size) = file.array(chunk + 4).map(u64::from_be_bytes)
    {
        let body = chunk + 12;
        if file.has(chunk, b"data") && size == u64::MAX {
            return vec![
                ByteRun::InFile(range.start..chunk + 4),
                ByteRun::Mended((range.end - body).to_be_bytes().into()),
                ByteRun::InFile(body..range.end),
            ];
        }
        chunk = body.saturating_add(size);
    }
    vec![ByteRun::InFile(range)]
}
