//! The JSON of NVIDIA's Audio2Face: the names of shapes, and a row of their weights for each frame.

use crate::curve::Key;
use crate::error::{Error, Result};
use crate::limits::is_usable;
use crate::model::{Column, Take};

const MIN_FPS: f64 = 1e-6;

pub fn read(names: Vec<String>, frames: &[Vec<Option<f64>>], fps: f64) -> Result<Take> {
    let count = names.len();
    for (frame, weights) in frames.iter().enumerate() {
        if weights.len() != count || !weights.iter().flatten().copied().all(is_usable) {
            return Err(Error::new(format!(
                "weightMat[{frame}] must have an ordinary number for each of the {count} facsNames"
            )));
        }
    }
    if fps < MIN_FPS || frames.is_empty() {
        let message = "this track needs an `exportFps` above 0, and at least one frame";
        return Err(Error::new(message));
    }

    let mut columns = Vec::new();
    for (column, name) in names.into_iter().enumerate() {
        let key_at = |frame: usize| Some(Key::new(frame as f64 / fps, frames[frame][column]?));
        let keys = (0..frames.len()).filter_map(key_at);
        columns.push(Column::new(name, Ok(keys.collect())));
    }
    Ok(Take {
        columns,
        has_header: true,
        duration: frames.len() as f64 / fps,
        ..Take::default()
    })
}
