//! Poses written as FACS notation, a name or a table: the stuff of `[emotions]` and `[sequence]`.

use std::path::Path;

use super::assets::Assets;
use super::{ChannelId, Channels, Kind};
use crate::config::{At, Document, Either, PoseSpec};
use crate::error::{Error, Result};
use crate::facs;
use crate::files::{self, Text};
use crate::formats::weights;

/// Amounts to add to channels.
pub type Terms = Vec<(ChannelId, f32)>;

pub fn read(channels: &Channels, document: &Document, pose: &At<PoseSpec>) -> Result<Terms> {
    match &**pose {
        Either::Short(text) => document.with(pose, |_| from_text(channels, text)),
        Either::Long(table) => table
            .iter()
            .map(|(name, level)| {
                Ok((
                    document.with(name, |name| channels.find(name))?,
                    level.0 as f32,
                ))
            })
            .collect(),
    }
}

pub fn from_text(channels: &Channels, text: &str) -> Result<Terms> {
    let is_meant_as_score = text.contains('+')
        || text
            .trim_start_matches(['L', 'R'])
            .starts_with(|c: char| c.is_ascii_digit());
    match (facs::parse_notation(text), channels.find(text)) {
        (Ok(actions), _) => Ok(actions
            .iter()
            .map(|action| (channels.unit(action.unit, action.side), action.amount))
            .collect()),
        (_, Ok(channel)) => Ok(vec![(channel, 1.0)]),
        // FACS scores a neutral face as 0.
        _ if matches!(text.trim(), "neutral" | "rest" | "0" | "") => Ok(Terms::new()),
        (Err(error), _) if is_meant_as_score => Err(error),
        (_, Err(error)) => Err(error),
    }
}

/// The terms of every emotion. One that names another takes it as defined so far, so there can be no cycle.
pub fn emotions(channels: &Channels, document: &Document) -> Result<Vec<Terms>> {
    let mut emotions = facs::EMOTIONS
        .iter()
        .map(|emotion| from_text(channels, emotion.score))
        .collect::<Result<Vec<_>>>()?;
    for (name, pose) in &document.config.emotions {
        let mut sums = indexmap::IndexMap::new();
        for (channel, amount) in read(channels, document, pose)? {
            let own = vec![(channel, 1.0)];
            let parts = match channels[channel].kind {
                Kind::Emotion(index) => emotions.get(index).ok_or_else(|| {
                    document.error_at(
                        pose,
                        format!("`{}` is used before it is defined", channels[channel].name),
                    )
                })?,
                _ => &own,
            };
            parts
                .iter()
                .for_each(|&(part, share)| *sums.entry(part).or_insert(0.0) += amount * share);
        }
        match facs::emotion_named(name) {
            Some(built_in) => emotions[built_in] = sums.into_iter().collect(),
            None => emotions.push(sums.into_iter().collect()),
        }
    }
    Ok(emotions)
}

/// A `.weights` file: a value for each target.
pub fn read_weights(channels: &Channels, file: &Path) -> Result<Terms> {
    let (weights, targets) = (weights::read(&Text::read(file)?)?, channels.targets.clone());
    if weights.len() != targets.len() {
        let error = Error::new(format!(
            "this pose has {} weights, but the scene has {} targets",
            weights.len(),
            targets.len()
        ));
        return Err(error
            .in_file(file)
            .help("`player check` lists the targets in order"));
    }
    Ok(targets.zip(weights).collect())
}

/// The scene file's `poses`.
pub fn from_files(assets: &Assets, channels: &Channels) -> Result<Vec<(String, Terms)>> {
    let mut poses = Vec::new();
    for written in assets
        .document
        .config
        .poses
        .iter()
        .flat_map(|names| names.placed(&names.span))
    {
        for file in assets.matches(&written, &[])? {
            poses.push((files::stem(&file), read_weights(channels, &file)?));
        }
    }
    Ok(poses)
}
