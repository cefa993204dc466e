//! Lays a JSON list of frames out as a sheet, which is then read as any other table is.
//!
//! No standard says how such a list looks. The frames may be the whole file, one on each line, or
//! under any key. A frame's weights may be its own keys, an object in it, a list of names with
//! values, or a list of numbers whose names stand once at the top of the file.

use std::cmp::Reverse;

use indexmap::IndexSet;
use serde_json::Value;
use serde_json::value::RawValue;

use super::json_text::{self, JsonText, as_list, as_object};
use super::sheet::{Row, Sheet, is_time_name, normalise_name};
use crate::error::{Error, Result};
use crate::limits;

/// The normalised names of the keys for the frame rate, and for a weight's name and value.
const RATE_KEYS: [&str; 4] = ["fps", "framerate", "exportfps", "framespersecond"];
const NAME_KEYS: [&str; 5] = ["categoryname", "name", "key", "k", "shape"];
const VALUE_KEYS: [&str; 4] = ["score", "value", "weight", "v"];

/// The parts of a file that a take can be made from.
#[derive(Default)]
pub struct Outline<'a> {
    /// The lists of objects or of lists, the longest first.
    pub lists: Vec<Vec<&'a RawValue>>,
    /// The names for a frame's list of numbers.
    names: Vec<String>,
    pub fps: Option<f64>,
}

pub fn as_sheet<'a>(json: &JsonText<'a>, outline: &Outline) -> Result<Sheet<'a>> {
    let (text, frames) = (json.text, outline.frames());
    let row_at = |start, cells| Row {
        cells,
        text,
        start,
        is_comma_separated: true,
    };
    let mut columns = Columns::default();
    let mut rows = Vec::new();
    for (number, raw) in frames.iter().enumerate() {
        let frame: Value =
            serde_json::from_str(raw.get()).map_err(|cause| json.error_on(raw, cause))?;
        columns.add("", &frame, &outline.names);
        if !columns.has_a_time {
            columns.set("frame", number.to_string());
        }
        let cells = std::mem::take(&mut columns.cells);
        limits::CELLS.check(frames.len().saturating_mul(columns.names.len()))?;
        rows.push(row_at(json.offset_of(raw), cells.into()));
    }

    if columns.names.len() < 2 {
        return Err(Error::new("this JSON is not a track").help(
            "it needs a list of frames such as {\"time\": 0.5, \"weights\": {\"jawOpen\": 1}}; \
             docs/tracks.md lists the other formats",
        ));
    }
    rows.insert(0, row_at(0, columns.names.iter().collect()));
    Ok(Sheet {
        text,
        rows,
        fps: outline.fps,
        ignored: Vec::from_iter(columns.skipped_keys),
    })
}

impl<'a> Outline<'a> {
    /// `values` are the file's outermost. If there are several, they are its frames.
    pub fn new(values: Vec<&'a RawValue>) -> Self {
        let mut outline = Self::default();
        match values[..] {
            [whole_file] => outline.search(whole_file, "", 0),
            _ => outline.lists.push(values),
        }
        outline.lists.sort_by_key(|list| Reverse(list.len()));
        outline
    }

    /// Whether a list's items are lists of numbers, for which the file has names.
    pub fn names_the_rows_of(&self, list: &[&RawValue]) -> bool {
        let first_row = list.first().and_then(|row| as_list(row));
        first_row.is_some_and(|row| row.len() == self.names.len())
    }

    /// The longest list is taken for the frames.
    fn frames(&self) -> &[&'a RawValue] {
        self.lists.first().map_or(&[], Vec::as_slice)
    }

    /// Finds the names, the frame rate and the lists.
    fn search(&mut self, value: &'a RawValue, key: &str, depth: usize) {
        const MAX_DEPTH: usize = 3;
        if let Some(list) = as_list(value) {
            // A string may hold an object that was never parsed.
            let is_a_record = |item: &&RawValue| {
                item.get().starts_with(['{', '[']) || item.get().starts_with("\"{")
            };
            // The first item that holds anything tells what kind of list this is.
            let is_filled = |item: &&&RawValue| !json_text::is_empty(item);
            if list.iter().find(is_filled).is_some_and(is_a_record) {
                self.lists.push(list);
            } else if let Ok(names) = serde_json::from_str::<Vec<String>>(value.get())
                && names.len() > self.names.len()
            {
                self.names = names;
            }
        } else if RATE_KEYS.contains(&normalise_name(key).as_str()) {
            let fps = value.get().parse::<f64>().ok();
            self.fps = fps.filter(|&fps| fps > 0.0 && limits::is_usable(fps));
        } else if depth < MAX_DEPTH
            && let Some(object) = as_object(value)
        {
            for (key, value) in object {
                self.search(value, &key, depth + 1);
            }
        }
    }
}

/// The columns that the frames so far have needed.
#[derive(Default)]
struct Columns {
    names: IndexSet<String>,
    /// The cells of the frame that is being read.
    cells: Vec<String>,
    has_a_time: bool,
    /// Keys whose values are neither weights nor times.
    skipped_keys: IndexSet<String>,
}

impl Columns {
    /// Puts every number in `value` into its cell. `list_names` name a list of numbers.
    fn add(&mut self, key: &str, value: &Value, list_names: &[String]) {
        let is_a_time = is_time_name(&normalise_name(key));
        self.has_a_time |= is_a_time;
        match value {
            Value::Null => {}
            Value::Number(number) => self.set(key, number.to_string()),
            Value::String(written) if is_a_time || written.parse::<f64>().is_ok() => {
                self.set(key, written.clone())
            }
            Value::Object(object) => match name_and_value(object) {
                Some((name, value)) if !key.is_empty() => self.add(name, value, &[]),
                _ => {
                    for (key, value) in object {
                        self.add(key, value, list_names);
                    }
                }
            },
            Value::Array(list) if list.iter().all(|item| item.is_object() || item.is_array()) => {
                for item in list {
                    self.add("list", item, list_names);
                }
            }
            Value::Array(list) if list.len() == list_names.len() => {
                for (name, item) in list_names.iter().zip(list) {
                    self.add(name, item, &[]);
                }
            }
            Value::Array(_) | Value::String(_) | Value::Bool(_) => {
                self.skipped_keys.insert(key.to_owned());
            }
        }
    }

    /// Of two values for one cell, as from two faces, the first is kept.
    fn set(&mut self, name: &str, value: String) {
        let column = match self.names.get_index_of(name) {
            Some(column) => column,
            None => self.names.insert_full(name.to_owned()).0,
        };
        if self.cells.len() <= column {
            self.cells.resize(column + 1, String::new());
        }
        if self.cells[column].is_empty() {
            self.cells[column] = value;
        }
    }
}

/// The two parts of an object such as MediaPipe's `{"categoryName": "jawOpen", "score": 0.5}`.
fn name_and_value(object: &serde_json::Map<String, Value>) -> Option<(&str, &Value)> {
    let under = |keys: &[&str]| {
        let is_wanted = |key: &str| keys.contains(&normalise_name(key).as_str());
        Some(object.iter().find(|(key, _)| is_wanted(key))?.1)
    };
    Some((under(&NAME_KEYS)?.as_str()?, under(&VALUE_KEYS)?))
}
