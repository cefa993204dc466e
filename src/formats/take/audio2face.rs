//! The JSON of NVIDIA's Audio2Face: the names of shapes, and a row of their weights for each frame.

use crate::curve::Key;
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Column, Take};

const LOWEST_FPS: f64 = 1e-6;

pub fn take(names: Vec<String>, frames: &[Vec<Option<f64>>], fps: f64) -> Result<Take> {
    check(names.len(), frames, fps)?;
    let mut take = Take {
        has_header: true,
        duration: frames.len() as f64 / fps,
        ..Take::default()
    };
    for (column, name) in names.into_iter().enumerate() {
        let mut keys = Vec::with_capacity(frames.len());
        for (frame, weights) in frames.iter().enumerate() {
            if let Some(value) = weights[column] {
                keys.push(Key {
                    time: frame as f64 / fps,
                    value,
                });
            }
        }
        take.columns.push(Column::new(name, Ok(keys)));
    }
    Ok(take)
}

fn check(name_count: usize, frames: &[Vec<Option<f64>>], fps: f64) -> Result<()> {
    for (frame, weights) in frames.iter().enumerate() {
        if weights.len() != name_count || !weights.iter().flatten().copied().all(limits::is_usable)
        {
            return Err(Error::new(format!(
                "weightMat[{frame}] must have an ordinary number \
                 for each of the {name_count} facsNames"
            )));
        }
    }
    if fps < LOWEST_FPS || frames.is_empty() {
        return Err(Error::new(
            "this track needs an `exportFps` above 0, and at least one frame",
        ));
    }
    Ok(())
}
