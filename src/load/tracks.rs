//! Turns each take into a layer, by finding the channels that its columns drive.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use super::assets::Assets;
use super::clips::clip_layer;
use super::rig::PlacedModel;
use crate::config::{Config, NonNegative, Positive, Spanned, TrackSpec};
use crate::curve::{Curve, Key, Keys, moving_average};
use crate::error::{Error, Result};
use crate::formats::take::TakeSettings;
use crate::model::{Column, Take};
use crate::rig::Rig;
use crate::scene::{
    ChannelCurve, ChannelKind, ChannelWeight, Channels, Face, IncomingName, Layer, Router, Timing,
};

/// A weight above this is more likely a percentage than an exaggeration.
const LARGEST_LIKELY_WEIGHT: f64 = 5.0;

/// What a track is played on.
#[derive(Clone, Copy)]
pub struct TrackContext<'a> {
    pub rig: &'a Rig,
    pub face: &'a Face,
    pub channels: &'a Channels,
    pub models: &'a [PlacedModel],
}

/// The config's `[[track]]` sections, then the tracks on the command line.
pub fn layers(
    config: &Config,
    requested_files: &[PathBuf],
    assets: &Assets,
    context: TrackContext<'_>,
    warnings: &mut Vec<Error>,
) -> Result<Vec<Layer>> {
    let mut layers = Vec::new();
    for spec in &config.track {
        let path = assets.find(&spec.file)?;
        let layer = load_track(&path, spec, assets, context, warnings);
        layers.push(layer.map_err(|error| spec.file.locate(error))?);
    }
    for path in requested_files {
        layers.push(load_track(
            path,
            &TrackSpec::default(),
            assets,
            context,
            warnings,
        )?);
    }
    Ok(layers)
}

fn load_track(
    path: &Path,
    spec: &TrackSpec,
    assets: &Assets,
    context: TrackContext<'_>,
    warnings: &mut Vec<Error>,
) -> Result<Layer> {
    // A take that numbers its joints plays on the first skeleton that accepts such takes.
    let skeleton = context
        .models
        .iter()
        .find(|model| model.accepts.numbered_joint_takes && !model.joints.is_empty());
    let settings = TakeSettings {
        fps: spec.fps.map(|Positive(fps)| fps),
        joint_count: skeleton.map(|model| model.joints.len()),
    };
    let take = assets.take(path, settings)?;
    warnings.extend(take.warnings.iter().cloned());

    if let (Some(clip), Some(skeleton)) = (&take.joint_clip, skeleton) {
        return Ok(clip_layer(
            clip,
            skeleton.joints.start,
            context.rig,
            context.channels,
            timing(spec),
        ));
    }
    let mut track_warnings = Vec::new();
    let layer = column_layer(&take, spec, context, &mut track_warnings)
        .map_err(|error| error.in_file(path))?;
    warnings.extend(
        track_warnings
            .into_iter()
            .map(|warning| warning.in_file(path)),
    );
    Ok(layer)
}

fn timing(spec: &TrackSpec) -> Timing {
    Timing {
        start: spec.start,
        speed: spec.speed.map_or(1.0, |Positive(speed)| speed),
        loops: spec.r#loop,
        gain: spec.gain.unwrap_or(1.0),
    }
}

fn column_layer(
    take: &Take,
    spec: &TrackSpec,
    context: TrackContext<'_>,
    warnings: &mut Vec<Error>,
) -> Result<Layer> {
    let mut names = column_names(take, spec, context.channels)?;
    rename_columns(take, spec, context.channels, &mut names)?;
    let routes = Router::new(context.face, context.channels).route_all(&names);

    let mut layer = Layer {
        duration: take.duration,
        timing: timing(spec),
        ..Layer::default()
    };
    let mut unused_names = Vec::new();
    for (index, column) in take.columns.iter().enumerate() {
        let Some(route) = &routes[index] else {
            unused_names.push(&names[index].name);
            continue;
        };
        for &ChannelWeight { channel, weight } in route {
            let keys = scaled_keys(column, spec, weight)?;
            if looks_like_percentages(&keys, layer.timing.gain, context.channels[channel].kind) {
                let warning = Error::new("this track has weights far above 1");
                warnings.push(
                    warning.help("if they are percentages, set `gain = 0.01` under [[track]]"),
                );
            }
            layer.curves.push(ChannelCurve {
                channel,
                curve: Curve::Keys(Keys::new(keys, column.ease)),
            });
        }
    }

    unused_names.extend(&take.ignored);
    unused_names.retain(|name| !name.is_empty());
    let unused = abridged(&unused_names);
    if layer.curves.is_empty() {
        let error = Error::new(format!(
            "none of this track's columns drives anything here: {unused}"
        ));
        return Err(
            error.help("name columns after channels, or map them with `rename` under [[track]]")
        );
    }
    if !unused_names.is_empty() {
        warnings.push(Error::new(format!(
            "these columns drive nothing on this rig: {unused}"
        )));
    }
    Ok(layer)
}

