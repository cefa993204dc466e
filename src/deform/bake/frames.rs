//! Collects the poses of an export, as each joint's transform and each target's weight in each frame.

use glam::Mat4;
use itertools::Itertools;

use crate::error::{Error, Result};
use crate::limits;
use crate::model::Transform;
use crate::motion::Pose;
use crate::scene::{ChannelId, ChannelKind, Person, Scene};

const NUMBERS_IN_A_MATRIX: usize = 16;

pub struct Frames<'a> {
    pub scene: &'a Scene,
    /// In seconds from the first frame.
    pub times: Vec<f32>,
    /// For each joint, its transform in its parent.
    pub joints: Vec<Vec<Transform>>,
    /// The same as matrices, only for the joints that the head or the gaze turns. Such a turn is
    /// a shear to a parent that is scaled unevenly.
    pub aimed_matrices: Vec<Vec<Mat4>>,
    /// For each channel. Only those of targets, and of their halves, have any.
    pub weights: Vec<Vec<f32>>,
    pub person: Person,
    weight_channels: Vec<ChannelId>,
}

impl<'a> Frames<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        let is_a_weight = |kind: &_| matches!(kind, ChannelKind::Target | ChannelKind::Half { .. });
        let kinds = scene.channels.all().iter().map(|channel| &channel.kind);
        Self {
            scene,
            times: Vec::new(),
            joints: vec![Vec::new(); scene.rig.skeleton.joints.len()],
            aimed_matrices: vec![Vec::new(); scene.rig.skeleton.joints.len()],
            weights: vec![Vec::new(); kinds.len()],
            person: Person::default(),
            weight_channels: kinds.positions(is_a_weight).collect(),
        }
    }

    /// `time` is in seconds from the first frame.
    pub fn add(&mut self, time: f64, pose: &Pose) -> Result<()> {
        if self.times.is_empty() {
            self.person = pose.person.clone();
        } else if pose.person != self.person {
            let error = Error::new("the identity changes over time, and a model is of one person");
            return Err(error.help("choose one, as in --set identity=3"));
        }
        let numbers_in_a_frame =
            NUMBERS_IN_A_MATRIX * self.joints.len() + self.weight_channels.len();
        limits::ELEMENTS
            .check(self.times.len() * numbers_in_a_frame)
            .map_err(|error| error.help("lower --to or --fps"))?;

        self.times.push(time as f32);
        for (joint, frames) in self.joints.iter_mut().enumerate() {
            let (own, matrix) = (
                pose.transform(self.scene, joint),
                pose.local_matrices[joint],
            );
            let is_aimed = self.scene.rig.skeleton.is_aimed(joint);
            if is_aimed {
                self.aimed_matrices[joint].push(matrix);
            }
            // A matrix does not say which axis is mirrored, or the rotation at zero scale.
            let is_turned = is_aimed && matrix != own.matrix();
            frames.push(if is_turned {
                Transform::from_matrix(matrix)
            } else {
                own
            });
        }
        for &channel in &self.weight_channels {
            self.weights[channel].push(pose.values[channel]);
        }
        Ok(())
    }

    pub fn is_driven(&self, channel: ChannelId) -> bool {
        self.weights[channel].iter().any(|&weight| weight != 0.0)
    }

    pub fn is_moving(&self, joint: usize) -> bool {
        let rest = self.scene.rig.skeleton.joints[joint].rest;
        self.joints[joint].iter().any(|&frame| frame != rest)
    }
}
