//! Collects the frames of an export, and then builds the model that they animate.

use std::collections::HashMap;

use itertools::Itertools;

use super::meshes::MeshConverter;
use super::pivots::Pivots;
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
    /// The person that the first frame shows.
    person: Person,
    /// The first frame's values, which decide what expressions do to the materials.
    first_values: Vec<f32>,
    /// The channels of targets, and of their halves.
    weight_channels: Vec<ChannelId>,
}

impl<'a> Baker<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        let is_a_weight = |kind: &_| matches!(kind, ChannelKind::Target | ChannelKind::Half { .. });
        let kinds = scene.channels.all().iter().map(|channel| &channel.kind);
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
            first_values: Vec::new(),
            weight_channels: kinds.positions(is_a_weight).collect(),
        }
    }

    /// `time` is in seconds from the first frame.
    pub fn add_frame(&mut self, time: f64, pose: &Pose) -> Result<()> {
        if self.animation.times.is_empty() {
            self.person = pose.person.clone();
            self.first_values = pose.values.clone();
        } else if pose.person != self.person {
            let error = Error::new("the identity changes over time, and a model is of one person");
            return Err(error.help("choose one, as in --set identity=3"));
        }
        let animation = &mut self.animation;
        let numbers_in_a_frame =
            NUMBERS_IN_A_MATRIX * animation.joints.len() + self.weight_channels.len();
        limits::ELEMENTS
            .check(animation.times.len() * numbers_in_a_frame)
            .map_err(|error| error.help("lower --to or --fps"))?;

        animation.times.push(time as f32);
        for (joint, frames) in animation.joints.iter_mut().enumerate() {
            let matrix = self.pivots.local_matrix(joint, pose.local_matrices[joint]);
            // A matrix does not say which axis is mirrored, or the rotation at zero scale.
            frames.push(if self.scene.rig.skeleton.is_aimed(joint) {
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
            let weights = animation.weights.entry(name).or_default();
            weights.push(pose.values[channel]);
        }
        Ok(())
    }

    /// Call this after adding the frames, because they decide which halves of targets are needed.
    pub fn model(&self) -> Result<Model> {
        let mut converter = MeshConverter::new(
            self.scene,
            &self.person,
            &self.first_values,
            &self.animation,
        );
        let meshes = (0..self.scene.rig.meshes.len()).map(|mesh| converter.convert(mesh));
        Ok(Model {
            // A mesh whose materials are all hidden has nothing left.
            meshes: meshes.filter(|mesh| !mesh.materials.is_empty()).collect(),
            images: converter.encode_images()?,
            joints: self.pivots.joints(),
            bones: self.pivots.bones(),
            warnings: Vec::from_iter(self.still_materials_warning()),
            ..Model::default()
        })
    }

    /// A warning if expressions change a material during the animation, which an export cannot hold.
    fn still_materials_warning(&self) -> Option<Error> {
        let rig = &self.scene.rig;
        let is_animated = |name: &&String| {
            let channel = rig
                .targets
                .get_index_of(*name)
                .map(|target| &self.scene.channels[target]);
            channel.is_some_and(|channel| !self.animation.weights[&channel.name].iter().all_equal())
        };
        let materials = rig.meshes.iter().flat_map(|mesh| &mesh.materials);
        let changes = materials.flat_map(|material| &material.changes);
        let names = changes
            .map(|change| &change.expression)
            .unique()
            .filter(is_animated);
        let names = names.map(|name| format!("`{name}`")).join(", ");
        let warning = Error::new(format!(
            "the materials are exported as they are in the first frame, and are not animated by {names}"
        ));
        (!names.is_empty()).then(|| warning.help("`player render` shows them"))
    }
}
