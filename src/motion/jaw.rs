//! The step that turns a model's jaw joint with the targets that open its mouth.
//!
//! A model's own animation plays as its file says, so only the weight beyond that counts. A take
//! that has turned the joint already is not added to.

use glam::{Mat3, Quat, Vec3};

use super::drive::models_own_values;
use super::overrides::Overrides;
use crate::curve::euler_degrees;
use crate::model::{Joint, Transform};
use crate::scene::Scene;

pub fn open(scene: &Scene, time: f64, overrides: &Overrides, values: &mut [f32]) {
    let Some(jaw) = scene
        .rig
        .jaw
        .as_ref()
        .filter(|jaw| jaw.opening(values) > 0.0)
    else {
        return;
    };
    let joint = &scene.rig.skeleton.joints[jaw.joint];
    let first_angle = scene.channels.joint_ids(jaw.joint).start;
    let rotation_in = |values: &[f32]| {
        let angles = Vec3::from_slice(&values[first_angle..]);
        Transform {
            angles,
            ..joint.rest
        }
        .rotation()
    };
    let own_values = models_own_values(scene, time, overrides);
    let axis = hinge_axis(scene, joint);
    let rotation = rotation_in(values);
    let turned = (rotation_in(&own_values).inverse() * rotation).normalize();
    let turned_degrees =
        (2.0 * turned.xyz().dot(axis).atan2(turned.w.abs()) * turned.w.signum()).to_degrees();

    let degrees = jaw.opening(values) - jaw.opening(&own_values) - turned_degrees.max(0.0);
    if degrees > 0.0 {
        let opened = rotation * Quat::from_axis_angle(axis, degrees.to_radians());
        euler_degrees(opened.as_dquat())
            .as_vec3()
            .write_to_slice(&mut values[first_angle..]);
    }
}

/// The scene's X axis in the joint's own space at rest. A mirror reverses a rotation's sense.
fn hinge_axis(scene: &Scene, joint: &Joint) -> Vec3 {
    let parent = scene.rig.skeleton.rest_matrices()[joint.parent.unwrap_or_default()];
    let to_scene = Mat3::from_mat4(parent) * Mat3::from_quat(joint.rest.rotation());
    (to_scene.transpose() * Vec3::X * to_scene.determinant().signum()).normalize_or(Vec3::X)
}
