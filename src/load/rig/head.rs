//! Applies `[head]`: which meshes the head channels turn, and about which point.

use glam::Vec3;

use super::named_joints::joint_origin;
use super::names::find_mesh;
use crate::config::HeadSpec;
use crate::error::Result;
use crate::facs::Side;
use crate::model::Binding;
use crate::rig::{AimedPart, Rig, Skeleton};

/// The offset from midway between the eyes to the top of the spine, in interocular distances.
const EYES_TO_SPINE: Vec3 = Vec3::new(0.0, -0.7, -1.1);

pub fn hold_still(spec: &HeadSpec, rig: &mut Rig) -> Result<()> {
    for name in &spec.still {
        let mesh = find_mesh(rig, name)?;
        rig.meshes[mesh].binding = Binding::Rigid(Skeleton::STILL as u32);
    }
    Ok(())
}

/// Sets the head's pivot, and returns it. A model's own head joint keeps its pivot unless the
/// config gives one.
pub fn aim(spec: &HeadSpec, rig: &mut Rig) -> Vec3 {
    let model_joint = rig.head_joint();
    let pivot = match (spec.pivot, model_joint) {
        (Some(pivot), _) => pivot.vec3(),
        (None, Some(joint)) => joint_origin(rig, joint),
        (None, None) => default_pivot(rig),
    };
    let joint = model_joint.unwrap_or(rig.skeleton.carrier());
    rig.skeleton.set_aim(joint, AimedPart::Head, pivot);
    pivot
}

/// The top of the spine as the eyes suggest it, or without both eyes the middle of the rig.
fn default_pivot(rig: &Rig) -> Vec3 {
    let eye_center = |side| Some(rig.eyes.iter().find(|eye| eye.side == side)?.center);
    match (eye_center(Side::Left), eye_center(Side::Right)) {
        (Some(left), Some(right)) => left.midpoint(right) + EYES_TO_SPINE * left.distance(right),
        _ => rig.bounds().center(),
    }
}
