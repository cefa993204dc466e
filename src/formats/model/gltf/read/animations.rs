//! Reads a glTF animation as a clip: curves for the weights of shapes, and for joints.

use std::ops::Range;

use glam::Vec4;
use gltf::json::Root;
use gltf::json::animation::{Animation, Channel, Interpolation, Property, Sampler};

use super::lenient::PointedAt;
use super::lookup::{error_in, look_up, parse_extras, valid};
use super::reader::Reader;
use crate::curve::{Ease, InOut, Key, Keys, RotationKey, RotationKeys, Tangent};
use crate::error::{Error, Result};
use crate::formats::model::gltf::conventions::{AnimationExtras, MeshExtras};
use crate::model::{Clip, Freedom, FreedomCurve, RotationCurve, WeightCurve};

pub fn add_clip(reader: &mut Reader, index: usize) -> Result<()> {
    let animation = &reader.file.json.animations[index];
    let mut clip = Clip {
        name: animation.name.clone().unwrap_or_else(|| index.to_string()),
        plays_alone: parse_extras::<AnimationExtras>(&animation.extras).plays_alone,
        ..Clip::default()
    };
    for (index, channel) in animation.channels.iter().enumerate() {
        add_channel(reader, animation, channel, &mut clip).map_err(error_in("channels", index))?;
    }
    reader.model.clips.push(clip);
    Ok(())
}

fn add_channel(
    reader: &mut Reader,
    animation: &Animation,
    channel: &Channel,
    clip: &mut Clip,
) -> Result<()> {
    let node = channel.target.node.value();
    look_up(&reader.file.json.nodes, "nodes", node)?;
    let Some(joint) = reader.scene_nodes.get_index_of(&node) else {
        // The node is in another scene.
        return Ok(());
    };
    let Ok(property) = valid(&channel.target.path, "path") else {
        // An extension defines the property.
        return Ok(());
    };
    let sampler = look_up(&animation.samplers, "samplers", channel.sampler.value())?;
    let meshes = reader.meshes_of(node);
    let own_mesh = reader.model.meshes[meshes.clone()].first();
    let bare_names = match own_mesh {
        None if property == Property::MorphTargetWeights => target_names(&reader.file.json, node),
        _ => Vec::new(),
    };
    let shape_count = own_mesh.map_or(bare_names.len(), |mesh| mesh.shapes.len());
    let shapes = animated_shapes(shape_count, channel);
    if property == Property::MorphTargetWeights && shapes.is_empty() {
        if own_mesh.is_none() {
            let warning = Error::new(format!(
                "the weights of nodes[{node}] have no mesh and no names, and do not play"
            ));
            clip.warnings
                .push(warning.help("list their names as `targetNames` in the node's `extras`"));
        }
        return Ok(());
    }

    let samples = Samples::read(reader, sampler, property, shapes.len())?;
    clip.duration = clip.duration.max(samples.time(samples.times.len() - 1));
    match property {
        Property::MorphTargetWeights => {
            reader.count_elements(meshes.len() * samples.numbers.len())?;
            for (component, name) in bare_names
                .into_iter()
                .skip(shapes.start)
                .take(shapes.len())
                .enumerate()
            {
                clip.named_weights.insert(name, samples.curve(component));
            }
            for mesh in meshes {
                for (component, shape) in shapes.clone().enumerate() {
                    let keys = samples.curve(component);
                    clip.weights.push(WeightCurve { mesh, shape, keys });
                }
            }
        }
        Property::Translation | Property::Scale => {
            for axis in 0..3 {
                let freedom = match property {
                    Property::Scale => Freedom::Scale(axis),
                    _ => Freedom::Translation(axis),
                };
                clip.freedoms.push(FreedomCurve {
                    joint,
                    freedom,
                    keys: samples.curve(axis),
                });
            }
        }
        Property::Rotation => clip.rotations.push(RotationCurve {
            joint,
            keys: samples.rotations(),
        }),
    }
    Ok(())
}

