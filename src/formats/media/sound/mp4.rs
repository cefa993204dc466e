//! Reads what Symphonia leaves unread in an MP4, M4A or MOV: which track is the sound, and which
//! stretches of it play (ISO 14496-12, 8.6.6).

use std::ops::Range;

use super::bytes::Scanner;
use super::kind::{Kind, after_tags};
use super::recording::{Edit, Recording};
use super::refusal::Refusal;
use crate::error::Error;
use crate::model::ByteRun;

/// Each edit may cost a second of decoding. An edited film has some thousands of cuts.
const MAX_EDITS: u64 = 10_000;

/// An atom, or box: a name, and the range of its body in the file.
#[derive(Clone)]
struct Atom {
    name: [u8; 4],
    start: u64,
    body: Range<u64>,
}

/// The units and the length of a movie or of one track's samples.
struct Clock {
    ticks_per_second: f64,
    seconds: f64,
}

pub fn read(file: &mut Scanner, start: u64) -> Result<Recording, Refusal> {
    let mut movie = None;
    let mut end = start;
    while let Some(atom) = Atom::at(file, end..file.length())
        && (end == start || !begins_another_file(file, end))
    {
        end = atom.body.end;
        if &atom.name == b"moov" {
            movie.get_or_insert(atom);
        }
    }
    let is_whole = |atom: &Atom| number(file, atom.start, 4) <= Some(atom.body.end - atom.start);
    let no_index = "it has no whole index, as when a recording or a download is not finished";
    let movie = movie
        .filter(is_whole)
        .ok_or_else(|| Refusal::Damaged(no_index.to_owned()))?;
    let mut tracks = children(file, movie.body.clone());
    tracks.retain(|atom| &atom.name == b"trak");
    let of_kind = |file: &mut Scanner, kind: &[u8]| {
        Vec::from_iter(tracks.iter().filter(|track| is_of_kind(file, track, kind)))
    };
    let sounds = of_kind(file, b"soun");
    let mut enabled = sounds.clone();
    enabled.retain(|track| is_enabled(file, track));
    // A fragment names its tracks, so none of them can be hidden, and the first sound is read.
    let is_fragmented = movie.find(file, &[b"mvex"]).is_some();
    let chosen = enabled.first().filter(|_| !is_fragmented);
    let Some(&track) = chosen.or(sounds.first()) else {
        if of_kind(file, b"vide").is_empty() {
            return Err(Refusal::Damaged("it has no sound track".to_owned()));
        }
        return Err(Refusal::SilentVideo);
    };

    let hidden = tracks
        .iter()
        .filter(|other| !is_fragmented && other.start != track.start);
    let mut recording = Recording::new(without(hidden, start..end), end);
    recording.part.is_big_endian = check_codec(file, track)?;
    if enabled.len() > 1 && !is_fragmented {
        recording
            .warnings
            .push(Recording::one_track_warning(enabled.len()));
    }
    read_edits(file, &movie, track, &mut recording)?;
    Ok(recording)
}

fn begins_another_file(file: &mut Scanner, at: u64) -> bool {
    let start = after_tags(file, at);
    Kind::at(file, start) == Some(Kind::Mp4)
}

/// Renames tracks as free space. Their pictures are then never read, and cannot be found at fault.
fn without<'a>(tracks: impl Iterator<Item = &'a Atom>, mut rest: Range<u64>) -> Vec<ByteRun> {
    let mut runs = Vec::new();
    for track in tracks {
        runs.push(ByteRun::InFile(rest.start..track.start + 4));
        runs.push(ByteRun::Mended(b"free".into()));
        rest.start = track.start + 8;
    }
    runs.push(ByteRun::InFile(rest));
    runs
}

fn is_of_kind(file: &mut Scanner, track: &Atom, kind: &[u8]) -> bool {
    let handler = track.find(file, &[b"mdia", b"hdlr"]);
    handler.is_some_and(|handler| file.has(handler.body.start + 8, kind))
}

fn is_enabled(file: &mut Scanner, track: &Atom) -> bool {
    let header = track.find(file, &[b"tkhd"]);
    let flags = header.and_then(|header| number(file, header.body.start, 4));
    flags.is_some_and(|flags| flags & 1 != 0)
}

/// Refuses the codecs that Symphonia cannot name, and returns whether the samples are wide ones
/// with their high byte first. They are, unless an `enda` atom says otherwise.
fn check_codec(file: &mut Scanner, track: &Atom) -> Result<bool, Refusal> {
    let Some(Atom { body, .. }) = track.find(file, &[b"mdia", b"minf", b"stbl", b"stsd"]) else {
        return Ok(false);
    };
    let has_surround = number(file, body.start + 32, 2).is_some_and(|count| count > 2);
    match &file.array(body.start + 12).unwrap_or_default() {
        b"sowt" | b"twos" | b"in24" | b"in32" | b"fl32" | b"fl64" if has_surround => {
            Err(Refusal::codec("PCM with more than two channels in a MOV"))
        }
        b"samr" | b"sawb" => Err(Refusal::codec("AMR")),
        b"ima4" => Err(Refusal::codec("IMA ADPCM in a MOV")),
        b"drms" | b"enca" | b"aavd" => Err(Refusal::Damaged("it is copy-protected".to_owned())),
        b"in24" | b"in32" | b"fl32" | b"fl64" => {
            Ok(file.find(body, b"enda\0\x01", |_, _| true).is_none())
        }
        _ => Ok(false),
    }
}

