//! Reads what Microsoft's samples print for Azure's viseme events, which people save as it is:
//! `Viseme event received: audio offset: 50.0ms, viseme id: 0.` Each language's sample has its own
//! spelling, and some give the offset a line of its own.

use super::list::{CueList, WrittenCue};
use super::mouth_shapes::ShapeSet;
use crate::error::Result;
use crate::files::Text;
use crate::limits;
use crate::model::Take;

const OFFSET_LABELS: [&str; 1] = ["offset"];
const ID_LABELS: [&str; 3] = ["viseme id", "viseme_id", "visemeid"];
/// A log starts with an event within this many lines.
const MAX_OPENING_LINES: usize = 20;
/// An event's offset and id lie within this many bytes of the start of a line.
const MAX_EVENT_BYTES: usize = 200;

pub fn is_a_log(text: &Text) -> bool {
    let opening = text.content.lines().take(MAX_OPENING_LINES);
    let has = |labels| opening.clone().any(|line| value_in(line, labels).is_some());
    has(&ID_LABELS[..]) && has(&OFFSET_LABELS[..])
}

/// Lines that name no viseme are whatever else the program printed.
pub fn read(text: &Text) -> Result<Take> {
    limits::KEYS.check(text.content.lines().count())?;
    let mut cues = Vec::new();
    let mut offset = None;
    for line in text.content.lines() {
        offset = value_in(line, &OFFSET_LABELS).or(offset);
        let Some(id) = value_in(line, &ID_LABELS) else {
            continue;
        };
        let start = offset.take().and_then(|offset| offset.parse().ok());
        let Some(start) = start.filter(|_| !id.is_empty()) else {
            return Err(text.error_on(line, "this event needs an audio offset and an id"));
        };
        cues.push(WrittenCue {
            start,
            end: None,
            shape: id.into(),
            place: line,
        });
    }
    let list = CueList {
        text,
        cues,
        sets: &[ShapeSet::Azure],
        unit: None,
    };
    list.into_take()
}

/// The digits that follow one of `labels` and a `:` or `=`. There may be none.
fn value_in<'a>(line: &'a str, labels: &[&str]) -> Option<&'a str> {
    let start = &line[..line.floor_char_boundary(MAX_EVENT_BYTES)];
    let lower_case = start.to_ascii_lowercase();
    let end_of = |label: &&str| Some(lower_case.find(label)? + label.len());
    let rest = start[labels.iter().find_map(end_of)?..].strip_prefix([':', '='])?;
    let ends_the_number = |letter: char| !letter.is_ascii_digit() && letter != '.';
    let number = rest.trim_start().split(ends_the_number).next()?;
    Some(number.trim_end_matches('.'))
}