/// A column's keys, smoothed if the config asks for that, times `factor`.
fn scaled_keys(column: &Column, spec: &TrackSpec, factor: f32) -> Result<Vec<Key>> {
    let keys = column.keys.as_ref().map_err(Error::clone)?;
    let window_seconds = spec.smooth.map_or(0.0, |NonNegative(seconds)| seconds);
    let mut keys = moving_average(keys, window_seconds);
    for key in &mut keys {
        key.value *= f64::from(factor);
    }
    Ok(keys)
}

fn looks_like_percentages(keys: &[Key], gain: f64, kind: ChannelKind) -> bool {
    let is_a_weight = matches!(
        kind,
        ChannelKind::Target | ChannelKind::Unit { .. } | ChannelKind::Emotion(_)
    );
    is_a_weight
        && keys
            .iter()
            .any(|key| key.value * gain > LARGEST_LIKELY_WEIGHT)
}

/// A list for a message. A numbered family, such as `x_0` to `x_67`, is named once as `x_*`.
fn abridged(names: &[&String]) -> String {
    let mut families = IndexSet::new();
    for &name in names {
        match name.rsplit_once('_') {
            Some((family, number)) if number.parse::<u32>().is_ok() => {
                families.insert(format!("{family}_*"))
            }
            _ => families.insert(name.clone()),
        };
    }
    Vec::from_iter(families).join(", ")
}

/// Each column's name: from the config's `columns`, or else from the header. A table with neither
/// must have one column for each target, in order.
fn column_names(take: &Take, spec: &TrackSpec, channels: &Channels) -> Result<Vec<IncomingName>> {
    let count = take.columns.len();
    if let Some(written) = &spec.columns {
        if written.len() != count {
            let message = format!(
                "`columns` has {} names, but the track has {count} columns",
                written.len()
            );
            return Err(written.error(message));
        }
        return written
            .iter()
            .map(|name| written_name(name, channels))
            .collect();
    }
    if take.has_header {
        let names = take.columns.iter().map(|column| IncomingName {
            name: column.name.clone(),
            is_exact: false,
        });
        return Ok(names.collect());
    }
    let targets = channels.target_ids();
    if count != targets.len() {
        let message = format!(
            "this table has {count} columns and no header, but the scene has {} targets",
            targets.len()
        );
        return Err(Error::new(message)
            .help("add a header, or list the channels as `columns` under [[track]]"));
    }
    Ok(targets
        .map(|target| IncomingName {
            name: channels.key(target),
            is_exact: true,
        })
        .collect())
}

/// Applies the config's `rename`, which matches the header in any letter case.
fn rename_columns(
    take: &Take,
    spec: &TrackSpec,
    channels: &Channels,
    names: &mut [IncomingName],
) -> Result<()> {
    for (old_name, new_name) in &spec.rename {
        let mut is_found = false;
        for (name, column) in names.iter_mut().zip(&take.columns) {
            if column.name.eq_ignore_ascii_case(old_name) {
                *name = written_name(new_name, channels)?;
                is_found = true;
            }
        }
        if !is_found {
            return Err(old_name.unknown("column", take.columns.iter().map(|column| &column.name)));
        }
    }
    Ok(())
}

/// A name that the user gives a column. It must be a channel's, or empty to skip the column.
fn written_name(name: &Spanned<String>, channels: &Channels) -> Result<IncomingName> {
    if !name.is_empty() {
        name.check(|name| channels.find(name))?;
    }
    Ok(IncomingName {
        name: name.value.clone(),
        is_exact: true,
    })
}
