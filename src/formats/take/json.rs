//! Tells the kinds of take in JSON apart by their fields: Audio2Face's, Rhubarb's, and a list of
//! frames.

use serde::Deserialize;

use super::sheet::DEFAULT_FPS;
use super::{audio2face, json_frames, rhubarb, trackers};
use crate::error::Result;
use crate::files::Text;
use crate::formats::json::parse_json;
use crate::model::Take;

/// The fields of Audio2Face's files, and the one of Rhubarb's.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct File {
    export_fps: Option<f64>,
    facs_names: Option<Vec<String>>,
    weight_mat: Option<Vec<Vec<Option<f64>>>>,
    mouth_cues: Option<Vec<rhubarb::JsonCue>>,
}

/// A table may start with a bracket too, as in `[time],[jawOpen]`.
pub fn is_json(text: &Text) -> bool {
    let content = text.content.trim_start();
    let in_list = content.strip_prefix('[').unwrap_or(content).trim_start();
    in_list.starts_with(['{', '[', ']'])
}

/// `fps` is the user's frame rate, which wins over the file's.
pub fn read(text: &Text, fps: Option<f64>) -> Result<Take> {
    let text = &Text::new(&text.path, with_null_for_nan(&text.content));
    if text.content.contains("\"weightMat\"") || text.content.contains("\"mouthCues\"") {
        let file: File = parse_json(text)?;
        if let (Some(names), Some(frames)) = (file.facs_names, file.weight_mat) {
            let fps = fps.or(file.export_fps).unwrap_or(DEFAULT_FPS);
            return audio2face::read(names, &frames, fps);
        }
        if let Some(cues) = file.mouth_cues {
            return rhubarb::from_json(&cues);
        }
    }
    trackers::read_table(json_frames::as_sheet(text)?, fps)
}

/// Python writes `NaN` for a lost value, though JSON has no such word.
fn with_null_for_nan(content: &str) -> String {
    let mut valid = String::with_capacity(content.len());
    for piece in content.split_inclusive("NaN") {
        match piece.strip_suffix("NaN") {
            Some(before) if before.trim_end().ends_with([':', ',', '[']) => {
                valid.extend([before, "null"]);
            }
            _ => valid.push_str(piece),
        }
    }
    valid
}
