//! Applies `[head]`: which vertices the head channels turn, and about which point.

use glam::Vec3;

use super::names::find_mesh;
use crate::config::{Exactly, HeadSpec};
use crate::error::Result;
use crate::facs::Side;
use crate::model::{Binding, Influence};
use crate::rig::{AimedPart, Rig, Skeleton, ease};

const STILL_BONE: u32 = Skeleton::STILL as u32;
const TURNING_BONE: u32 = Skeleton::ROOT as u32;

/// The offset from midway between the eyes to the top of the spine, in interocular distances.
const EYES_TO_SPINE: Vec3 = Vec3::new(0.0, -0.7, -1.1);

/// Holds the `still` meshes still, and skins the neck so that it bends.
pub fn bind(spec: &HeadSpec, rig: &mut Rig) -> Result<()> {
    for name in &spec.still {
        let mesh = find_mesh(rig, name)?;
        rig.meshes[mesh].binding = Binding::Rigid(STILL_BONE);
    }
    let Some(neck) = &spec.neck else {
        return Ok(());
    };
    let Exactly([low, high]) = neck.value;
    if low >= high {
        return Err(neck.error("`neck` is two heights, the lower first"));
    }
    for mesh in &mut rig.meshes {
        let reaches_the_neck = mesh.geometry.bounds.min.y < high;
        if mesh.binding == Binding::Rigid(TURNING_BONE) && reaches_the_neck {
            let heights = mesh.geometry.positions.iter().map(|position| position.y);
            let influences = heights.map(|height| neck_influences(height, low, high));
            mesh.binding = Binding::Skinned(influences.collect());
        }
    }
    Ok(())
}

/// Eases from the still bone at the height `low` to the turning bone at `high`.
fn neck_influences(height: f32, low: f32, high: f32) -> impl Iterator<Item = Influence> {
    let turning = ease(low, high, height);
    [(TURNING_BONE, turning), (STILL_BONE, 1.0 - turning)]
        .into_iter()
        .filter(|&(_, weight)| weight > 0.0)
        .map(|(bone, weight)| Influence { bone, weight })
}

/// Sets the head's pivot. A model's own head joint keeps its pivot unless the config gives one.
pub fn aim(spec: &HeadSpec, rig: &mut Rig) {
    let model_joint = rig.skeleton.aim_of(AimedPart::Head).map(|aim| aim.joint);
    if let Some(pivot) = spec.pivot {
        let joint = model_joint.unwrap_or(Skeleton::ROOT);
        rig.skeleton.set_aim(joint, AimedPart::Head, pivot.vec3());
    } else if model_joint.is_none() {
        let pivot = default_pivot(rig);
        rig.skeleton.set_aim(Skeleton::ROOT, AimedPart::Head, pivot);
    }
}

/// The top of the spine as the eyes suggest it, or without both eyes the middle of the rig.
fn default_pivot(rig: &Rig) -> Vec3 {
    let eye_center = |side| Some(rig.eyes.iter().find(|eye| eye.side == side)?.center);
    match (eye_center(Side::Left), eye_center(Side::Right)) {
        (Some(left), Some(right)) => left.midpoint(right) + EYES_TO_SPINE * left.distance(right),
        _ => rig.bounds().center(),
    }
}
