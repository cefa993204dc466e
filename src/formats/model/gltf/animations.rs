//! A glTF animation as curves: step, linear or cubic spline.

use glam::Vec4;
use gltf::json::animation::{Animation, Channel, Interpolation, Property};

use super::read::Reader;
use super::{item, valid, within};
use crate::curve::{Ease, Key, Keys, RotationKey, RotationKeys, Tangent};
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Clip, Freedom, FreedomCurve, RotationCurve, WeightCurve};

pub fn read(reader: &mut Reader, animation: &Animation, index: usize) -> Result<Clip> {
    let mut clip = Clip {
        name: animation.name.clone().unwrap_or_else(|| index.to_string()),
        ..Clip::default()
    };
    for (index, channel) in animation.channels.iter().enumerate() {
        add(reader, animation, channel, &mut clip).map_err(within("channels", index))?;
    }
    Ok(clip)
}

fn add(
    reader: &mut Reader,
    animation: &Animation,
    channel: &Channel,
    clip: &mut Clip,
) -> Result<()> {
    let (file, node) = (reader.file, channel.target.node.value());
    item(&file.json.nodes, "nodes", node)?;
    // A node of another scene, or a property that an extension defines.
    let (Some(&joint), Ok(property)) = (
        reader.joint_of.get(&node),
        valid(&channel.target.path, "path"),
    ) else {
        return Ok(());
    };
    let shapes = reader
        .mesh_of
        .get(&node)
        .map_or(&[][..], |&mesh| &reader.model.meshes[mesh].shapes);
    let sampler = item(&animation.samplers, "samplers", channel.sampler.value())?;
    let (width, values) = match property {
        Property::MorphTargetWeights if shapes.is_empty() => return Ok(()),
        Property::MorphTargetWeights => (
            shapes.len(),
            file.floats::<1>(sampler.output)?.into_flattened(),
        ),
        Property::Rotation => (4, file.floats::<4>(sampler.output)?.into_flattened()),
        Property::Translation | Property::Scale => {
            (3, file.floats::<3>(sampler.output)?.into_flattened())
        }
    };
    reader.elements = limits::ELEMENTS.check(reader.elements + 2 * values.len())?;
    let ease = match valid(&sampler.interpolation, "interpolation")? {
        Interpolation::Linear => Ease::Linear,
        Interpolation::Step => Ease::Step,
        Interpolation::CubicSpline => Ease::Spline,
    };
    let times = file.floats::<1>(sampler.input)?.into_flattened();
    // A spline's key is its incoming slope, its value and its outgoing slope.
    let parts = if ease == Ease::Spline { 3 } else { 1 };
    if times.is_empty() || !times.is_sorted() || values.len() != times.len() * parts * width {
        let (keys, numbers) = (times.len(), values.len());
        return Err(Error::new(format!(
            "its sampler needs times in order, and {} numbers for each: it has {keys} and {numbers}",
            parts * width
        )));
    }
    clip.duration = times
        .iter()
        .fold(clip.duration, |length, &time| length.max(time.into()));
    let keys = times
        .iter()
        .zip(values.chunks(parts * width))
        .map(|(&time, key)| {
            (
                f64::from(time),
                [0, parts / 2, parts - 1].map(|part| &key[part * width..][..width]),
            )
        });
    let curve = |part: usize| {
        let points = keys
            .clone()
            .map(|(time, [_, value, _])| Key {
                time,
                value: value[part].into(),
            })
            .collect();
        let slopes = keys.clone().map(|(_, [incoming, _, outgoing])| {
            [incoming, outgoing].map(|slope| Tangent::Slope(slope[part].into()))
        });
        if ease == Ease::Spline {
            Keys::spline(points, slopes.collect())
        } else {
            Keys::new(points, ease)
        }
    };
    match property {
        Property::MorphTargetWeights => {
            clip.weights
                .extend(shapes.iter().enumerate().map(|(part, shape)| WeightCurve {
                    shape_name: shape.name.clone(),
                    keys: curve(part),
                }))
        }
        Property::Translation => clip.freedoms.extend((0..3).map(|axis| FreedomCurve {
            joint,
            freedom: Freedom::Translation(axis),
            keys: curve(axis),
        })),
        Property::Scale => clip.freedoms.extend((0..3).map(|axis| FreedomCurve {
            joint,
            freedom: Freedom::Scale(axis),
            keys: curve(axis),
        })),
        Property::Rotation => {
            let keys = keys.clone().map(|(time, parts)| {
                let [incoming, value, outgoing] =
                    parts.map(|part| Vec4::from_slice(part).as_dvec4());
                RotationKey {
                    time,
                    value,
                    slopes: [incoming, outgoing],
                }
            });
            clip.rotations.push(RotationCurve {
                joint,
                keys: RotationKeys {
                    keys: keys.collect(),
                    ease,
                },
            });
        }
    }
    Ok(())
}
