//! Chooses which of the models' own animations play, and turns each into a layer.

use std::collections::HashSet;

use indexmap::IndexMap;

use crate::config::Config;
use crate::curve::{Curve, Keys};
use crate::error::{Error, Result};
use crate::load::overlaps::split_overlapping;
use crate::load::rig::PlacedModel;
use crate::model::Clip;
use crate::rig::Rig;
use crate::scene::{ChannelCurve, ChannelId, Channels, JointRotation, Layer, LayerKind, Timing};

/// The name of every animation that there is to choose from.
pub fn names(models: &[PlacedModel]) -> Vec<String> {
    let clips = models.iter().flat_map(|model| &model.clips);
    clips.map(|clip| clip.name.clone()).collect()
}

/// The animations named on the command line, or else those that each `[[mesh]]` names, or else
/// each model's first animation and any others that move different things. They all loop.
pub fn layers(
    config: &Config,
    requested_names: &[String],
    models: &[PlacedModel],
    rig: &Rig,
    channels: &Channels,
) -> Result<Vec<Layer>> {
    if !requested_names.is_empty() && !models.iter().any(|model| model.accepts.animation_names) {
        return Err(Error::new(
            "--animation names an animation of a glTF or an FBX, and this scene has none",
        ));
    }
    let looping = Timing {
        loops: true,
        ..Timing::default()
    };
    let mut layers = Vec::new();
    for (model, spec) in models.iter().zip(&config.mesh) {
        if !model.accepts.animation_names {
            continue;
        }
        let layer_of = |clip: &Clip| Layer {
            kind: LayerKind::ModelAnimation,
            timing: looping,
            ..clip_layer(clip, model, rig, channels)
        };
        if !requested_names.is_empty() {
            for name in requested_names {
                // A head and its hair may be two models, of which only one is animated.
                let is_anywhere = models.iter().any(|any| find_clip(any, name).is_ok());
                match find_clip(model, name) {
                    Ok(clip) => layers.push(layer_of(clip)),
                    Err(_) if is_anywhere => {}
                    Err(error) => return Err(error),
                }
            }
        } else if let Some(written) = &spec.animation {
            for name in written.names() {
                let clip = find_clip(model, &name).map_err(|error| name.locate(error))?;
                layers.push(layer_of(clip));
            }
        } else if let Some(clip) = model.clips.first().filter(|clip| clip.plays_alone) {
            layers.push(layer_of(clip));
        } else {
            let every_layer = model.clips.iter().map(|clip| layer_of(clip));
            let (together, _) = split_overlapping(every_layer, driven_channels);
            layers.extend(together);
        }
    }
    Ok(layers)
}

fn find_clip<'a>(model: &'a PlacedModel, name: &str) -> Result<&'a Clip> {
    let names = model.clips.iter().map(|clip| &clip.name);
    let clip = model.clips.iter().find(|clip| clip.name == name);
    Ok(clip.ok_or_else(|| Error::unknown("animation", name, names))?)
}

fn driven_channels(layer: &Layer) -> HashSet<ChannelId> {
    let curves = layer.curves.iter().map(|line| line.channel);
    let rotations = layer.rotations.iter().map(|line| line.first_channel);
    curves.chain(rotations).collect()
}

/// Turns a clip into a layer. The clip's indices of meshes and joints are those of `model`.
pub fn clip_layer(clip: &Clip, model: &PlacedModel, rig: &Rig, channels: &Channels) -> Layer {
    let first_channel_of = |joint: usize| channels.joint_ids(model.joints.start + joint).start;

    // A target that is on several meshes is animated once for each, and must not add up.
    let mut keys_by_channel: IndexMap<ChannelId, &Keys> = IndexMap::new();
    for curve in &clip.weights {
        let mesh = &rig.meshes[model.first_mesh + curve.mesh];
        keys_by_channel.insert(mesh.targets[curve.shape].target, &curve.keys);
    }
    for curve in &clip.freedoms {
        let channel = first_channel_of(curve.joint) + curve.freedom.index();
        keys_by_channel.insert(channel, &curve.keys);
    }

    let mut layer = Layer {
        duration: clip.duration,
        ..Layer::default()
    };
    for (channel, keys) in keys_by_channel {
        let curve = Curve::Keys(keys.clone());
        layer.curves.push(ChannelCurve { channel, curve });
    }
    for curve in &clip.rotations {
        let joint = &rig.skeleton.joints[model.joints.start + curve.joint];
        layer.rotations.push(JointRotation {
            rest: joint.rest.angles.as_dvec3(),
            first_channel: first_channel_of(curve.joint),
            keys: curve.keys.clone(),
        });
    }
    layer
}

/// Drops each of the models' own animations that turns a joint which a take turns too. A joint's
/// channels hold its whole rotation, so two such layers cannot add up. A take with `only` or `except`
/// is meant as a part of the performance, so it replaces just the joints that it moves.
pub fn drop_replaced(layers: &mut Vec<Layer>, config: &Config, channels: &Channels) {
    let mut turned_by_whole_takes = HashSet::new();
    let mut moved_by_parts = HashSet::new();
    for layer in layers.iter().filter(|layer| !layer.timing.is_muted) {
        let Some(source) = &layer.source else {
            continue;
        };
        let spec = source.section.map(|section| &config.track[section]);
        if spec.is_some_and(|spec| spec.only.is_some() || spec.except.is_some()) {
            let driven = driven_channels(layer).into_iter();
            moved_by_parts.extend(driven.filter(|id| channels.of_joints().contains(id)));
        } else {
            turned_by_whole_takes.extend(layer.rotations.iter().map(|line| line.first_channel));
        }
    }
    layers.retain_mut(|layer| {
        if layer.kind != LayerKind::ModelAnimation {
            return true;
        }
        layer
            .curves
            .retain(|line| !moved_by_parts.contains(&line.channel));
        layer
            .rotations
            .retain(|line| !moved_by_parts.contains(&line.first_channel));
        let mut rotations = layer.rotations.iter();
        !rotations.any(|line| turned_by_whole_takes.contains(&line.first_channel))
    });
}
