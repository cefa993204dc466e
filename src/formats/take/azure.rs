//! The blendshapes of Azure Speech: 55 numbers a frame, at 60 frames a second.
//!
//! The service sends them in chunks, `{"FrameIndex": 0, "BlendShapes": [[...], ...]}`, each as a
//! string in the `animation` of a viseme event. Scripts save the events, the strings, the chunks or
//! only the frames.

use serde_json::value::RawValue;

use super::json_text::{JsonText, RawObject, as_list, as_object, field, is_empty};
use super::matrix::Matrix;
use super::sheet::{DEGREES_PER_RADIAN, normalise_name};
use crate::error::Result;
use crate::facs::ARKIT_NAMES;
use crate::files::Text;
use crate::model::Take;

const FPS: f64 = 60.0;
/// These follow ARKit's 52 shapes. They are in radians, to judge by their size in real takes.
const ROLL_NAMES: [&str; 3] = ["head_roll", "leftEyeRoll", "rightEyeRoll"];
/// Eyes have no channel for roll, so the last two numbers are dropped.
const USED_COUNT: usize = 53;

/// What one item of a script's list holds.
enum Item<'a> {
    Frame(&'a RawValue),
    Chunk {
        first_frame: Option<&'a RawValue>,
        frames: Vec<&'a RawValue>,
    },
    /// A chunk that is still the text of a string.
    Quoted(String),
}

/// Returns `None` for a list of any other kind. `fps` replaces Azure's own rate.
pub fn read(json: &JsonText, list: &[&RawValue], fps: Option<f64>) -> Option<Result<Take>> {
    // Events that have only an id come between those with frames, and may come before them all.
    let first = list.first()?;
    let is_an_event = |event: RawObject| {
        animation_of(&event).is_some()
            || event
                .keys()
                .any(|key| normalise_name(key).contains("viseme"))
    };
    let may_start_late = is_empty(first) || as_object(first).is_some_and(is_an_event);
    let searched = if may_start_late { list } else { &list[..1] };
    let has_frames = searched.iter().any(|value| is_azures(value));
    has_frames.then(|| read_items(json, list, fps.unwrap_or(FPS)))
}

fn read_items(json: &JsonText, list: &[&RawValue], fps: f64) -> Result<Take> {
    let names = ARKIT_NAMES.split_whitespace().chain(ROLL_NAMES);
    let mut matrix = Matrix::new(names.map(str::to_owned), fps)?;
    for value in list {
        add(&mut matrix, json, value)?;
    }
    let mut take = matrix.into_take()?;
    take.columns.truncate(USED_COUNT);
    for key in take.columns[USED_COUNT - 1].keys.iter_mut().flatten() {
        key.value *= DEGREES_PER_RADIAN;
    }
    Ok(take)
}

fn add(matrix: &mut Matrix, json: &JsonText, value: &RawValue) -> Result<()> {
    match item_in(value) {
        Some(Item::Frame(row)) => matrix.add_frame(json, matrix.next_frame(), row),
        Some(Item::Chunk {
            first_frame,
            frames,
        }) => {
            let stated = first_frame.map(|index| json.number(index)).transpose()?;
            let first = stated.flatten().unwrap_or(matrix.next_frame());
            for (index, row) in frames.into_iter().enumerate() {
                matrix.add_frame(json, first + index as f64, row)?;
            }
            Ok(())
        }
        // An error in a string's content has no line of its own, so it points at the string.
        Some(Item::Quoted(chunk)) => {
            add_quoted(matrix, chunk).map_err(|error| json.error_on(value, error.message()))
        }
        None if is_without_frames(value) => Ok(()),
        None => Err(json.error_on(value, "expected `FrameIndex` and `BlendShapes` here")),
    }
}

fn add_quoted(matrix: &mut Matrix, chunk: String) -> Result<()> {
    let text = Text::new("", chunk);
    let json = JsonText::new(&text)?;
    let values = json.values()?;
    values
        .into_iter()
        .try_for_each(|value| add(matrix, &json, value))
}

fn item_in(value: &RawValue) -> Option<Item<'_>> {
    if value.get().starts_with('[') {
        // A script may keep each chunk's frames as a list, without their index.
        let is_a_chunk = value.get()[1..].trim_start().starts_with('[');
        let frames = is_a_chunk.then(|| as_list(value)).flatten();
        return Some(match frames.filter(|frames| !is_empty(frames[0])) {
            Some(frames) => Item::Chunk {
                first_frame: None,
                frames,
            },
            None => Item::Frame(value),
        });
    }
    let Some(object) = as_object(value) else {
        let content: String = serde_json::from_str(value.get()).ok()?;
        return content.starts_with('{').then_some(Item::Quoted(content));
    };
    let Some(frames) = field(&object, "blendshapes") else {
        let animation = animation_of(&object).filter(|inner| !inner.get().starts_with('['))?;
        return item_in(animation);
    };
    Some(Item::Chunk {
        first_frame: field(&object, "frameindex"),
        frames: as_list(frames)?,
    })
}

/// Azure's JavaScript library puts `priv` before the names of an event's fields.
fn animation_of<'a>(event: &RawObject<'a>) -> Option<&'a RawValue> {
    field(event, "animation").or_else(|| field(event, "privanimation"))
}

/// Whether this is an event that has only an id, or the empty animation of one.
fn is_without_frames(value: &RawValue) -> bool {
    match as_object(value) {
        Some(event) => field(&event, "blendshapes").is_none(),
        None => is_empty(value),
    }
}

fn is_azures(value: &RawValue) -> bool {
    let is_a_frame = |row: &RawValue| {
        let numbers = serde_json::from_str::<Vec<f64>>(row.get());
        numbers.is_ok_and(|numbers| numbers.len() == USED_COUNT + 2)
    };
    match item_in(value) {
        Some(Item::Frame(row)) => is_a_frame(row),
        Some(Item::Chunk {
            first_frame,
            frames,
        }) => frames.first().is_some_and(|row| {
            is_a_frame(row) || first_frame.is_some() && row.get().starts_with('[')
        }),
        Some(Item::Quoted(chunk)) => chunk.contains("\"BlendShapes\""),
        None => false,
    }
}
