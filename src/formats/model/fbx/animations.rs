//! Turns an FBX's animation stacks into clips. ufbx bakes their layers, pivots and curves to keys.

use std::collections::HashSet;

use glam::Vec4;

use super::names::ShapeNames;
use super::numbers::{checked, quaternion, vector};
use super::shapes::{self, BlendChannel};
use super::span::Span;
use crate::curve::{Ease, Key, Keys, RotationKey, RotationKeys};
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Clip, Freedom, FreedomCurve, RotationCurve, WeightCurve};

/// Samples per second. This rate hits every frame at 24, 30 and 60 fps.
const SAMPLE_RATE: f64 = 120.0;
const PERCENT: f64 = 100.0;

/// Limits the memory that ufbx may take.
pub fn capped_allocator() -> ufbx::AllocatorOpts {
    ufbx::AllocatorOpts {
        memory_limit: limits::PARSER_BYTES.max,
        ..Default::default()
    }
}

/// A stack in which nothing moves gives no clip. Exporters add one to a model at rest.
pub fn clips(
    scene: &ufbx::Scene,
    names: &ShapeNames,
    channels: &[BlendChannel],
) -> Result<Vec<Clip>> {
    let mut key_count = 0;
    let mut clips = Vec::new();
    for stack in &scene.anim_stacks {
        let clip = clip(scene, stack, names, channels, &mut key_count)
            .map_err(|error| error.prefixed(format!("animation `{}`: ", stack.element.name)))?;
        clips.extend(clip);
    }
    Ok(clips)
}

/// `key_count` is the running total of the keys in the file's stacks.
fn clip(
    scene: &ufbx::Scene,
    stack: &ufbx::AnimStack,
    names: &ShapeNames,
    channels: &[BlendChannel],
    key_count: &mut usize,
) -> Result<Option<Clip>> {
    let options = ufbx::BakeOpts {
        temp_allocator: capped_allocator(),
        result_allocator: capped_allocator(),
        resample_rate: SAMPLE_RATE,
        max_keyframe_segments: 1024,
        ..Default::default()
    };
    let baked = ufbx::bake_anim(scene, &stack.anim, options)
        .map_err(|cause| Error::new(&*cause.description))?;
    checked([
        baked.key_time_min,
        baked.key_time_max,
        stack.time_begin,
        stack.time_end,
    ])?;
    *key_count = limits::KEYS.check(*key_count + count_keys(&baked))?;
    if !is_moving(&baked) {
        return Ok(None);
    }

    let span = Span::of(scene, stack, &baked);
    let mut clip = Clip {
        name: stack.element.name.to_string(),
        duration: span.end - span.start,
        warnings: Vec::from_iter(span.cut_keys_warning(scene, stack, &baked)),
        ..Clip::default()
    };
    for node in baked.nodes.iter() {
        add_node(node, span, &mut clip)?;
    }
    for &BlendChannel {
        source,
        mesh,
        shape,
    } in channels
    {
        if let Some(keys) = weight_curve(&baked, source, span)? {
            clip.weights.push(WeightCurve { mesh, shape, keys });
        }
    }
    add_named_weights(scene, &baked, names, channels, span, &mut clip)?;
    Ok(Some(clip))
}

/// A capture that is saved without its mesh keeps its weights in blend channels that deform
/// nothing, or, as Unreal Engine saves them, in properties that are added to a bone.
fn add_named_weights(
    scene: &ufbx::Scene,
    baked: &ufbx::BakedAnim,
    names: &ShapeNames,
    shown_channels: &[BlendChannel],
    span: Span,
    clip: &mut Clip,
) -> Result<()> {
    let shown_ids = shown_channels
        .iter()
        .map(|own| own.source.element.element_id);
    let shown_ids: HashSet<u32> = shown_ids.collect();
    for channel in &scene.blend_channels {
        if !shown_ids.contains(&channel.element.element_id)
            && let Some(keys) = weight_curve(baked, channel, span)?
        {
            let name = names.name(channel);
            clip.named_weights.entry(name.to_owned()).or_insert(keys);
        }
    }
    for node in scene.nodes.iter().filter(|node| node.mesh.is_none()) {
        for property in properties_of(baked, node.element.element_id) {
            let declared = node.element.props.find_prop(&property.name);
            let is_added = |own: &ufbx::Prop| own.flags.has_any(ufbx::PropFlags::USER_DEFINED);
            if !property.constant_value && declared.is_some_and(is_added) {
                let keys = curve(&property.keys, 0, 1.0, span)?;
                clip.named_weights
                    .entry(property.name.to_string())
                    .or_insert(keys);
            }
        }
    }
    Ok(())
}

