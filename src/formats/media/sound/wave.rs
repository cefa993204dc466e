//! Finds the samples of a WAV, RF64, BW64 or Wave64 file, whose stated sizes are often wrong, and
//! gives them a plain header.

use std::ops::Range;

use super::bytes::Scanner;
use super::kind::{Kind, after_tags};
use super::mpeg;
use super::recording::Recording;
use super::refusal::Refusal;
use crate::error::Error;
use crate::model::ByteRun;

/// A program that streams writes 0 as a size, or a number near the top of 31 or 32 bits.
const MIN_PLACEHOLDER_SIZE: u64 = 0x7f00_0000;
/// Bytes after the samples' stated end are taken for more samples if they would last this long, and
/// are too many to be padding.
const MIN_UNSTATED_SECONDS: f64 = 0.25;
const MIN_UNSTATED_BYTES: u64 = 2048;
const MAX_FORMAT_BYTES: u64 = 1024;

struct Chunk {
    name: [u8; 4],
    body: u64,
    size: u64,
    next: u64,
}

pub fn read(file: &mut Scanner, range: Range<u64>) -> Result<Recording, Refusal> {
    let is_wave64 = file.has(range.start, b"riff");
    let mut at = range.start + if is_wave64 { 40 } else { 12 };
    let mut format = Vec::new();
    let mut long_size = None;
    let data = loop {
        let chunk = Chunk::at(file, at, is_wave64).filter(|chunk| chunk.body <= range.end);
        let chunk = chunk.ok_or_else(|| Refusal::Damaged("its header is cut short".to_owned()))?;
        match &chunk.name {
            b"fmt " => {
                let size = chunk.size.min(MAX_FORMAT_BYTES);
                format = file.bytes(chunk.body, size as usize).to_vec();
            }
            b"ds64" => long_size = file.array(chunk.body + 8).map(u64::from_le_bytes),
            b"data" => break chunk,
            _ => {}
        }
        at = chunk.next;
    };
    let &[low, high, _, _, _, _, _, _, a, b, c, d, ..] = &format[..] else {
        return Err(Refusal::Damaged("its header gives no format".to_owned()));
    };
    let seconds = |bytes: u64| bytes as f64 / f64::from(u32::from_le_bytes([a, b, c, d]).max(1));

    let mut warnings = Vec::new();
    let mut end = range.end;
    let available = range.end - data.body;
    let mut size = long_size.unwrap_or(data.size);
    if size > available {
        // A true size stays, so that the sound is reported as cut short.
        if size >= MIN_PLACEHOLDER_SIZE {
            size = available;
        }
    } else if size > 0 && begins_a_recording(file, data.body + size) {
        end = data.body + size;
    } else if !is_followed_by_chunk(file, data.body + size..range.end, is_wave64) {
        let extra = available - size;
        if size > 0 && extra >= MIN_UNSTATED_BYTES && seconds(extra) >= MIN_UNSTATED_SECONDS {
            warnings.push(Error::new(format!(
                "this sound's header says {:.1} s, but it holds {:.1} s, and all of that plays",
                seconds(size),
                seconds(available)
            )));
            size = available;
        } else if size == 0 {
            size = available;
        }
    }

    let samples = data.body..data.body + size.min(available);
    let runs = match u16::from_le_bytes([low, high]) {
        0x50 | 0x55 => mpeg::read(file, samples).part.runs,
        0x31 => return Err(Refusal::codec("GSM")),
        _ => vec![plain_header(format, size), ByteRun::InFile(samples)],
    };
    let mut recording = Recording::new(runs, end);
    recording.warnings = warnings;
    Ok(recording)
}

fn begins_a_recording(file: &mut Scanner, at: u64) -> bool {
    let start = after_tags(file, at);
    Kind::is_read_at(file, start) || mpeg::starts_at(file, start)
}

/// Whether `rest` begins with a chunk, after any padding. Not every program pads.
fn is_followed_by_chunk(file: &mut Scanner, rest: Range<u64>, is_wave64: bool) -> bool {
    let max_padding = if is_wave64 { 7 } else { 1 };
    let is_chunk = |chunk: Chunk| {
        let is_text = |byte: &u8| byte.is_ascii_alphanumeric() || b" _".contains(byte);
        let is_known = [b"LIST", b"id3 ", b"ID3 "].contains(&&chunk.name);
        let fits = chunk.body.saturating_add(chunk.size) <= rest.end;
        is_known || (chunk.name.iter().all(is_text) && fits)
    };
    (0..=max_padding)
        .any(|padding| Chunk::at(file, rest.start + padding, is_wave64).is_some_and(is_chunk))
}

fn plain_header(mut format: Vec<u8>, data_bytes: u64) -> ByteRun {
    let format_size = format.len() as u32;
    format.resize(format.len().next_multiple_of(2), 0);
    // The largest size means that the samples go on to the end.
    let data_size = u32::try_from(data_bytes).unwrap_or(u32::MAX);
    let header = [
        &b"RIFF\xff\xff\xff\xffWAVEfmt "[..],
        &format_size.to_le_bytes(),
        &format,
        b"data",
        &data_size.to_le_bytes(),
    ];
    ByteRun::Mended(header.concat())
}

impl Chunk {
    /// Wave64 names a chunk by a GUID that begins with the usual four letters.
    fn at(file: &mut Scanner, at: u64, is_wave64: bool) -> Option<Self> {
        let name = file.array(at)?;
        let (body, size, alignment) = if is_wave64 {
            let size = u64::from_le_bytes(file.array(at + 16)?);
            (at + 24, size.saturating_sub(24), 8)
        } else {
            (at + 8, u32::from_le_bytes(file.array(at + 4)?).into(), 2)
        };
        let padded = size.checked_next_multiple_of(alignment);
        Some(Self {
            name,
            body,
            size,
            next: body.saturating_add(padded.unwrap_or(u64::MAX)),
        })
    }
}
