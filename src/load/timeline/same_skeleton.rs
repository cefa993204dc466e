//! Plays a capture's joints on a model that has the same skeleton, as when a character and its
//! animations are exported as separate files.

use std::collections::HashMap;

use glam::{DQuat, Mat4, Vec3};
use indexmap::IndexMap;

use crate::curve::{Key, Keys};
use crate::load::capture::{Capture, changes, turns};
use crate::load::rig::PlacedModel;
use crate::model::{Clip, Freedom, FreedomCurve, Joint, RotationCurve, Transform, rest_matrices};
use crate::rig::Rig;

/// The share of a capture's moving joints that a model must have, lying the same way. As large a share
/// of all the joints that both have must lie so, since a straight spine does not show which way it faces.
const MIN_MATCHED_SHARE: f32 = 0.8;
/// Fewer joints than this, such as a head and two eyes, do not show that skeletons are the same.
const MIN_MATCHED_BONES: usize = 4;
/// Two joints lie the same way from their parents if the cosine between their offsets is above this.
const MIN_COSINE: f32 = 0.8;

/// The clip's curves for joints, numbered as `model` numbers them, or `None` if its skeleton differs.
/// Joints turn as in the clip. They keep the model's proportions, unless the clip moves them.
pub fn retarget(capture: &Capture, clip: &Clip, model: &PlacedModel, rig: &Rig) -> Option<Clip> {
    let own_joints = &rig.skeleton.joints[model.joints.clone()];
    let indices = own_joints.iter().enumerate();
    let by_name: HashMap<&str, usize> = indices
        .map(|(index, own)| (bare_name(own), index))
        .collect();
    let find = |joint: &Joint| by_name.get(bare_name(joint)).copied();
    let matches = Vec::from_iter(capture.joints.iter().map(find));
    let scale = scale_if_alike(capture, clip, own_joints, &matches)?;

    // The top joints' parents may differ, as when only one of the files has Z up.
    let to_scene = Mat4::from_mat3(capture.space.to_scene());
    let (matrices, own_matrices) = (rest_matrices(&capture.joints), rig.skeleton.rest_matrices());
    let change_of_parent = |joint: usize, own: usize| {
        let (parent, own_parent) = (capture.joints[joint].parent, own_joints[own].parent?);
        let matched_parent = parent.and_then(|parent| matches[parent]);
        if matched_parent.map(|own| model.joints.start + own) == Some(own_parent)
            && parent.is_some_and(|parent| capture.joints[parent].parent.is_some())
        {
            return None;
        }
        let matrix = to_scene * parent.map_or(Mat4::IDENTITY, |parent| matrices[parent]);
        Some(Transform::from_matrix(
            own_matrices[own_parent].try_inverse()? * matrix,
        ))
    };

    let mut rotations = IndexMap::new();
    for RotationCurve { joint, keys } in &clip.rotations {
        let Some(own) = matches[*joint] else {
            continue;
        };
        let change = change_of_parent(*joint, own).unwrap_or(Transform::IDENTITY);
        let turned = |value| (change.rotation().as_dquat() * DQuat::from_vec4(value)).into();
        let mut keys = keys.clone();
        for key in &mut keys.keys {
            (key.value, key.slopes) = (turned(key.value), key.slopes.map(turned));
        }
        rotations.insert(own, RotationCurve { joint: own, keys });
    }

    let mut freedoms = Vec::new();
    for curve in clip.freedoms.iter().filter(|curve| changes(&curve.keys)) {
        let Some(own) = matches[curve.joint] else {
            continue;
        };
        let mut moved = FreedomCurve {
            joint: own,
            ..curve.clone()
        };
        if let Freedom::Translation(axis) = curve.freedom {
            let change = change_of_parent(curve.joint, own).unwrap_or(Transform::IDENTITY);
            let direction = change.rotation() * Vec3::AXES[axis];
            let own_axis = direction.abs().max_position();
            let factor = f64::from(scale * direction[own_axis]);
            let scaled = |key: &Key| Key::new(key.time, factor * key.value);
            moved.freedom = Freedom::Translation(own_axis);
            moved.keys = Keys::new(
                curve.keys.keys().iter().map(scaled).collect(),
                curve.keys.ease(),
            );
        }
        freedoms.push(moved);
    }
    Some(Clip {
        duration: clip.duration,
        rotations: rotations.into_values().collect(),
        freedoms,
        ..Clip::default()
    })
}

/// A joint's name without a namespace, such as `mixamorig:`.
fn bare_name(joint: &Joint) -> &str {
    joint.name.rsplit([':', '|']).next().unwrap_or_default()
}

/// The length of the model's bones over that of the capture's, if the skeletons are the same.
/// A joint's offset from its parent does not depend on the pose that the file was saved in.
fn scale_if_alike(
    capture: &Capture,
    clip: &Clip,
    own_joints: &[Joint],
    matches: &[Option<usize>],
) -> Option<f32> {
    let is_alike = |joint: usize| {
        let offset = capture.joints[joint].rest.translation;
        let own_offset = own_joints[matches[joint]?].rest.translation;
        let (length, own_length) = (offset.length(), own_offset.length());
        (offset.dot(own_offset) >= MIN_COSINE * length * own_length).then_some((length, own_length))
    };
    let lengths = (0..matches.len()).filter_map(is_alike);
    let has_length = |&(length, own_length): &(f32, f32)| length > 0.0 && own_length > 0.0;
    let mut ratios = Vec::from_iter(lengths.filter(has_length).map(|(length, own)| own / length));

    let turning = clip.rotations.iter().filter(|curve| turns(&curve.keys));
    let mut moving = Vec::from_iter(turning.map(|curve| curve.joint));
    let shifting = clip.freedoms.iter().filter(|curve| changes(&curve.keys));
    moving.extend(shifting.map(|curve| curve.joint));
    moving.sort_unstable();
    moving.dedup();
    let shared = Vec::from_iter((0..matches.len()).filter(|&joint| matches[joint].is_some()));
    let are_alike = |joints: &[usize]| {
        let count = joints.iter().filter_map(|&joint| is_alike(joint)).count();
        count > 0 && count as f32 >= MIN_MATCHED_SHARE * joints.len() as f32
    };
    if !are_alike(&moving) || !are_alike(&shared) || ratios.len() < MIN_MATCHED_BONES {
        return None;
    }
    ratios.sort_by(f32::total_cmp);
    Some(ratios[ratios.len() / 2])
}
