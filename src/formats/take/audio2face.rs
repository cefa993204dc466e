//! The JSON of NVIDIA's Audio2Face: the weights of shapes in every frame, or the strengths of
//! emotions at some keyframes.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::json_text::JsonText;
use super::matrix::Matrix;
use super::sheet::DEFAULT_FPS;
use crate::error::{Error, Result};
use crate::limits;
use crate::model::Take;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Weights<'a> {
    export_fps: Option<f64>,
    facs_names: Vec<String>,
    #[serde(borrow)]
    weight_mat: Vec<&'a RawValue>,
    /// The jaw and the eyes of Audio2Face's own head, whose motion is not played.
    joints: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Emotions<'a> {
    export_fps: Option<f64>,
    /// The length of the sound, which may go on after the last key.
    num_frames: Option<f64>,
    emotion_names: Vec<String>,
    /// The frame of each key. Without these, every frame has a key.
    emotion_frames: Option<Vec<f64>>,
    #[serde(borrow)]
    emotion_keys: Vec<&'a RawValue>,
}

/// `fps` is the user's frame rate, which wins over the file's.
pub fn read_weights(json: &JsonText, fps: Option<f64>) -> Result<Take> {
    let file: Weights = json.parse()?;
    let fps = fps.or(file.export_fps).unwrap_or(DEFAULT_FPS);
    let mut matrix = Matrix::new(file.facs_names, fps)?;
    for row in file.weight_mat {
        matrix.add_frame(json, matrix.next_frame(), row)?;
    }
    Ok(Take {
        ignored: file.joints.unwrap_or_default(),
        ..matrix.into_take()?
    })
}

pub fn read_emotions(json: &JsonText, fps: Option<f64>) -> Result<Take> {
    let file: Emotions = json.parse()?;
    let count = file.emotion_keys.len();
    let every_frame = || (0..count).map(|frame| frame as f64).collect();
    let frames = file.emotion_frames.unwrap_or_else(every_frame);
    if frames.len() != count {
        let message = format!(
            "there are {} emotionFrames for {count} emotionKeys",
            frames.len()
        );
        return Err(Error::new(message));
    }

    let fps = fps.or(file.export_fps).unwrap_or(DEFAULT_FPS);
    let mut matrix = Matrix::new(file.emotion_names, fps)?;
    for (frame, row) in frames.into_iter().zip(file.emotion_keys) {
        matrix.add_frame(json, frame, row)?;
    }
    let mut take = matrix.into_take()?;
    let stated_duration = file.num_frames.unwrap_or(0.0) / fps;
    if limits::is_usable(stated_duration) {
        take.duration = take.duration.max(stated_duration);
    }
    Ok(take)
}
