//! Reads cues from a JSON list: Rhubarb's `mouthCues`, Amazon Polly's speech marks, and Azure's
//! viseme events as scripts save them, which is as objects or as pairs of an offset and an id.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::list::{CueList, WrittenCue, WrittenWord};
use super::mouth_shapes::ShapeSet;
use super::record::{CueFields, OTHER_MARKS};
use crate::error::{Error, Result};
use crate::formats::take::json_text::{JsonText, RawObject, as_list, as_object, field};
use crate::model::Take;

/// Returns `None` for a list of any other kind. `fps` is the rate of any frame numbers.
pub fn read<'a>(
    json: &'a JsonText,
    items: &[&'a RawValue],
    fps: Option<f64>,
) -> Option<Result<Take>> {
    let Some(first) = as_object(items.first()?) else {
        return read_pairs(json, items);
    };
    if let Some(kind) = mark_type(&first)
        && (kind == "viseme" || OTHER_MARKS.contains(&&*kind))
        && field(&first, "time").is_some()
        && field(&first, "value").is_some()
    {
        return Some(read_speech_marks(json, items));
    }
    // A list of weights may start at 0 too, so a later item has to agree.
    let is_a_cue = |item: &RawValue| {
        let object = as_object(item)?;
        let fields = fields_of(&object)?;
        let has_weights = object.values().any(|value| value.get().starts_with('{'));
        Some(!has_weights && fields.is_a_shape(&as_word(object[fields.shape])))
    };
    let unit = fields_of(&first)?.unit(fps);
    (is_a_cue(items[0])? && is_a_cue(items[items.len() / 2])?)
        .then(|| read_objects(json, items, &ShapeSet::ALL, unit)?.into_take())
}

/// Reads the list under `mouthCues`, whose times are seconds. Other programs than Rhubarb put their
/// own shapes there.
pub fn read_mouth_cues<'a>(json: &'a JsonText, items: &[&'a RawValue]) -> Result<Take> {
    read_objects(json, items, &ShapeSet::ALL, Some(1.0))?.into_take()
}

fn read_speech_marks<'a>(json: &'a JsonText, marks: &[&'a RawValue]) -> Result<Take> {
    let is_of_another_type = |mark: &RawValue| {
        let kind = as_object(mark).and_then(|mark| mark_type(&mark));
        kind.is_some_and(|kind| OTHER_MARKS.contains(&&*kind))
    };
    let mut visemes = marks.to_vec();
    visemes.retain(|mark| !is_of_another_type(mark));
    if visemes.is_empty() {
        let error = Error::new("these speech marks of Amazon Polly's have no visemes");
        return Err(
            error.help("ask for them: aws polly synthesize-speech --speech-mark-types viseme")
        );
    }
    let words = marks
        .iter()
        .filter_map(|mark| word_in(json, mark))
        .collect();
    // Polly writes milliseconds, which scripts may turn into seconds.
    read_objects(json, &visemes, &[ShapeSet::Polly], None)?.into_take_with(words)
}

/// `None` for a speech mark of any other type.
fn word_in<'a>(json: &'a JsonText, mark: &'a RawValue) -> Option<WrittenWord> {
    let mark = as_object(mark).filter(|mark| mark_type(mark).is_some_and(|kind| kind == "word"))?;
    Some(WrittenWord {
        start: json.number(field(&mark, "time")?).ok()??,
        end: None,
        text: as_word(field(&mark, "value")?).into_owned(),
    })
}

fn read_objects<'a>(
    json: &'a JsonText,
    items: &[&'a RawValue],
    sets: &'a [ShapeSet],
    unit: Option<f64>,
) -> Result<CueList<'a>> {
    let mut cues = Vec::with_capacity(items.len());
    // Finding the fields is slow, so it is done again only when the keys change.
    let mut known: Option<(RawObject, CueFields)> = None;
    for item in items {
        let no_cue = || json.error_on(item, "a cue needs a time and a mouth shape");
        let object = as_object(item).ok_or_else(no_cue)?;
        let fields = match known {
            Some((previous, fields)) if previous.keys().eq(object.keys()) => fields,
            _ => fields_of(&object).ok_or_else(no_cue)?,
        };
        let end = fields.end.map(|end| json.number(object[end])).transpose()?;
        cues.push(WrittenCue {
            start: json.number(object[fields.start])?.ok_or_else(no_cue)?,
            end: end.flatten(),
            shape: as_word(object[fields.shape]),
            place: json.place_of(item),
        });
        known = Some((object, fields));
    }
    let text = json.text;
    Ok(CueList {
        text,
        cues,
        sets,
        unit,
    })
}

fn read_pairs<'a>(json: &'a JsonText, items: &[&'a RawValue]) -> Option<Result<Take>> {
    let cue_in = |item: &'a RawValue| match as_list(item)?[..] {
        [start, shape] => Some(WrittenCue {
            start: json.number(start).ok()??,
            end: None,
            shape: as_word(shape),
            place: json.place_of(item),
        }),
        _ => None,
    };
    let cues: Vec<WrittenCue> = items.iter().copied().map(cue_in).collect::<Option<_>>()?;
    // Pairs of a time and a weight, or of two weights, have nothing above 1 in second place.
    let is_telling = |cue: &WrittenCue| {
        let is_known = |set: &ShapeSet| set.viseme(&cue.shape).is_some();
        ShapeSet::ALL.iter().any(is_known) && !cue.shape.parse().is_ok_and(|id: f64| id <= 1.0)
    };
    let (text, sets) = (json.text, &ShapeSet::ALL[..]);
    cues.iter().any(is_telling).then(|| {
        CueList {
            text,
            cues,
            sets,
            unit: None,
        }
        .into_take()
    })
}

fn fields_of(object: &RawObject) -> Option<CueFields> {
    CueFields::find(&Vec::from_iter(object.keys().map(String::as_str)))
}

fn mark_type<'a>(mark: &RawObject<'a>) -> Option<Cow<'a, str>> {
    field(mark, "type").map(as_word)
}

/// A string's content, or any other value as it is written.
fn as_word(value: &RawValue) -> Cow<'_, str> {
    match serde_json::from_str::<String>(value.get()) {
        Ok(word) => word.trim().to_owned().into(),
        Err(_) => value.get().into(),
    }
}
