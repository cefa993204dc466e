//! Turns each take into a layer, by finding the channels that its columns drive.

use std::path::Path;

use indexmap::IndexSet;

use super::assets::Assets;
use super::clips::clip_layer;
use super::columns::NamedColumns;
use super::rig::PlacedModel;
use crate::config::{Config, NonNegative, Positive, TrackSpec};
use crate::curve::{Curve, Ease, Key, Keys, moving_average};
use crate::error::{Error, Result};
use crate::formats::media::sound::is_sound_file;
use crate::formats::take::TakeSettings;
use crate::model::{Column, Take};
use crate::rig::Rig;
use crate::scene::{
    ChannelCurve, ChannelKind, Channels, Face, Layer, LayerKind, Mix, Request, Router, Rules,
    Timing,
};

/// A weight above this is more likely a percentage than an exaggeration.
const LARGEST_LIKELY_WEIGHT: f64 = 5.0;

/// What a track is played on.
#[derive(Clone, Copy)]
pub struct TrackContext<'a> {
    pub rig: &'a Rig,
    pub face: &'a Face,
    pub channels: &'a Channels,
    pub rules: &'a Rules,
    pub models: &'a [PlacedModel],
}

/// The files of one track.
struct TrackFiles<'a> {
    take: &'a Path,
    transcript: Option<&'a Path>,
}

/// The config's `[[track]]` sections.
pub fn written_layers(
    config: &Config,
    assets: &Assets,
    context: TrackContext<'_>,
    warnings: &mut Vec<Error>,
) -> Result<Vec<Layer>> {
    let mut layers = Vec::new();
    for spec in &config.track {
        let path = assets.find(&spec.file)?;
        let mut transcript = None;
        if let Some(written) = &spec.transcript {
            if !is_sound_file(assets.files, &path) {
                return Err(written.error("a transcript goes with a sound file"));
            }
            transcript = Some(assets.find(written)?);
        }
        let files = TrackFiles {
            take: &path,
            transcript: transcript.as_deref(),
        };
        let layer = load_track(files, spec, assets, context, warnings);
        layers.push(layer.map_err(|error| spec.file.locate(error))?);
    }
    Ok(layers)
}

/// The tracks on the command line.
pub fn requested_layers(
    request: &Request,
    assets: &Assets,
    context: TrackContext<'_>,
    warnings: &mut Vec<Error>,
) -> Result<Vec<Layer>> {
    let sounds = request
        .tracks
        .iter()
        .filter(|path| is_sound_file(assets.files, path));
    if request.transcript.is_some() && sounds.count() != 1 {
        return Err(Error::new(
            "--transcript goes with one sound file on the command line",
        ));
    }
    let mut layers = Vec::new();
    for path in &request.tracks {
        let files = TrackFiles {
            take: path,
            transcript: request.transcript.as_deref(),
        };
        layers.push(load_track(
            files,
            &TrackSpec::default(),
            assets,
            context,
            warnings,
        )?);
    }
    Ok(layers)
}

fn load_track(
    files: TrackFiles,
    spec: &TrackSpec,
    assets: &Assets,
    context: TrackContext<'_>,
    warnings: &mut Vec<Error>,
) -> Result<Layer> {
    let path = files.take;
    // A take that numbers its joints plays on the first skeleton that accepts such takes.
    let skeleton = context
        .models
        .iter()
        .find(|model| model.accepts.numbered_joint_takes && !model.joints.is_empty());
    let settings = TakeSettings {
        fps: spec.fps.map(|Positive(fps)| fps),
        joint_count: skeleton.map(|model| model.joints.len()),
    };
    let take = if is_sound_file(assets.files, path) {
        assets.speech(path, files.transcript)?
    } else {
        assets.take(path, settings)?
    };
    if spec.gestures && take.sound.is_none() {
        return Err(Error::new("`gestures` goes with a sound file"));
    }
    warnings.extend(take.warnings.iter().cloned());

    if let (Some(clip), Some(skeleton)) = (&take.joint_clip, skeleton) {
        return Ok(clip_layer(
            clip,
            skeleton,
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
    let mut named = NamedColumns::new(take, spec, context.channels, context.face)?;
    let mut layer = Layer {
        duration: take.duration,
        timing: timing(spec),
        sound: take.sound.clone(),
        ..Layer::default()
    };
    if !take.cues.is_empty() {
        layer.lip_seal = Some(Keys::new(take.lip_seal.clone(), Ease::Smooth));
    }
    if named.are_baked(context.channels, context.rules) {
        layer.kind = LayerKind::Baked;
        for name in &mut named.names {
            name.is_exact = true;
        }
    }

    let routing = Router::new(context.face, context.channels).route_all(&named.names);
    for Mix { channel, feeds } in &routing.mixes {
        let mut curves = Vec::new();
        for feed in feeds {
            let column = named.columns[feed.source];
            let keys = scaled_keys(column, spec, feed.factor)?;
            if looks_like_percentages(&keys, layer.timing.gain, context.channels[*channel].kind) {
                let warning = Error::new("this track has weights far above 1");
                warnings.push(
                    warning.help("if they are percentages, set `gain = 0.01` under [[track]]"),
                );
            }
            curves.push(Keys::new(keys, column.ease));
        }
        if let Some(keys) = curves.into_iter().reduce(Keys::highest) {
            layer.curves.push(ChannelCurve {
                channel: *channel,
                curve: Curve::Keys(keys),
            });
        }
    }

    let mut unused_names: Vec<&String> = routing
        .unused
        .iter()
        .map(|&source| &named.names[source].name)
        .collect();
    unused_names.extend(&take.ignored);
    unused_names.retain(|name| !name.is_empty());
    let unused = abridged(&unused_names);
    if take.sound.is_some() {
        // The user did not name a sound's columns, so unused ones are no mistake.
        if layer.curves.is_empty() {
            let warning =
                Error::new("this rig has no shapes for its mouth, so the sound only plays");
            warnings.push(warning.help("borrow them, with [borrow] or --borrow missing"));
        }
        return Ok(layer);
    }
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
