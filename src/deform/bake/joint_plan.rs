//! Decides what each of the rig's joints becomes in an export, so that a model's tree gains no node
//! that it can do without.

use itertools::Itertools;

use super::frames::Frames;
use super::originals::Originals;
use crate::model::Binding;
use crate::rig::{Rig, Skeleton};

#[derive(Clone, Copy, PartialEq)]
pub enum JointPlan {
    /// It is a node of a glTF.
    Kept,
    /// It is a node of a glTF, and moving it would move nothing, as with that of a skinned mesh.
    Idle,
    New,
    /// It gets no node, and its children take on its motion.
    Folded,
    /// It turns an eyeball that is all that its parent holds, so the parent's node turns instead.
    InParent,
}

/// What refers to a joint.
#[derive(Clone, Default)]
struct Uses {
    child_count: usize,
    /// The meshes that follow it.
    meshes: Vec<usize>,
}

pub fn plan_joints(frames: &Frames, originals: &Originals) -> Vec<JointPlan> {
    let rig = &frames.scene.rig;
    let joints = &rig.skeleton.joints;
    let uses = uses_of_joints(rig);
    let is_unused = |joint: usize| uses[joint].child_count == 0 && uses[joint].meshes.is_empty();

    let mut plan = Vec::new();
    for (joint, own) in joints.iter().enumerate() {
        let names_a_mesh = || rig.meshes.iter().any(|mesh| mesh.name == own.name);
        let has_a_mesh = || {
            originals
                .meshes
                .iter()
                .flatten()
                .any(|mesh| mesh.joint == joint)
        };
        plan.push(match originals.nodes[joint] {
            Some(_) if is_unused(joint) && has_a_mesh() => JointPlan::Idle,
            Some(_) => JointPlan::Kept,
            // An FBX's skinned mesh has a node of its own, and gets a new one of the same name.
            None if is_unused(joint) && names_a_mesh() => JointPlan::Folded,
            None => JointPlan::New,
        });
    }
    for (model, _) in &originals.models {
        // This is the joint that converts the model's axes, if it has one.
        let above = joints[model.joints.start].parent;
        if let Some(joint) = above.filter(|&joint| joint != rig.skeleton.carrier()) {
            plan[joint] = JointPlan::Folded;
        }
    }
    for (mesh, original) in rig.meshes.iter().zip(&originals.meshes) {
        if let (Binding::Rigid(bone), Some(original)) = (&mesh.binding, original) {
            let (eye, node) = (rig.skeleton.bones[*bone as usize].joint, original.joint);
            let is_alone = uses[node].child_count == 1
                && uses[node].meshes.is_empty()
                && !original.is_instanced;
            if plan[eye] == JointPlan::New
                && joints[eye].parent == Some(node)
                && is_alone
                && !original.has_a_skin()
            {
                plan[eye] = JointPlan::InParent;
            }
        }
    }

    let top = [Skeleton::STILL, Skeleton::ROOT];
    let is_in_a_skin = |&mesh: &usize| {
        originals.meshes[mesh].is_some() || matches!(rig.meshes[mesh].binding, Binding::Skinned(_))
    };
    let is_needed = top
        .iter()
        .any(|&joint| uses[joint].meshes.iter().any(is_in_a_skin));
    if !originals.models.is_empty() && !is_needed && rig.skeleton.carrier() == Skeleton::ROOT {
        for joint in top {
            plan[joint] = JointPlan::Folded;
        }
    }
    plan
}

fn uses_of_joints(rig: &Rig) -> Vec<Uses> {
    let skeleton = &rig.skeleton;
    let mut uses = vec![Uses::default(); skeleton.joints.len()];
    for parent in skeleton.joints.iter().filter_map(|joint| joint.parent) {
        uses[parent].child_count += 1;
    }
    for (index, mesh) in rig.meshes.iter().enumerate() {
        let joints = mesh
            .binding
            .bones()
            .into_iter()
            .map(|bone| skeleton.bones[bone as usize].joint);
        for joint in joints.unique() {
            uses[joint].meshes.push(index);
        }
    }
    uses
}
