//! Tells the kinds of take in JSON apart by their fields.

use serde_json::value::RawValue;

use super::json_frames::{self, Outline};
use super::json_text::{JsonText, RawObject, as_list, as_object};
use super::{audio2face, azure, cues, trackers};
use crate::error::Result;
use crate::files::Text;
use crate::model::Take;

/// `fps` is the user's frame rate, which wins over the file's.
pub fn read(text: &Text, fps: Option<f64>) -> Result<Take> {
    let json = &JsonText::new(text)?;
    let values = json.values()?;
    if let [whole_file] = values[..]
        && let Some(take) = as_object(whole_file).and_then(|top| read_by_keys(json, &top, fps))
    {
        return take;
    }

    let outline = Outline::new(values);
    let is_unnamed = |list: &&Vec<&RawValue>| !outline.names_the_rows_of(list);
    let stated_fps = fps.or(outline.fps);
    let read_shapes = |list: &Vec<&RawValue>| azure::read(json, list, stated_fps);
    let read_cues =
        || cues::json::read(json, outline.lists.first().filter(is_unnamed)?, stated_fps);
    let mut unnamed = outline.lists.iter().filter(is_unnamed);
    if let Some(take) = unnamed.find_map(read_shapes).or_else(read_cues) {
        return take;
    }
    trackers::read_table(json_frames::as_sheet(json, &outline)?, fps)
}

/// Reads the formats that have keys of their own at the top of the file.
fn read_by_keys<'a>(
    json: &'a JsonText,
    top: &RawObject<'a>,
    fps: Option<f64>,
) -> Option<Result<Take>> {
    let has = |key: &str| top.contains_key(key);
    if has("facsNames") && has("weightMat") {
        Some(audio2face::read_weights(json, fps))
    } else if has("emotionNames") && has("emotionKeys") {
        Some(audio2face::read_emotions(json, fps))
    } else if has("phrases") && has("name") || has("voices") && has("sound_path") {
        Some(cues::papagayo::read_json(json, fps))
    } else {
        let items = as_list(top.get("mouthCues")?)?;
        Some(cues::json::read_mouth_cues(json, &items))
    }
}
