//! The joints of every model in the scene, under one root. The head and the eyes are joints too.

use glam::{Mat4, Quat, Vec3};

use crate::facs::Side;
use crate::formats::model::{Bone, Joint};

#[derive(Debug, Clone, PartialEq)]
pub struct Skeleton {
    /// Parents come before their children.
    pub joints: Vec<Joint>,
    pub bones: Vec<Bone>,
    /// In order of joint.
    pub aims: Vec<Aim>,
}

/// A joint that the head or gaze channels turn, on top of its own pose.
#[derive(Debug, Clone, PartialEq)]
pub struct Aim {
    pub joint: usize,
    pub part: Aimed,
    /// From the joint's space to the scene's axes at the pivot, at rest.
    pub to_pivot: Mat4,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Aimed {
    Head,
    Eye(Side),
}

impl Default for Skeleton {
    fn default() -> Self {
        let joints = vec![
            Joint::fixed("world", None),
            Joint::fixed("scene", Some(Self::STILL)),
        ];
        let bones = [Self::STILL, Self::ROOT]
            .map(|joint| Bone {
                joint,
                inverse_bind: Mat4::IDENTITY,
            })
            .to_vec();
        Self {
            joints,
            bones,
            aims: Vec::new(),
        }
    }
}

impl Skeleton {
    /// The joint, and the bone, that never moves.
    pub const STILL: usize = 0;
    /// The joint, and the bone, that models hang from. It is the head in a scene that has no joint for one.
    pub const ROOT: usize = 1;

    /// Each joint's matrix in the scene, given each one's matrix in its parent.
    pub fn compose(&self, mut local: impl FnMut(usize, &Joint) -> Mat4) -> Vec<Mat4> {
        let mut world: Vec<Mat4> = Vec::with_capacity(self.joints.len());
        for (index, joint) in self.joints.iter().enumerate() {
            world.push(
                joint.parent.map_or(Mat4::IDENTITY, |parent| world[parent]) * local(index, joint),
            );
        }
        world
    }

    pub fn rest(&self) -> Vec<Mat4> {
        self.compose(|_, joint| Joint::matrix(&joint.rest))
    }

    /// Whether a joint is `ancestor` or hangs from it.
    pub fn is_under(&self, joint: usize, ancestor: usize) -> bool {
        std::iter::successors(Some(joint), |&joint| self.joints[joint].parent)
            .any(|joint| joint == ancestor)
    }

    pub fn bone_matrices(&self, joints: &[Mat4]) -> Vec<Mat4> {
        self.bones
            .iter()
            .map(|bone| joints[bone.joint] * bone.inverse_bind)
            .collect()
    }

    /// Makes `joint` turn about `pivot`, a point of the scene at rest. A joint that is scaled to nothing cannot.
    pub fn aim(&mut self, joint: usize, part: Aimed, pivot: Vec3) {
        let to_pivot = Mat4::from_translation(-pivot) * self.rest()[joint];
        if to_pivot.inverse().is_finite() {
            self.aims.retain(|aim| aim.joint != joint);
            self.aims.push(Aim {
                joint,
                part,
                to_pivot,
            });
            self.aims.sort_by_key(|aim| aim.joint);
        }
    }

    /// A new bone that moves as `parent` does, until its own joint turns.
    pub fn branch(&mut self, parent: u32, name: String) -> u32 {
        let parent = self.bones[parent as usize];
        self.joints.push(Joint::fixed(name, Some(parent.joint)));
        self.bones.push(Bone {
            joint: self.joints.len() - 1,
            ..parent
        });
        self.bones.len() as u32 - 1
    }
}

impl Aim {
    /// From the scene's axes at the pivot to where the joint now carries them.
    pub fn axes(&self, joints: &[Mat4]) -> Mat4 {
        joints[self.joint] * self.to_pivot.inverse()
    }

    /// What to multiply the joint's local matrix by, on the right, for a turn about the scene's axes.
    pub fn turn(&self, rotation: Quat) -> Mat4 {
        if rotation == Quat::IDENTITY {
            return Mat4::IDENTITY;
        }
        self.to_pivot.inverse() * Mat4::from_quat(rotation) * self.to_pivot
    }
}
