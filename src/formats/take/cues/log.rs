//! Reads the lines that Microsoft's samples print for Azure's viseme events, which people save as
//! they are: `Viseme event received: audio offset: 50.0ms, viseme id: 0.`

use super::list::{CueList, WrittenCue};
use super::mouth_shapes::ShapeSet;
use crate::error::Result;
use crate::files::Text;
use crate::limits;
use crate::model::Take;

const ID_LABEL: &str = "viseme id:";
/// A log starts with an event within this many lines.
const MAX_OPENING_LINES: usize = 10;
/// An event's offset and id lie within this many bytes of the start of its line.
const MAX_EVENT_BYTES: usize = 200;

pub fn is_a_log(text: &Text) -> bool {
    let mut opening = text.content.lines().take(MAX_OPENING_LINES);
    opening.any(|line| event_in(line).is_some())
}

/// Lines that name no viseme are whatever else the program printed.
pub fn read(text: &Text) -> Result<Take> {
    limits::KEYS.check(text.content.lines().count())?;
    let mut cues = Vec::new();
    for line in text.content.lines() {
        match event_in(line) {
            Some(cue) => cues.push(cue),
            None if line.to_ascii_lowercase().contains(ID_LABEL) => {
                return Err(text.error_on(line, "this event needs an audio offset and an id"));
            }
            None => {}
        }
    }
    let list = CueList {
        text,
        cues,
        sets: &[ShapeSet::Azure],
        unit: None,
    };
    list.into_take()
}

fn event_in(line: &str) -> Option<WrittenCue<'_>> {
    let start = &line[..line.floor_char_boundary(MAX_EVENT_BYTES)];
    let lower_case = start.to_ascii_lowercase();
    let number_after = |label: &str| {
        let rest = start[lower_case.find(label)? + label.len()..].trim_start();
        let mut pieces = rest.split(|letter: char| !letter.is_ascii_digit() && letter != '.');
        Some(pieces.next()?.trim_end_matches('.'))
    };
    Some(WrittenCue {
        start: number_after("offset:")?.parse().ok()?,
        end: None,
        shape: number_after(ID_LABEL)?.into(),
        place: line,
    })
}
