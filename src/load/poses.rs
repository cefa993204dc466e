//! Resolves poses: those written under `[emotions]` and `[sequence]`, and those saved in files.

use std::path::Path;

use indexmap::IndexMap;

use super::assets::Assets;
use crate::config::{Config, Either, Level, PoseSpec, Spanned};
use crate::error::{Error, Result};
use crate::facs::{self, Unit};
use crate::files::{self, Files};
use crate::formats::model::unusable_file_error;
use crate::formats::weights;
use crate::scene::{ChannelKind, ChannelWeight, ChannelWeights, Channels, Face, parse_pose};

/// A pose from a `.weights` file.
pub struct NamedPose {
    pub name: String,
    pub weights: ChannelWeights,
}

/// A pose that is written as a string or as a table of `channel = value`.
pub fn written_pose(spec: &Spanned<PoseSpec>, channels: &Channels) -> Result<ChannelWeights> {
    match &spec.value {
        Either::Short(text) => parse_pose(channels, text).map_err(|error| spec.locate(error)),
        Either::Long(table) => {
            let mut pose = ChannelWeights::new();
            for (name, Level(level)) in table {
                let channel = name.check(|name| channels.find(name))?;
                pose.push(ChannelWeight {
                    channel,
                    weight: *level as f32,
                });
            }
            Ok(pose)
        }
    }
}

/// The parts of every emotion, in the order of the emotions' channels: the built-in ones, which the
/// config may redefine, then those that it adds.
pub fn emotions(config: &Config, channels: &Channels, face: &Face) -> Result<Vec<ChannelWeights>> {
    let mut emotions = Vec::new();
    for (index, built_in) in facs::EMOTIONS.iter().enumerate() {
        let units = parse_pose(channels, built_in.score)?;
        let whole_shapes = face.leading_targets(|reading| reading.emotion() == Some(index));
        emotions.push(match whole_shapes.first() {
            Some(&target) if !is_shown_well(&units, channels, face) => {
                vec![ChannelWeight::full(target)]
            }
            _ => units,
        });
    }
    for (name, spec) in &config.emotions {
        let pose = written_pose(spec, channels)?;
        let parts =
            expand_emotions(&pose, &emotions, channels).map_err(|error| spec.locate(error))?;
        match facs::emotion_named(name) {
            Some(built_in) => emotions[built_in] = parts,
            None => emotions.push(parts),
        }
    }
    Ok(emotions)
}

/// Whether to build an emotion from action units rather than use the rig's shape for it. True if
/// the user mapped one of them, or if the rig shows all, most exactly and none borrowed.
fn is_shown_well(pose: &[ChannelWeight], channels: &Channels, face: &Face) -> bool {
    let units: Vec<Unit> = pose
        .iter()
        .filter_map(|entry| channels[entry.channel].kind.unit())
        .collect();
    if units.iter().any(|unit| face.written_units.contains(unit)) {
        return true;
    }
    if units.iter().any(|unit| face.borrowed_units.contains(unit)) {
        return false;
    }
    let approximated = units
        .iter()
        .filter(|unit| face.approximated_units.contains(unit));
    units.iter().all(|&unit| face.shows(unit)) && 2 * approximated.count() < units.len()
}

/// Replaces each emotion in a pose by its parts. Only the emotions that are defined so far can be
/// used, so there can be no cycle.
fn expand_emotions(
    pose: &[ChannelWeight],
    defined: &[ChannelWeights],
    channels: &Channels,
) -> Result<ChannelWeights> {
    let mut sums = IndexMap::new();
    for entry in pose {
        let channel = &channels[entry.channel];
        let ChannelKind::Emotion(emotion) = channel.kind else {
            *sums.entry(entry.channel).or_insert(0.0) += entry.weight;
            continue;
        };
        let Some(parts) = defined.get(emotion) else {
            return Err(Error::new(format!(
                "`{}` is used before it is defined",
                channel.name
            )));
        };
        for part in parts {
            *sums.entry(part.channel).or_insert(0.0) += entry.weight * part.weight;
        }
    }
    Ok(sums
        .into_iter()
        .map(|(channel, weight)| ChannelWeight { channel, weight })
        .collect())
}

/// The files that the config lists as `poses`.
pub fn saved_poses(
    config: &Config,
    assets: &Assets,
    channels: &Channels,
) -> Result<Vec<NamedPose>> {
    let Some(listed) = &config.poses else {
        return Ok(Vec::new());
    };
    let mut poses = Vec::new();
    for written in listed.names() {
        for file in assets.find_matches(&written, &[])? {
            poses.push(NamedPose {
                name: files::stem(&file),
                weights: read_pose_file(assets.files, channels, &file)?,
            });
        }
    }
    Ok(poses)
}

/// A `.weights` file, which must have a weight for each target.
pub fn read_pose_file(
    files: &dyn Files,
    channels: &Channels,
    file: &Path,
) -> Result<ChannelWeights> {
    if let Some(error) = unusable_file_error(files, file) {
        return Err(error);
    }
    let weights = weights::read(&files.read_text(file)?)?;
    let targets = channels.targets_for_list_of(weights.len());
    if weights.len() != targets.len() {
        let message = format!(
            "this pose has {} weights, but the scene has {} targets",
            weights.len(),
            targets.len()
        );
        return Err(Error::new(message)
            .in_file(file)
            .help("`player check` lists the targets in order"));
    }
    Ok(targets
        .zip(weights)
        .map(|(channel, weight)| ChannelWeight { channel, weight })
        .collect())
}
