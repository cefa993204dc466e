//! Finds a model's eyes and head among its joints, by their roles or else their usual names.

use glam::Vec3;
use itertools::Itertools;

use crate::facs::{BySide, ShapeName, Side};
use crate::model::{Binding, Influence, Joint, JointRole};
use crate::rig::{AimedPart, Bounds, Eye, Iris, Mesh, Rig, sphere_center};

/// A vertex is part of an eyeball if its skin weight for the eye's joint is above this. Lids are
/// often weighted to that joint a little.
const EYEBALL_WEIGHT: f32 = 0.9;

/// An eye's joint is its pivot if it is this near the eyeball's middle, in bounding diagonals.
const PIVOT_TOLERANCE: f32 = 0.4;

/// A joint that stands for an eye.
pub struct EyeJoint {
    joint: usize,
    /// Indexed by mesh, then by vertex: whether the joint carries it.
    has_vertex: Vec<Vec<bool>>,
    center: Vec3,
}

pub type NamedEyes = BySide<Option<EyeJoint>>;

pub fn find_eyes(rig: &Rig) -> NamedEyes {
    let mut eyes = BySide::from_fn(|side| {
        let mut joints = joints_for(rig, AimedPart::Eye(side)).into_iter();
        joints.find_map(|joint| eye_on_joint(rig, joint))
    });
    // Some models name the eyes as the viewer sees them.
    if let (Some(left), Some(right)) = (&eyes.left, &eyes.right)
        && left.center.x < right.center.x
    {
        std::mem::swap(&mut eyes.left, &mut eyes.right);
    }
    eyes
}

/// Makes the head channels turn the model's head joint, if it has one.
pub fn aim_head(rig: &mut Rig, eyes: &NamedEyes) {
    let found_eyes = eyes.left.iter().chain(&eyes.right);
    let eye_joints: Vec<usize> = found_eyes.map(|eye| eye.joint).collect();
    let mut joints = joints_for(rig, AimedPart::Head).into_iter();
    if let Some(joint) = joints.find(|&joint| is_head_joint(rig, joint, &eye_joints)) {
        let pivot = joint_origin(rig, joint);
        rig.skeleton.set_aim(joint, AimedPart::Head, pivot);
    }
}

/// Makes the gaze channels turn the eyes' joints, and adds an [`Eye`] for each mesh on them.
pub fn add_eyes(rig: &mut Rig, mut eyes: NamedEyes) {
    for side in Side::BOTH {
        let Some(eye) = eyes[side].take() else {
            continue;
        };
        let center = eye.center;
        rig.skeleton
            .set_aim(eye.joint, AimedPart::Eye(side), center);
        for (mesh, has_vertex) in eye.has_vertex.into_iter().enumerate() {
            if has_vertex.contains(&true) {
                let iris = is_one_plain_color(&rig.meshes[mesh]).then_some(Iris::DEFAULT);
                rig.eyes.push(Eye {
                    side,
                    mesh,
                    has_vertex,
                    center,
                    iris,
                });
            }
        }
    }
}

fn joints_for(rig: &Rig, part: AimedPart) -> Vec<usize> {
    let joints = &rig.skeleton.joints;
    let has_roles = joints.iter().any(|joint| joint.role.is_some());
    let is_the_part = |joint: &Joint| match joint.role {
        Some(JointRole::Head) => part == AimedPart::Head,
        Some(JointRole::Eye { side, .. }) => part == AimedPart::Eye(side),
        None => !has_roles && is_named_as(&ShapeName::new(&joint.name), part),
    };
    joints.iter().positions(is_the_part).collect()
}

fn is_named_as(name: &ShapeName, part: AimedPart) -> bool {
    match part {
        AimedPart::Head => name.side.is_none() && name.is_about(&["head"]),
        AimedPart::Eye(side) => name.side == Some(side) && name.is_about(&["eye", "eyeball"]),
    }
}

/// A joint may be named "head" only because it holds the head's mesh. Turning that one would leave
/// the eyes and teeth behind.
fn is_head_joint(rig: &Rig, joint: usize, eye_joints: &[usize]) -> bool {
    if rig.skeleton.joints[joint].role.is_some() {
        return true;
    }
    if eye_joints.is_empty() {
        return has_vertices_skinned_to(rig, joint);
    }
    eye_joints
        .iter()
        .all(|&eye| rig.skeleton.is_under(eye, joint))
}

fn has_vertices_skinned_to(rig: &Rig, joint: usize) -> bool {
    rig.meshes.iter().any(|mesh| match &mesh.binding {
        Binding::Rigid(_) => false,
        Binding::Skinned(by_vertex) => by_vertex
            .items()
            .iter()
            .any(|influence| rig.skeleton.bones[influence.bone as usize].joint == joint),
    })
}

/// `None` if the joint carries no vertices.
fn eye_on_joint(rig: &Rig, joint: usize) -> Option<EyeJoint> {
    let bones = rig.skeleton.bones.iter();
    let is_eye_bone = bones
        .map(|bone| rig.skeleton.is_under(bone.joint, joint))
        .collect_vec();
    let is_on_the_eye = |influence: Influence| {
        influence.weight > EYEBALL_WEIGHT && is_eye_bone[influence.bone as usize]
    };
    let mut has_vertex = Vec::new();
    let mut eye_positions = Vec::new();
    for mesh in &rig.meshes {
        let mut is_carried = vec![false; mesh.geometry.positions.len()];
        for (vertex, &position) in mesh.geometry.positions.iter().enumerate() {
            if mesh.binding.influences(vertex).any(is_on_the_eye) {
                is_carried[vertex] = true;
                eye_positions.push(position);
            }
        }
        has_vertex.push(is_carried);
    }
    if eye_positions.is_empty() {
        return None;
    }

    // A joint that only groups meshes may have its origin anywhere.
    let bounds: Bounds = eye_positions.iter().copied().collect();
    let origin = joint_origin(rig, joint);
    let is_a_pivot = rig.skeleton.joints[joint].role.is_some()
        || origin.distance(bounds.center()) < PIVOT_TOLERANCE * bounds.diagonal();
    let center = if is_a_pivot {
        origin
    } else {
        sphere_center(&eye_positions)
    };
    Some(EyeJoint {
        joint,
        has_vertex,
        center,
    })
}

fn joint_origin(rig: &Rig, joint: usize) -> Vec3 {
    rig.skeleton.rest_matrices()[joint].w_axis.truncate()
}

/// An eyeball of one plain colour would be blank without a painted iris.
fn is_one_plain_color(mesh: &Mesh) -> bool {
    let [material] = &mesh.materials[..] else {
        return false;
    };
    mesh.geometry.colors.is_empty() && material.texture.is_none() && material.opacity == 1.0
}
