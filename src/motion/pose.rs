//! A pose: every channel's final value, and the matrices that follow from them.

use glam::{EulerRot, Mat4, Quat};

use crate::formats::model::Joint;
use crate::scene::{Aimed, Control, Deltas, Scene, Shared};

#[derive(Debug, Clone, PartialEq)]
pub struct Pose {
    /// By channel.
    pub values: Vec<f32>,
    /// Each joint's matrix in its parent, and in the scene.
    pub locals: Vec<Mat4>,
    pub joints: Vec<Mat4>,
    /// From each bone's vertices at rest to where they are now.
    pub bones: Vec<Mat4>,
    /// A target that is still being sculpted, at weight 1, and the mesh that it is on.
    pub draft: Option<(usize, Shared<Deltas>)>,
}

impl Pose {
    pub fn new(scene: &Scene, mut values: Vec<f32>) -> Self {
        let skeleton = &scene.rig.skeleton;
        let mut locals = Vec::with_capacity(skeleton.joints.len());
        for (joint, channels) in skeleton.joints.iter().zip(&scene.channels.freedoms) {
            let own = &mut values[channels.clone()];
            for (axis, angle) in own.iter_mut().take(3).enumerate() {
                *angle = angle.clamp(joint.limits[0][axis], joint.limits[1][axis]);
            }
            let mut freedoms = joint.rest;
            freedoms[..own.len()].copy_from_slice(own);
            locals.push(Joint::matrix(&freedoms));
        }
        let control = |control| values[scene.channels.control(control)];
        for aim in &skeleton.aims {
            locals[aim.joint] *= aim.turn(match aim.part {
                Aimed::Head => facing(
                    control(Control::HeadYaw),
                    control(Control::HeadPitch),
                    control(Control::HeadRoll),
                ),
                Aimed::Eye(side) => {
                    let own = |both, apart| control(both) - side.sign() * control(apart);
                    facing(
                        own(Control::GazeYaw, Control::Vergence),
                        own(Control::GazePitch, Control::Skew),
                        0.0,
                    )
                }
            });
        }
        let joints = skeleton.compose(|index, _| locals[index]);
        Self {
            bones: skeleton.bone_matrices(&joints),
            values,
            locals,
            joints,
            draft: None,
        }
    }

    /// A target's weight on the left half of the face, and on the right.
    pub fn weights(&self, scene: &Scene, target: usize) -> [f32; 2] {
        let halves = scene
            .channels
            .halves(target)
            .map_or([0.0; 2], |halves| halves.map(|half| self.values[half]));
        halves.map(|extra| self.values[target] + extra)
    }
}

/// Turns +Z by degrees: roll, then pitch up, then yaw towards +X.
fn facing(yaw: f32, pitch: f32, roll: f32) -> Quat {
    Quat::from_euler(
        EulerRot::YXZ,
        yaw.to_radians(),
        -pitch.to_radians(),
        roll.to_radians(),
    )
}
