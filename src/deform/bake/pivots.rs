//! Moves the joints that were added for the neck, head and eyes to the points that they turn about.
//!
//! In the scene those joints lie at the origin, and the pivot is part of their rotation. An
//! animator expects to find each one at its pivot. Its bones and its children are moved back by as
//! much, so no vertex goes anywhere else.

use glam::Mat4;

use crate::model::{Bone, Joint};
use crate::rig::{AimedPart, Skeleton};

pub struct Pivots<'a> {
    skeleton: &'a Skeleton,
    /// For each joint, the move from its old origin to its new one.
    shifts: Vec<Mat4>,
}

impl<'a> Pivots<'a> {
    pub fn new(skeleton: &'a Skeleton) -> Self {
        let mut shifts = vec![Mat4::IDENTITY; skeleton.joints.len()];
        for aim in &skeleton.aims {
            // A model's own joints have channels, and stay where the model has them.
            if skeleton.joints[aim.joint].freedom_count == 0 {
                let pivot = aim.to_pivot.inverse().w_axis.truncate();
                shifts[aim.joint] = Mat4::from_translation(pivot);
            }
        }
        Self { skeleton, shifts }
    }

    /// A joint's matrix in its parent, now that either may have been moved.
    pub fn local_matrix(&self, joint: usize, old_local_matrix: Mat4) -> Mat4 {
        let parent = self.skeleton.joints[joint].parent;
        let undo_parent = parent.map_or(Mat4::IDENTITY, |parent| self.shifts[parent].inverse());
        undo_parent * old_local_matrix * self.shifts[joint]
    }

    pub fn joints(&self) -> Vec<Joint> {
        let mut joints = self.skeleton.joints.clone();
        for (index, joint) in joints.iter_mut().enumerate() {
            let matrix = self.local_matrix(index, joint.rest.matrix());
            joint.rest.translation = matrix.w_axis.truncate();
        }
        let head = self.skeleton.aim_of(AimedPart::Head);
        if head.is_some_and(|head| head.joint == Skeleton::ROOT) {
            joints[Skeleton::ROOT].name = "head".into();
        }
        joints
    }

    pub fn bones(&self) -> Vec<Bone> {
        let mut bones = self.skeleton.bones.clone();
        for bone in &mut bones {
            bone.inverse_bind = self.shifts[bone.joint].inverse() * bone.inverse_bind;
        }
        bones
    }
}
