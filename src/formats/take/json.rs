//! Audio2Face's and Rhubarb's JSON.

use serde::Deserialize;

use super::lip_sync;
use super::time::DEFAULT_FPS;
use crate::curve::Key;
use crate::error::{Error, Result};
use crate::files::Text;
use crate::limits;
use crate::model::{Column, Take};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct File {
    export_fps: Option<f64>,
    facs_names: Option<Vec<String>>,
    weight_mat: Option<Vec<Vec<f64>>>,
    mouth_cues: Option<Vec<Cue>>,
}

#[derive(Deserialize)]
struct Cue {
    start: Seconds,
    end: Seconds,
    value: String,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a number of seconds")]
enum Seconds {
    Number(f64),
    Text(String),
}

impl Seconds {
    fn get(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Text(text) => text.trim().parse().ok(),
        }
        .filter(|&seconds| limits::is_usable(seconds))
    }
}

pub fn read(text: &Text, fps: Option<f64>) -> Result<Take> {
    match crate::formats::json::parse_json(text)? {
        File {
            facs_names: Some(names),
            weight_mat: Some(rows),
            export_fps,
            ..
        } => audio2face(names, &rows, fps.or(export_fps).unwrap_or(DEFAULT_FPS)),
        File {
            mouth_cues: Some(cues),
            ..
        } => rhubarb(&cues),
        _ => Err(Error::new("this JSON is not a track")
            .help("Audio2Face's has `facsNames` and `weightMat`, and Rhubarb's has `mouthCues`")),
    }
}

fn audio2face(names: Vec<String>, rows: &[Vec<f64>], fps: f64) -> Result<Take> {
    if let Some(row) = rows
        .iter()
        .position(|row| row.len() != names.len() || !row.iter().copied().all(limits::is_usable))
    {
        return Err(Error::new(format!(
            "weightMat[{row}] must have an ordinary number for each of the {} facsNames",
            names.len()
        )));
    }
    if fps < 1e-6 || rows.is_empty() {
        return Err(Error::new(
            "this track needs an `exportFps` above 0, and at least one frame",
        ));
    }
    let keys = |column: usize| {
        rows.iter()
            .enumerate()
            .map(|(frame, row)| Key {
                time: frame as f64 / fps,
                value: row[column],
            })
            .collect()
    };
    let columns = names
        .into_iter()
        .enumerate()
        .map(|(column, name)| Column::new(name, Ok(keys(column))));
    Ok(Take {
        columns: columns.collect(),
        has_header: true,
        duration: rows.len() as f64 / fps,
        ..Take::default()
    })
}

fn rhubarb(written: &[Cue]) -> Result<Take> {
    let mut cues: Vec<(f64, lip_sync::MouthShape)> = Vec::new();
    for (index, cue) in written.iter().enumerate() {
        let read = cue
            .start
            .get()
            .zip(cue.end.get())
            .zip(lip_sync::mouth_shape(&cue.value));
        // The mouth rests from a cue's end, unless another has begun by then.
        read.inspect(|((start, _), _)| {
            cues.truncate(
                cues.len() - usize::from(cues.last().is_some_and(|(end, _)| end >= start)),
            )
        });
        let ((start, end), shape) = read
            .filter(|((start, end), _)| start <= end && cues.last().is_none_or(|(last, _)| last <= start))
            .ok_or_else(|| {
                Error::new(format!(
                    "mouthCues[{index}] needs a start and an end in order of time, and a value from A to H or X"
                ))
            })?;
        cues.extend([(start, shape), (end, &[][..])]);
    }
    Ok(lip_sync::take(&cues))
}
