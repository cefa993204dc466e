//! Turns each take into a layer, by finding the channels that its columns drive.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::captures;
use super::clips::clip_layer;
use super::columns::NamedColumns;
use super::trim;
use crate::config::{NonNegative, Positive, TrackSpec};
use crate::curve::{Curve, Ease, Key, Keys, moving_average};
use crate::error::{Error, Result};
use crate::formats::media::sound::is_sound_file;
use crate::formats::model::{ModelFormat, unusable_file_error};
use crate::formats::take::TakeSettings;
use crate::load::assets::Assets;
use crate::load::capture::is_capture;
use crate::load::request::Request;
use crate::load::rig::PlacedModel;
use crate::model::{Column, Take};
use crate::rig::Rig;
use crate::scene::{
    ChannelCurve, ChannelKind, Channels, Face, Layer, LayerKind, Mix, Router, Rules, TrackSource,
};

/// A weight above this is more likely a percentage than an exaggeration.
const MAX_LIKELY_WEIGHT: f64 = 5.0;

/// The parts of the scene that are needed to map a track's columns to channels.
#[derive(Clone, Copy)]
pub struct TrackContext<'a> {
    pub assets: &'a Assets<'a>,
    pub rig: &'a Rig,
    pub face: &'a Face,
    pub channels: &'a Channels,
    pub rules: &'a Rules,
    pub models: &'a [PlacedModel],
}

/// One of the config's `[[track]]` sections. `section` is its index among them.
pub fn written_layer(
    section: usize,
    spec: &TrackSpec,
    context: TrackContext,
    warnings: &mut Vec<Error>,
) -> Result<Layer> {
    let assets = context.assets;
    let path = assets.find(&spec.file)?;
    let mut transcript = None;
    if let Some(written) = &spec.transcript {
        if !is_sound_file(assets.files, &path) {
            return Err(written.error("a transcript goes with a sound file"));
        }
        transcript = Some(assets.find(written)?);
    }
    let mut layer = if is_capture(assets.files, &path) {
        spec.file
            .check(|_| capture_layer(&path, spec, None, context, warnings))?
    } else if let Some(written) = &spec.animation {
        return Err(written.error("`animation` goes with an FBX, a glTF or a .vrma"));
    } else {
        spec.file
            .check(|_| load_track(&path, transcript.as_deref(), spec, context, warnings))?
    };
    trim::apply(spec, &mut layer, warnings)?;
    if let Some(source) = &mut layer.source {
        source.section = Some(section);
    }
    Ok(layer)
}

/// The tracks on the command line.
pub fn requested_layers(
    request: &Request,
    context: TrackContext,
    warnings: &mut Vec<Error>,
) -> Result<Vec<Layer>> {
    let is_a_sound = |path: &&PathBuf| is_sound_file(context.assets.files, path);
    let transcript = request.transcript.as_deref();
    if transcript.is_some() && request.tracks.iter().filter(is_a_sound).count() != 1 {
        return Err(Error::new(
            "--transcript goes with one sound file on the command line",
        ));
    }
    let spec = TrackSpec::default();
    let mut layers = Vec::new();
    for path in &request.tracks {
        layers.push(if is_capture(context.assets.files, path) {
            capture_layer(path, &spec, Some(request), context, warnings)?
        } else {
            load_track(path, transcript, &spec, context, warnings)?
        });
    }
    Ok(layers)
}

/// A character's file as a track. `request` is given if the track is on the command line.
fn capture_layer(
    path: &Path,
    spec: &TrackSpec,
    request: Option<&Request>,
    context: TrackContext,
    warnings: &mut Vec<Error>,
) -> Result<Layer> {
    if spec.gestures {
        return Err(Error::new("`gestures` goes with a sound file"));
    }
    let TrackContext {
        models,
        rig,
        channels,
        ..
    } = context;
    let in_file = |error: Error| error.in_file(path);
    let capture = context.assets.capture(path)?;
    let chosen = captures::chosen_clips(&capture, spec, request, models).map_err(in_file)?;
    let clip = capture.performance(chosen).map_err(in_file)?;
    let (take, mut layer) =
        captures::bind(&capture, &clip, models, rig, channels).map_err(in_file)?;

    let mut own_warnings = take.warnings.clone();
    own_warnings.extend(request.and_then(|own| captures::guess_warning(&capture, path, own)));
    let moves_joints = !layer.rotations.is_empty() || !layer.curves.is_empty();
    if !take.columns.is_empty() {
        match column_layer(&take, spec, context, &mut own_warnings) {
            Ok(columns) => layer.curves.extend(columns.curves),
            Err(error) if moves_joints && spec.rename.is_empty() && spec.columns.is_none() => {
                own_warnings.push(error)
            }
            Err(error) => return Err(in_file(error)),
        }
    }
    warnings.extend(own_warnings.into_iter().map(in_file));
    layer.duration = take.duration;
    Ok(with_source(layer, path, &take))
}

