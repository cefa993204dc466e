//! Turns an FBX animation stack into a clip. ufbx bakes its layers, pivots and curves to keys.

use glam::Vec4;

use super::numbers::{checked, quaternion, vector};
use super::shapes::BlendChannel;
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

/// Gives `None` for a stack in which nothing moves, which exporters add to a model at rest.
/// `key_count` is the running total of the keys in the file's stacks.
pub fn clip(
    scene: &ufbx::Scene,
    stack: &ufbx::AnimStack,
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
    checked([baked.key_time_min, baked.key_time_max, stack.time_end])?;
    *key_count = limits::KEYS.check(*key_count + count_keys(&baked))?;
    if !is_moving(&baked) {
        return Ok(None);
    }

    let mut clip = Clip {
        name: stack.element.name.to_string(),
        duration: baked.key_time_max.max(stack.time_end).max(0.0),
        ..Clip::default()
    };
    for node in baked.nodes.iter() {
        add_node(node, &mut clip)?;
    }
    for channel in channels {
        if let Some(weight) = baked_weight(&baked, channel) {
            let (mesh, shape) = (channel.mesh, channel.shape);
            let keys = curve(&weight.keys, 0, 1.0 / (PERCENT * channel.full_weight))?;
            clip.weights.push(WeightCurve { mesh, shape, keys });
        }
    }
    Ok(Some(clip))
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

fn baked_weight<'a>(
    baked: &'a ufbx::BakedAnim,
    channel: &BlendChannel,
) -> Option<&'a ufbx::BakedProp> {
    let (element_id, name) = channel.weight_property;
    // ufbx sorts the elements by their ids.
    let elements: &[ufbx::BakedElement] = &baked.elements;
    let index = elements.binary_search_by_key(&element_id, |element| element.element_id);
    let mut properties = elements[index.ok()?].props.iter();
    properties.find(|property| property.name == name)
}

fn add_node(node: &ufbx::BakedNode, clip: &mut Clip) -> Result<()> {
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
                    keys: curve(keys, axis, 1.0)?,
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
        let keys = RotationKeys { keys, ease };
        clip.rotations.push(RotationCurve { joint, keys });
    }
    Ok(())
}

/// One axis of some keys, times `factor`.
fn curve(baked: &[ufbx::BakedVec3], axis: usize, factor: f64) -> Result<Keys> {
    let mut keys = Vec::with_capacity(baked.len());
    for key in baked {
        let value = f64::from(vector(&key.value)?[axis]);
        keys.push(Key::new(key.time, factor * value));
    }
    Ok(Keys::new(keys, Ease::Linear))
}