fn read_edits(
    file: &mut Scanner,
    movie: &Atom,
    track: &Atom,
    recording: &mut Recording,
) -> Result<(), Refusal> {
    let movie_clock = Clock::of(file, movie, &[b"mvhd"]);
    let media_clock = Clock::of(file, track, &[b"mdia", b"mdhd"]);
    let (Some(movie_clock), Some(media_clock)) = (movie_clock, media_clock) else {
        return Ok(());
    };
    let edits = &mut recording.edits;
    let mut start = 0.0;
    let mut changes_speed = false;
    for [duration, media_time, speed] in edit_list(file, track)? {
        let length = duration as f64 / movie_clock.ticks_per_second;
        // A negative time stands for silence.
        if media_time >= 0 {
            edits.push(Edit {
                start,
                from: media_time as f64 / media_clock.ticks_per_second,
                length: Some(length.max(0.0)),
            });
            changes_speed |= speed != 1 << 16;
        }
        start += length.max(0.0);
    }
    if changes_speed {
        let message = "this sound's edit list changes its speed, but it plays at its own speed";
        recording.warnings.push(Error::new(message));
    }
    // Lengths are rounded to the movie's ticks, and a fragmented file may not know them at all.
    let rounded_end = media_clock.seconds - 1.0 / movie_clock.ticks_per_second;
    if let Some(last) = edits.last_mut() {
        let from = last.from;
        last.length
            .take_if(|length| *length == 0.0 || from + *length >= rounded_end);
    }
    if matches!(
        edits[..],
        [] | [Edit {
            start: 0.0,
            from: 0.0,
            ..
        }]
    ) && let Some(ticks) = itunes_priming(file, movie)
    {
        *edits = vec![Edit {
            start: 0.0,
            from: f64::from(ticks) / media_clock.ticks_per_second,
            length: None,
        }];
    }
    Ok(())
}

/// Each edit's duration, its time in the samples, and its speed in 65,536ths.
fn edit_list(file: &mut Scanner, track: &Atom) -> Result<Vec<[i64; 3]>, Refusal> {
    let Some(Atom { body, .. }) = track.find(file, &[b"edts", b"elst"]) else {
        return Ok(Vec::new());
    };
    let width = field_width(file, body.start);
    let entry_bytes = 2 * width + 4;
    let room = (body.end - body.start).saturating_sub(8) / entry_bytes;
    let count = room.min(number(file, body.start + 4, 4).unwrap_or(0));
    if count > MAX_EDITS {
        let cause = format!("it has {count} edits, and the limit is {MAX_EDITS}");
        return Err(Refusal::Unsupported(cause));
    }
    let entry = |index: u64| {
        let at = body.start + 8 + index * entry_bytes;
        let duration = number(file, at, width)? as i64;
        let time = number(file, at + width, width)?;
        let time = if width == 4 {
            (time as i32).into()
        } else {
            time as i64
        };
        Some([duration, time, number(file, at + 2 * width, 4)? as i64])
    };
    Ok((0..count).map_while(entry).collect())
}

/// Apple's encoders give their lead-in as the second of the hexadecimal numbers in this tag.
fn itunes_priming(file: &mut Scanner, movie: &Atom) -> Option<u16> {
    const NAME: &[u8] = b"iTunSMPB";
    let tags = movie.find(file, &[b"udta"])?;
    let name = file.find(tags.body.clone(), NAME, |_, _| true)?;
    let data = Atom::at(file, name + NAME.len() as u64..tags.body.end)?;
    let text = String::from_utf8_lossy(file.bytes(data.body.start + 8, 24));
    let ticks = u16::from_str_radix(text.split_whitespace().nth(1)?, 16).ok()?;
    (ticks > 0).then_some(ticks)
}

/// The bytes in each time and length of an atom, which depend on its version.
fn field_width(file: &mut Scanner, body: u64) -> u64 {
    if file.has(body, &[1]) { 8 } else { 4 }
}

/// A big-endian number of `width` bytes.
fn number(file: &mut Scanner, at: u64, width: u64) -> Option<u64> {
    let bytes = file.bytes(at, width as usize);
    let value = bytes
        .iter()
        .fold(0, |sum, &byte| sum << 8 | u64::from(byte));
    (bytes.len() as u64 == width).then_some(value)
}

fn children(file: &mut Scanner, mut rest: Range<u64>) -> Vec<Atom> {
    let mut atoms = Vec::new();
    while let Some(atom) = Atom::at(file, rest.clone()) {
        rest.start = atom.body.end;
        atoms.push(atom);
    }
    atoms
}

impl Atom {
    /// The atom at the start of `room`. One that is cut short ends where the room does.
    fn at(file: &mut Scanner, room: Range<u64>) -> Option<Self> {
        let Range { start, end } = room;
        let (header_bytes, size) = match number(file, start, 4)? {
            0 => (8, u64::MAX),
            1 => (16, number(file, start + 8, 8)?),
            size => (8, size),
        };
        let body = start + header_bytes..end.min(start.saturating_add(size));
        let name = file.array(start + 4)?;
        (body.start <= body.end).then_some(Self { name, start, body })
    }

    fn find(&self, file: &mut Scanner, path: &[&[u8; 4]]) -> Option<Self> {
        let mut atom = self.clone();
        for &name in path {
            let mut inside = children(file, atom.body).into_iter();
            atom = inside.find(|child| &child.name == name)?;
        }
        Some(atom)
    }
}

impl Clock {
    fn of(file: &mut Scanner, parent: &Atom, path: &[&[u8; 4]]) -> Option<Self> {
        let body = parent.find(file, path)?.body.start;
        let width = field_width(file, body);
        // The version and two dates come first.
        let at = body + 4 + 2 * width;
        let ticks_per_second = number(file, at, 4).filter(|&ticks| ticks > 0)? as f64;
        Some(Self {
            ticks_per_second,
            seconds: number(file, at + 4, width)? as f64 / ticks_per_second,
        })
    }
}
