//! `[[track]]`: a recorded performance or an `.anim`, as a layer.

use std::path::Path;

use super::assets::Assets;
use super::models::{ModelFormat, Placed};
use super::timeline::Timing;
use super::{Channels, Face, Kind, Layer, Rig, Router, Shared};
use crate::config::TrackSpec;
use crate::curve::{Curve, Key, Keys};
use crate::error::{Error, Result};
use crate::files::{self, Text};
use crate::formats::course::anim;
use crate::formats::take::{self, Take};

/// A weight above this is more likely a percentage than an exaggeration.
const LARGEST_WEIGHT: f64 = 5.0;

/// What a track is played on.
#[derive(Clone, Copy)]
pub struct Stage<'a> {
    pub rig: &'a Rig,
    pub face: &'a Face,
    pub channels: &'a Channels,
    pub models: &'a [Placed],
}

pub fn load(
    assets: &Assets,
    stage: Stage<'_>,
    path: &Path,
    spec: &TrackSpec,
    warnings: &mut Vec<Error>,
) -> Result<Layer> {
    assets.sources().add(path);
    let timing = Timing {
        start: spec.start,
        speed: spec.speed.map_or(1.0, |speed| speed.0),
        loops: spec.r#loop,
        gain: spec.gain.unwrap_or(1.0),
    };
    if files::extension(path) == "weights" {
        return Err(Error::new("this is one pose, and not a track")
            .in_file(path)
            .help("give it with --pose"));
    }
    if files::extension(path) == "anim" {
        let model = stage
            .models
            .iter()
            .find(|model| model.format != ModelFormat::Gltf && !model.joints.is_empty());
        let joints = &model
            .ok_or_else(|| {
                Error::new("an .anim needs a skeleton")
                    .in_file(path)
                    .help("give its .skel or .rig too")
            })?
            .joints;
        return Ok(Layer::of_clip(
            &anim::read(&Text::read(path)?, joints.len())?,
            joints.start,
            stage.rig,
            stage.channels,
            timing,
        ));
    }
    let fps = spec.fps.map(|fps| fps.0);
    let take = assets.caches.takes.get(path, fps.map(f64::to_bits), || {
        take::read(&Text::read(path)?, fps).map(Shared::new)
    })?;
    warnings.extend(take.warnings.iter().cloned());
    let names = column_names(assets, stage, &take, spec).map_err(|error| error.in_file(path))?;
    let router = Router::new(stage.rig, stage.face, stage.channels);
    let routes = router.route_all(
        names
            .iter()
            .map(|(name, is_exact)| (name.as_str(), *is_exact)),
    );
    let mut layer = Layer {
        duration: take.duration,
        timing,
        ..Layer::default()
    };
    for (column, terms) in take.columns.iter().zip(&routes) {
        for &(channel, gain) in terms.iter().flatten() {
            let mut keys = smoothed(
                column.keys.as_ref().map_err(Error::clone)?,
                spec.smooth.map_or(0.0, |seconds| seconds.0),
            );
            keys.iter_mut().for_each(|key| key.value *= f64::from(gain));
            let is_a_weight = matches!(
                stage.channels[channel].kind,
                Kind::Target | Kind::Unit(..) | Kind::Emotion(_)
            );
            if is_a_weight
                && keys
                    .iter()
                    .any(|key| key.value * timing.gain > LARGEST_WEIGHT)
            {
                let warning = Error::new("this track has weights far above 1").in_file(path);
                warnings.push(
                    warning.help("if they are percentages, set `gain = 0.01` under [[track]]"),
                );
            }
            layer
                .curves
                .push((channel, Curve::Keys(Keys::new(keys, column.ease))));
        }
    }
    let unrouted = names
        .iter()
        .zip(&routes)
        .filter(|(_, terms)| terms.is_none())
        .map(|((name, _), _)| name);
    let unused: Vec<_> = unrouted
        .chain(&take.ignored)
        .filter(|name| !name.is_empty())
        .collect();
    if layer.curves.is_empty() {
        let error = Error::new(format!(
            "none of this track's columns drives anything here: {}",
            abridged(&unused)
        ))
        .in_file(path);
        return Err(
            error.help("name columns after channels, or map them with `rename` under [[track]]")
        );
    }
    if !unused.is_empty() {
        warnings.push(
            Error::new(format!(
                "these columns drive nothing on this rig: {}",
                abridged(&unused)
            ))
            .in_file(path),
        );
    }
    Ok(layer)
}

/// Numbered families, such as landmarks, are named once.
fn abridged(names: &[&String]) -> String {
    let family = |name: &&String| match name.rsplit_once('_') {
        Some((family, number)) if number.parse::<u32>().is_ok() => format!("{family}_*"),
        _ => name.to_string(),
    };
    Vec::from_iter(names.iter().map(family).collect::<indexmap::IndexSet<_>>()).join(", ")
}

/// Each column's name, and whether the user gave it, so that it must be a channel's exactly.
fn column_names(
    assets: &Assets,
    stage: Stage<'_>,
    take: &Take,
    spec: &TrackSpec,
) -> Result<Vec<(String, bool)>> {
    let document = assets.document;
    let checked = |name: &crate::config::At<String>| {
        document
            .with(name, |name| {
                if name.is_empty() {
                    Ok(0)
                } else {
                    stage.channels.find(name)
                }
            })
            .map(|_| (name.value.clone(), true))
    };
    let count = take.columns.len();
    let mut names = match (&spec.columns, take.has_header) {
        (Some(columns), _) if columns.len() != count => {
            return Err(document.error_at(
                columns,
                format!(
                    "`columns` has {} names, but the track has {count} columns",
                    columns.len()
                ),
            ));
        }
        (Some(columns), _) => columns.iter().map(checked).collect::<Result<_>>()?,
        (None, true) => take
            .columns
            .iter()
            .map(|column| (column.name.clone(), false))
            .collect(),
        (None, false) if count == stage.channels.targets.len() => stage
            .channels
            .targets
            .clone()
            .map(|target| (stage.channels.key(target), true))
            .collect::<Vec<_>>(),
        (None, false) => {
            let error = Error::new(format!(
                "this table has {count} columns and no header, but the scene has {} targets",
                stage.channels.targets.len()
            ));
            return Err(
                error.help("add a header, or list the channels as `columns` under [[track]]")
            );
        }
    };
    for (from, to) in &spec.rename {
        let known = take.columns.iter().map(|column| &column.name);
        if !known.clone().any(|name| name.eq_ignore_ascii_case(from)) {
            return Err(document.place(from, Error::unknown("column", from, known)));
        }
        for (name, _) in names
            .iter_mut()
            .zip(known)
            .filter(|(_, known)| known.eq_ignore_ascii_case(from))
        {
            *name = checked(to)?;
        }
    }
    Ok(names)
}

/// A mean over a window of `seconds`, weighted to its middle. It is centred, so nothing lags.
fn smoothed(keys: &[Key], seconds: f64) -> Vec<Key> {
    if seconds == 0.0 {
        return keys.to_vec();
    }
    let mean = |middle: &Key| {
        let near = &keys[keys.partition_point(|key| key.time < middle.time - seconds / 2.0)..];
        let weighted = near
            .iter()
            .map(|key| (1.0 - 2.0 * (key.time - middle.time).abs() / seconds, key))
            .take_while(|(weight, key)| *weight > 0.0 || key.time <= middle.time);
        let (sum, total) = weighted.fold((0.0, 0.0), |(sum, total), (weight, key)| {
            (sum + weight * key.value, total + weight)
        });
        Key {
            value: sum / total,
            ..*middle
        }
    };
    keys.iter().map(mean).collect()
}
