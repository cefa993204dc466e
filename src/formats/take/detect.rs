//! Chooses the reader for a take: by extension for `.anim`, and otherwise by content.

use std::hash::{Hash, Hasher};
use std::path::Path;

use super::sheet::Sheet;
use super::{anim, cues, exported, json, json_text, trackers};
use crate::error::{Error, Result};
use crate::files::{self, Files, Text};
use crate::formats::weights;
use crate::model::Take;

/// What the scene says that changes how a take is read.
#[derive(Debug, Clone, PartialEq)]
pub struct TakeSettings {
    /// The rate of frame numbers and timecodes, where the user gives one. Never NaN.
    pub fps: Option<f64>,
    /// The size of the skeleton that a take with numbered joints would play on, if there is one.
    pub joint_count: Option<usize>,
    /// The names that `player export` can give the columns of a table for this scene.
    pub exported_names: Vec<String>,
}

impl Eq for TakeSettings {}

impl Hash for TakeSettings {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.fps.map(f64::to_bits).hash(state);
        self.joint_count.hash(state);
        self.exported_names.hash(state);
    }
}

pub fn read(files: &dyn Files, path: &Path, settings: TakeSettings) -> Result<Take> {
    if weights::is_weights_file(path) {
        let error = Error::new("this is one pose, and not a track").in_file(path);
        return Err(error.help("give it with --pose"));
    }
    if has_numbered_joints(path) {
        return read_joint_curves(files, path, settings.joint_count);
    }
    let text = files.read_text(path)?;
    let in_file = |error: Error| error.in_file(path);
    let mut take = read_text(&text, settings.fps, &settings.exported_names).map_err(in_file)?;
    take.warnings = take.warnings.into_iter().map(in_file).collect();
    Ok(take)
}

/// Whether a file is a take that addresses a skeleton's joints by number.
pub fn has_numbered_joints(path: &Path) -> bool {
    files::extension(path) == "anim"
}

fn read_joint_curves(files: &dyn Files, path: &Path, joint_count: Option<usize>) -> Result<Take> {
    let Some(joint_count) = joint_count else {
        let error = Error::new("an .anim needs a skeleton").in_file(path);
        return Err(error.help("give its .skel or .rig too"));
    };
    let clip = anim::read(&files.read_text(path)?, joint_count)?;
    Ok(Take {
        duration: clip.duration,
        joint_clip: Some(clip),
        ..Take::default()
    })
}

#[cfg(fuzzing)]
pub fn read_columns(text: &Text, fps: Option<f64>) -> Result<Take> {
    read_text(text, fps, &["AU26".to_owned()])
}

/// Reads JSON, lip-sync cues or a table, whichever the text holds.
fn read_text(text: &Text, fps: Option<f64>, exported_names: &[String]) -> Result<Take> {
    if json_text::is_json(text) {
        return json::read(text, fps);
    }
    if cues::xml::is_xml(text) {
        return cues::xml::read(text);
    }
    if cues::papagayo::is_a_pgo(text) {
        return cues::papagayo::read_pgo(text, fps);
    }
    if cues::log::is_a_log(text) {
        return cues::log::read(text);
    }
    let sheet = Sheet::read(text)?;
    if let Some(names) = exported::channel_names(&sheet, exported_names) {
        return exported::read(sheet, names, fps);
    }
    match cues::table::read(&sheet, fps) {
        Some(take) => take,
        None => trackers::read_table(sheet, fps),
    }
}