fn properties(baked: &ufbx::BakedAnim) -> impl Iterator<Item = &ufbx::BakedProp> {
    baked.elements.iter().flat_map(|element| &element.props)
}

fn count_keys(baked: &ufbx::BakedAnim) -> usize {
    let mut count = properties(baked).map(|property| property.keys.len()).sum();
    for node in &baked.nodes {
        count += node.translation_keys.len() + node.rotation_keys.len() + node.scale_keys.len();
    }
    count
}

fn is_moving(baked: &ufbx::BakedAnim) -> bool {
    let is_still = |node: &ufbx::BakedNode| {
        node.constant_translation && node.constant_rotation && node.constant_scale
    };
    !baked.nodes.iter().all(is_still) || properties(baked).any(|property| !property.constant_value)
}

fn properties_of(baked: &ufbx::BakedAnim, element_id: u32) -> &[ufbx::BakedProp] {
    // ufbx sorts the elements by their ids.
    let elements: &[ufbx::BakedElement] = &baked.elements;
    let index = elements.binary_search_by_key(&element_id, |element| element.element_id);
    index.map_or(&[], |index| &elements[index].props)
}

fn weight_curve(
    baked: &ufbx::BakedAnim,
    channel: &ufbx::BlendChannel,
    span: Span,
) -> Result<Option<Keys>> {
    let (element_id, name) = shapes::weight_property(channel);
    let weight = properties_of(baked, element_id)
        .iter()
        .find(|own| own.name == name);
    let factor = 1.0 / (PERCENT * shapes::full_weight(channel));
    weight
        .map(|weight| curve(&weight.keys, 0, factor, span))
        .transpose()
}

fn add_node(node: &ufbx::BakedNode, span: Span, clip: &mut Clip) -> Result<()> {
    let joint = node.typed_id as usize;
    for axis in 0..3 {
        for (freedom, keys) in [
            (Freedom::Translation(axis), &node.translation_keys),
            (Freedom::Scale(axis), &node.scale_keys),
        ] {
            if !keys.is_empty() {
                clip.freedoms.push(FreedomCurve {
                    joint,
                    freedom,
                    keys: curve(keys, axis, 1.0, span)?,
                });
            }
        }
    }
    let mut keys = Vec::new();
    for key in node.rotation_keys.iter() {
        let value = Vec4::from(quaternion(&key.value)?).as_dvec4();
        keys.push(RotationKey::new(key.time, value));
    }
    if !keys.is_empty() {
        let ease = Ease::Linear;
        let whole = RotationKeys { keys, ease };
        let times = span.times_among(whole.keys.iter().map(|key| key.time));
        let key_at = |time| RotationKey::new(time - span.start, whole.at(time).into());
        let keys = times.into_iter().map(key_at).collect();
        let keys = RotationKeys { keys, ease };
        clip.rotations.push(RotationCurve { joint, keys });
    }
    Ok(())
}

/// One axis of some keys, times `factor`.
fn curve(baked: &[ufbx::BakedVec3], axis: usize, factor: f64, span: Span) -> Result<Keys> {
    let mut keys = Vec::with_capacity(baked.len());
    for key in baked {
        let value = f64::from(vector(&key.value)?[axis]);
        keys.push(Key::new(key.time, factor * value));
    }
    let whole = Keys::new(keys, Ease::Linear);
    let times = span.times_among(baked.iter().map(|key| key.time));
    let key_at = |time| Key::new(time - span.start, whole.at(time));
    Ok(Keys::new(
        times.into_iter().map(key_at).collect(),
        Ease::Linear,
    ))
}