fn load_track(
    path: &Path,
    transcript: Option<&Path>,
    spec: &TrackSpec,
    context: TrackContext,
    warnings: &mut Vec<Error>,
) -> Result<Layer> {
    let assets = context.assets;
    if let Some(error) = unusable_file_error(assets.files, path) {
        return Err(error);
    }
    if ModelFormat::of(assets.files, path).is_some() {
        let error = Error::new("this is a model with no animation, and not a take").in_file(path);
        return Err(error.help("name it under [[mesh]]"));
    }
    // A take that refers to joints by index plays on the first skeleton that accepts such takes.
    let skeleton = context
        .models
        .iter()
        .find(|model| model.accepts.numbered_joint_takes && !model.joints.is_empty());
    let settings = TakeSettings {
        fps: spec.fps.map(|Positive(fps)| fps),
        joint_count: skeleton.map(|model| model.joints.len()),
        exported_names: context.channels.exported_keys(),
    };
    let take = if is_sound_file(assets.files, path) {
        assets.speech(path, transcript)?
    } else {
        assets.take(path, settings)?
    };
    if spec.gestures && take.sound.is_none() {
        return Err(Error::new("`gestures` goes with a sound file"));
    }
    warnings.extend(take.warnings.iter().cloned());

    if let (Some(clip), Some(skeleton)) = (&take.joint_clip, skeleton) {
        let layer = clip_layer(clip, skeleton, context.rig, context.channels);
        return Ok(with_source(layer, path, &take));
    }
    let in_file = |error: Error| error.in_file(path);
    let mut own_warnings = Vec::new();
    let layer = column_layer(&take, spec, context, &mut own_warnings).map_err(in_file)?;
    warnings.extend(own_warnings.into_iter().map(in_file));
    Ok(with_source(layer, path, &take))
}

fn with_source(mut layer: Layer, path: &Path, take: &Take) -> Layer {
    layer.source = Some(TrackSource {
        path: path.to_owned(),
        section: None,
        duration: layer.duration,
        words: take.words.clone(),
    });
    layer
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
            if looks_like_percentages(
                &keys,
                spec.gain.unwrap_or(1.0),
                context.channels[*channel].kind,
            ) {
                let warning = Error::new("this track has weights far above 1");
                warnings.push(
                    warning.help("if they are percentages, set `gain = 0.01` under [[track]]"),
                );
            }
            curves.push(Keys::new(keys, column.ease));
        }
        if let Some(keys) = curves.into_iter().reduce(Keys::max) {
            layer.curves.push(ChannelCurve {
                channel: *channel,
                curve: Curve::Keys(keys),
            });
        }
    }

    let unused_columns = routing
        .unused
        .iter()
        .map(|&source| &named.names[source].name);
    let unused = abridged(unused_columns.chain(&take.ignored));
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
    if !unused.is_empty() {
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
    is_a_weight && keys.iter().any(|key| key.value * gain > MAX_LIKELY_WEIGHT)
}

/// A list for a message. A numbered family, such as `x_0` to `x_67`, is named once as `x_*`.
fn abridged<'a>(names: impl Iterator<Item = &'a String>) -> String {
    /// This is enough for all of ARKit's shapes, on a rig that has none of them.
    const MAX_LISTED: usize = 64;
    let family_of = |name: &String| {
        let is_an_index = |at: usize, part: &str| at > 0 && part.parse::<u32>().is_ok();
        let parts = name.split('_').enumerate();
        let mut starred = parts.map(|(at, part)| if is_an_index(at, part) { "*" } else { part });
        starred.join("_")
    };
    let mut families = names
        .filter(|name| !name.is_empty())
        .map(family_of)
        .unique();
    let list = families.by_ref().take(MAX_LISTED).join(", ");
    match families.count() {
        0 => list,
        more => format!("{list} and {more} more"),
    }
}
