//! The joints of every model in the scene, under one root.
//!
//! The head and the eyes are joints too, even on a model that has no skeleton, so that one
//! skinning path moves everything.

use glam::{Mat4, Quat, Vec3};
use itertools::chain;

use crate::facs::Side;
use crate::model::{self, Bone, Joint};

#[derive(Debug, Clone, PartialEq)]
pub struct Skeleton {
    /// Parents come before their children.
    pub joints: Vec<Joint>,
    pub bones: Vec<Bone>,
    /// The aims are sorted by joint.
    pub aims: Vec<Aim>,
    /// Joints that hang from the neck and must not turn with it, as a 3ds Max biped's clavicles do.
    pub shoulders: Vec<usize>,
}

/// A joint that the head or gaze channels rotate, on top of its own pose.
#[derive(Debug, Clone, PartialEq)]
pub struct Aim {
    pub joint: usize,
    pub part: AimedPart,
    /// Takes the joint's space at rest to pivot space, which has the scene's axes and its origin
    /// at the pivot.
    pub to_pivot: Mat4,
    /// How much of its part's turn the joint makes. It is 1, unless a neck shares the head's turn.
    pub fraction: f32,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum AimedPart {
    Head,
    /// A joint that makes a fraction of the head's turn.
    Neck,
    Eye(Side),
}

impl Default for Skeleton {
    fn default() -> Self {
        let bone_on = |joint| Bone::new(joint, Mat4::IDENTITY);
        Self {
            joints: vec![
                Joint::fixed("world", None),
                Joint::fixed("scene", Some(Self::STILL)),
            ],
            bones: vec![bone_on(Self::STILL), bone_on(Self::ROOT)],
            aims: Vec::new(),
            shoulders: Vec::new(),
        }
    }
}

impl Skeleton {
    /// The index of the joint, and of the bone, that never moves.
    pub const STILL: usize = 0;
    /// The index of the joint, and of the bone, that is the parent of every model. It acts as the
    /// head in a scene that has no joint for one. See also [`Self::insert_under_root`].
    pub const ROOT: usize = 1;

    /// The joint that carries every model: the root, or the head of a neck that was added.
    pub fn carrier(&self) -> usize {
        self.bones[Self::ROOT].joint
    }

    /// Puts joints straight after the root, and moves all that the root carried to the last of
    /// them. Every later joint's index grows by their number. Their own parents are final indices.
    pub fn insert_under_root(&mut self, inserted: Vec<Joint>) {
        let parents = self.joints.iter_mut().flat_map(|joint| &mut joint.parent);
        let of_bones = self.bones.iter_mut().map(|bone| &mut bone.joint);
        let of_aims = self.aims.iter_mut().map(|aim| &mut aim.joint);
        for joint in chain!(parents, of_bones, of_aims, &mut self.shoulders) {
            if *joint >= Self::ROOT {
                *joint += inserted.len();
            }
        }
        self.joints.splice(Self::ROOT + 1..Self::ROOT + 1, inserted);
    }

    /// Each joint's matrix in the scene, given each one's matrix in its parent.
    pub fn world_matrices(&self, local_matrices: &[Mat4]) -> Vec<Mat4> {
        let mut world: Vec<Mat4> = Vec::with_capacity(self.joints.len());
        for (joint, &local) in self.joints.iter().zip(local_matrices) {
            let parent = joint.parent.map_or(Mat4::IDENTITY, |parent| world[parent]);
            world.push(parent * local);
        }
        world
    }

    /// Each joint's matrix in the scene, at rest.
    pub fn rest_matrices(&self) -> Vec<Mat4> {
        model::rest_matrices(&self.joints)
    }

    /// For each bone, the matrix that takes its vertices from rest to their posed place.
    pub fn bone_matrices(&self, world_matrices: &[Mat4]) -> Vec<Mat4> {
        let matrix = |bone: &Bone| world_matrices[bone.joint] * bone.inverse_bind;
        self.bones.iter().map(matrix).collect()
    }

    /// Whether a joint is `ancestor` or one of its descendants.
    pub fn is_under(&self, joint: usize, ancestor: usize) -> bool {
        let parent_of = |&child: &usize| self.joints[child].parent;
        std::iter::successors(Some(joint), parent_of).any(|above| above == ancestor)
    }

    pub fn aim_of(&self, part: AimedPart) -> Option<&Aim> {
        self.aims.iter().find(|aim| aim.part == part)
    }

    /// Whether the head or gaze channels change a joint's matrix in its parent.
    pub fn is_aimed(&self, joint: usize) -> bool {
        self.aims.iter().any(|aim| aim.joint == joint) || self.shoulders.contains(&joint)
    }

    /// Makes `joint` rotate as `part` about `pivot`, a point of the scene at rest.
    /// A joint that is scaled to nothing cannot rotate, and is left as it is.
    pub fn set_aim(&mut self, joint: usize, part: AimedPart, pivot: Vec3) {
        self.set_partial_aim(joint, part, pivot, 1.0);
    }

    /// As [`Self::set_aim`], for a joint that makes only a fraction of the turn.
    pub fn set_partial_aim(&mut self, joint: usize, part: AimedPart, pivot: Vec3, fraction: f32) {
        let to_pivot = Mat4::from_translation(-pivot) * self.rest_matrices()[joint];
        if !to_pivot.inverse().is_finite() {
            return;
        }
        self.aims.retain(|aim| aim.joint != joint);
        self.aims.push(Aim {
            joint,
            part,
            to_pivot,
            fraction,
        });
        self.aims.sort_by_key(|aim| aim.joint);
    }

    /// Adds a bone on a new joint, and returns the bone's index.
    /// It moves just as `parent_bone` does until that joint is rotated.
    pub fn add_child_bone(&mut self, parent_bone: u32, name: String) -> u32 {
        let parent = self.bones[parent_bone as usize];
        self.joints.push(Joint::fixed(name, Some(parent.joint)));
        let joint = self.joints.len() - 1;
        self.bones.push(Bone { joint, ..parent });
        self.bones.len() as u32 - 1
    }
}

impl Aim {
    /// Takes pivot space to the scene, wherever the posed joint has carried the pivot.
    pub fn pivot_to_world(&self, world_matrices: &[Mat4]) -> Mat4 {
        world_matrices[self.joint] * self.to_pivot.inverse()
    }

    /// A rotation in pivot space, as a matrix to multiply the joint's local matrix by on the right.
    /// It is about a point that lies `shift` from the pivot.
    pub fn in_joint_space(&self, rotation: Quat, shift: Vec3) -> Mat4 {
        // Rounding would otherwise move a face that is at rest.
        if rotation == Quat::IDENTITY {
            return Mat4::IDENTITY;
        }
        let to_pivot = Mat4::from_translation(-shift) * self.to_pivot;
        to_pivot.inverse() * Mat4::from_quat(rotation) * to_pivot
    }
}
