//! Tells the two kinds of take in JSON apart by their fields: Audio2Face's and Rhubarb's.

use serde::Deserialize;

use super::time::DEFAULT_FPS;
use super::{audio2face, rhubarb};
use crate::error::{Error, Result};
use crate::files::Text;
use crate::formats::json::parse_json;
use crate::model::Take;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct File {
    export_fps: Option<f64>,
    facs_names: Option<Vec<String>>,
    weight_mat: Option<Vec<Vec<f64>>>,
    mouth_cues: Option<Vec<rhubarb::JsonCue>>,
}

/// `fps` is the user's, and wins over the file's.
pub fn read(text: &Text, fps: Option<f64>) -> Result<Take> {
    let file: File = parse_json(text)?;
    if let (Some(names), Some(frames)) = (file.facs_names, file.weight_mat) {
        let fps = fps.or(file.export_fps).unwrap_or(DEFAULT_FPS);
        return audio2face::take(names, &frames, fps);
    }
    if let Some(cues) = file.mouth_cues {
        return rhubarb::from_json(&cues);
    }
    Err(Error::new("this JSON is not a track")
        .help("Audio2Face's has `facsNames` and `weightMat`, and Rhubarb's has `mouthCues`"))
}