/// The names of the weights of a node that draws nothing, as in a file with only an animation.
fn target_names(json: &Root, node: usize) -> Vec<String> {
    let node = &json.nodes[node];
    let mesh = node.mesh.and_then(|mesh| json.get(mesh));
    let places = mesh
        .map(|mesh| &mesh.extras)
        .into_iter()
        .chain([&node.extras]);
    let mut lists = places.map(|extras| parse_extras::<MeshExtras>(extras).target_names);
    lists.find(|names| !names.is_empty()).unwrap_or_default()
}

/// All of a node's `count` shapes, or the one that `KHR_animation_pointer` names.
fn animated_shapes(count: usize, channel: &Channel) -> Range<usize> {
    match parse_extras::<PointedAt>(&channel.target.extras).shape {
        Some(shape) => shape..count.min(shape.saturating_add(1)),
        None => 0..count,
    }
}

/// A sampler's data. There is at least one key.
struct Samples {
    times: Vec<f32>,
    /// The numbers of each key in turn. A spline's key is an incoming slope, a value and an
    /// outgoing slope, and any other key is only a value. Each of those is `width` numbers.
    numbers: Vec<f32>,
    width: usize,
    ease: Ease,
}

impl Samples {
    fn read(
        reader: &mut Reader,
        sampler: &Sampler,
        property: Property,
        shape_count: usize,
    ) -> Result<Self> {
        let (file, output) = (reader.file, sampler.output);
        let (width, numbers) = match property {
            Property::MorphTargetWeights => {
                (shape_count, file.floats::<1>(output)?.into_flattened())
            }
            Property::Rotation => (4, file.floats::<4>(output)?.into_flattened()),
            _ => (3, file.floats::<3>(output)?.into_flattened()),
        };
        // Each number becomes a key with a time of its own.
        reader.count_elements(2 * numbers.len())?;
        let ease = match valid(&sampler.interpolation, "interpolation")? {
            Interpolation::Linear => Ease::Linear,
            Interpolation::Step => Ease::Step,
            Interpolation::CubicSpline => Ease::Spline,
        };
        let times = file.floats::<1>(sampler.input)?.into_flattened();

        let per_key = width * if ease == Ease::Spline { 3 } else { 1 };
        if times.is_empty() || !times.is_sorted() || numbers.len() != times.len() * per_key {
            let (time_count, number_count) = (times.len(), numbers.len());
            return Err(Error::new(format!(
                "its sampler needs times in order, and {per_key} numbers for each: \
                 it has {time_count} and {number_count}"
            )));
        }
        Ok(Self {
            times,
            numbers,
            width,
            ease,
        })
    }

    fn time(&self, key: usize) -> f64 {
        self.times[key].into()
    }

    fn value(&self, key: usize) -> &[f32] {
        if self.ease == Ease::Spline {
            self.vector(3 * key + 1)
        } else {
            self.vector(key)
        }
    }

    /// Only a spline's keys have slopes.
    fn slopes(&self, key: usize) -> InOut<&[f32]> {
        InOut {
            incoming: self.vector(3 * key),
            outgoing: self.vector(3 * key + 2),
        }
    }

    fn vector(&self, index: usize) -> &[f32] {
        &self.numbers[index * self.width..][..self.width]
    }

    /// The curve of one of the `width` numbers.
    fn curve(&self, component: usize) -> Keys {
        let key = |key| Key::new(self.time(key), self.value(key)[component].into());
        let keys = (0..self.times.len()).map(key).collect();
        if self.ease != Ease::Spline {
            return Keys::new(keys, self.ease);
        }
        let tangent = |slope: &[f32]| Tangent::Slope(slope[component].into());
        let tangents = (0..self.times.len()).map(|key| self.slopes(key).map(tangent));
        Keys::spline(keys, tangents.collect())
    }

    fn rotations(&self) -> RotationKeys {
        let quaternion = |numbers: &[f32]| Vec4::from_slice(numbers).as_dvec4();
        let mut keys = Vec::with_capacity(self.times.len());
        for key in 0..self.times.len() {
            let mut rotation = RotationKey::new(self.time(key), quaternion(self.value(key)));
            if self.ease == Ease::Spline {
                rotation.slopes = self.slopes(key).map(quaternion);
            }
            keys.push(rotation);
        }
        RotationKeys {
            keys,
            ease: self.ease,
        }
    }
}
