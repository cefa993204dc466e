//! Reads a glTF animation as a clip: curves for the weights of shapes, and for joints.

use std::ops::Range;

use glam::Vec4;
use gltf::json::animation::{Animation, Channel, Interpolation, Property, Sampler};

use super::checks::{error_in, look_up, valid};
use super::lenient::PointedAt;
use super::reader::Reader;
use crate::curve::{Ease, InOut, Key, Keys, RotationKey, RotationKeys, Tangent};
use crate::error::{Error, Result};
use crate::model::{Clip, Freedom, FreedomCurve, RotationCurve, WeightCurve};

pub fn add_clip(reader: &mut Reader, index: usize) -> Result<()> {
    let animation = &reader.file.json.animations[index];
    let mut clip = Clip {
        name: animation.name.clone().unwrap_or_else(|| index.to_string()),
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
    let Some(&joint) = reader.joint_of_node.get(&node) else {
        // The node is in another scene.
        return Ok(());
    };
    let Ok(property) = valid(&channel.target.path, "path") else {
        // An extension defines the property.
        return Ok(());
    };
    let sampler = look_up(&animation.samplers, "samplers", channel.sampler.value())?;
    let meshes = reader
        .meshes_of_node
        .get(&node)
        .cloned()
        .unwrap_or_default();
    let shapes = animated_shapes(reader, channel, &meshes);
    if property == Property::MorphTargetWeights && shapes.is_empty() {
        return Ok(());
    }

    let samples = Samples::read(reader, sampler, property, shapes.len())?;
    clip.duration = clip.duration.max(samples.time(samples.times.len() - 1));
    match property {
        Property::MorphTargetWeights => {
            reader.count_elements(meshes.len() * samples.numbers.len())?;
            for mesh in meshes {
                for (component, shape) in shapes.clone().enumerate() {
                    clip.weights.push(WeightCurve {
                        mesh,
                        shape,
                        keys: samples.curve(component),
                    });
                }
            }
        }
        Property::Translation | Property::Scale => {
            for axis in 0..3 {
                let freedom = if property == Property::Scale {
                    Freedom::Scale(axis)
                } else {
                    Freedom::Translation(axis)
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

/// All of a node's shapes, or the one that a pointer names. `meshes` are the node's.
fn animated_shapes(reader: &Reader, channel: &Channel, meshes: &[usize]) -> Range<usize> {
    let count = meshes
        .first()
        .map_or(0, |&mesh| reader.model.meshes[mesh].shapes.len());
    let extras = channel.target.extras.as_ref();
    let pointed_at = extras.and_then(|extras| serde_json::from_str::<PointedAt>(extras.get()).ok());
    match pointed_at.unwrap_or_default().shape {
        Some(shape) => shape..count.min(shape.saturating_add(1)),
        None => 0..count,
    }
}

/// A sampler's data. There is at least one key.
struct Samples {
    times: Vec<f32>,
    /// Key after key. A spline's key is its incoming slope, its value and its outgoing slope, and
    /// any other key is only a value. Each of those is `width` numbers.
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
        let file = reader.file;
        let (width, numbers) = match property {
            Property::MorphTargetWeights => (
                shape_count,
                file.floats::<1>(sampler.output)?.into_flattened(),
            ),
            Property::Translation | Property::Scale => {
                (3, file.floats::<3>(sampler.output)?.into_flattened())
            }
            Property::Rotation => (4, file.floats::<4>(sampler.output)?.into_flattened()),
        };
        // Each number becomes a key with a time of its own.
        reader.count_elements(2 * numbers.len())?;
        let ease = match valid(&sampler.interpolation, "interpolation")? {
            Interpolation::Linear => Ease::Linear,
            Interpolation::Step => Ease::Step,
            Interpolation::CubicSpline => Ease::Spline,
        };
        let times = file.floats::<1>(sampler.input)?.into_flattened();

        let numbers_per_key = if ease == Ease::Spline {
            3 * width
        } else {
            width
        };
        if times.is_empty() || !times.is_sorted() || numbers.len() != times.len() * numbers_per_key
        {
            return Err(Error::new(format!(
                "its sampler needs times in order, and {numbers_per_key} numbers for each: \
                 it has {} and {}",
                times.len(),
                numbers.len()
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

    /// Only a spline has them.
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
        let mut keys = Vec::with_capacity(self.times.len());
        for key in 0..self.times.len() {
            keys.push(Key {
                time: self.time(key),
                value: self.value(key)[component].into(),
            });
        }
        if self.ease != Ease::Spline {
            return Keys::new(keys, self.ease);
        }
        let tangents = (0..keys.len())
            .map(|key| {
                self.slopes(key)
                    .map(|slope| Tangent::Slope(slope[component].into()))
            })
            .collect();
        Keys::spline(keys, tangents)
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
