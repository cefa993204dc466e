//! Collects the frames of an export, and then builds the model that they animate.

use std::collections::HashMap;

use super::images::Images;
use super::meshes;
use super::pivots::Pivots;
use super::texture_tint::TextureTint;
use crate::error::{Error, Result};
use crate::formats::model::gltf::Baked;
use crate::limits;
use crate::model::{Model, Transform};
use crate::motion::Pose;
use crate::scene::{ChannelId, ChannelKind, Person, Scene};

const NUMBERS_IN_A_MATRIX: usize = 16;

pub struct Baker<'a> {
    /// The frames so far.
    pub animation: Baked,
    scene: &'a Scene,
    pivots: Pivots<'a>,
    /// Whom the first frame shows.
    person: Person,
    /// The channels of targets, and of their halves.
    weight_channels: Vec<ChannelId>,
}

impl<'a> Baker<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        let mut weight_channels = Vec::new();
        for (id, channel) in scene.channels.all().iter().enumerate() {
            if matches!(channel.kind, ChannelKind::Target | ChannelKind::Half { .. }) {
                weight_channels.push(id);
            }
        }
        let skeleton = &scene.rig.skeleton;
        Self {
            animation: Baked {
                times: Vec::new(),
                joints: vec![Vec::new(); skeleton.joints.len()],
                weights: HashMap::new(),
            },
            scene,
            pivots: Pivots::new(skeleton),
            person: Person::default(),
            weight_channels,
        }
    }

    /// `time` is in seconds from the first frame.
    pub fn add_frame(&mut self, time: f64, pose: &Pose) -> Result<()> {
        if self.animation.times.is_empty() {
            self.person = pose.person.clone();
        } else if pose.person != self.person {
            let error = Error::new("the identity changes over time, and a model is of one person");
            return Err(error.help("choose one, as in --set identity=3"));
        }
        let Baked {
            times,
            joints,
            weights,
        } = &mut self.animation;
        let numbers_in_a_frame = NUMBERS_IN_A_MATRIX * joints.len() + self.weight_channels.len();
        limits::ELEMENTS
            .check(times.len() * numbers_in_a_frame)
            .map_err(|error| error.help("lower --to or --fps"))?;

        times.push(time as f32);
        let aims = &self.scene.rig.skeleton.aims;
        for (joint, frames) in joints.iter_mut().enumerate() {
            let matrix = self.pivots.local_matrix(joint, pose.local_matrices[joint]);
            let is_aimed = aims.iter().any(|aim| aim.joint == joint);
            // A matrix does not say which axis is mirrored, or how a joint of no size is turned.
            frames.push(if is_aimed {
                Transform::from_matrix(matrix)
            } else {
                Transform {
                    translation: matrix.w_axis.truncate(),
                    ..pose.transform(self.scene, joint)
                }
            });
        }
        for &channel in &self.weight_channels {
            let name = self.scene.channels[channel].name.clone();
            weights.entry(name).or_default().push(pose.values[channel]);
        }
        Ok(())
    }

    /// This comes after the frames, because they decide which halves of targets are needed.
    pub fn model(&self) -> Result<Model> {
        let mut images = Images::default();
        let mut model = Model {
            joints: self.pivots.joints(),
            bones: self.pivots.bones(),
            ..Model::default()
        };
        let mut texture_tint = TextureTint::new(self.scene, &self.person);
        for (index, mesh) in self.scene.rig.meshes.iter().enumerate() {
            let materials = texture_tint.materials_of(mesh);
            let mesh = meshes::convert(
                self.scene,
                index,
                &self.person,
                &materials,
                &self.animation,
                &mut images,
            );
            // A mesh whose materials are all hidden has nothing left.
            if !mesh.materials.is_empty() {
                model.meshes.push(mesh);
            }
        }
        model.images = images.encode(&self.scene.rig, &self.person)?;
        Ok(model)
    }
}
