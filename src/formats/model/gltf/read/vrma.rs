//! VRM Animation (`.vrma`): a glTF with no mesh, whose extension says what its nodes stand for.
//!
//! An expression's weight is its node's translation in x, and the gaze is one node's rotation.

use indexmap::{IndexMap, IndexSet};
use serde::Deserialize;

use super::file::File;
use crate::curve::{Key, Keys};
use crate::error::{Error, Result};
use crate::model::{Clip, Freedom, Model};

const EXTENSION: &str = "VRMC_vrm_animation";

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Extension {
    humanoid: Humanoid,
    expressions: Expressions,
    look_at: NodeReference,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Humanoid {
    human_bones: IndexMap<String, NodeReference>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Expressions {
    preset: IndexMap<String, NodeReference>,
    custom: IndexMap<String, NodeReference>,
}

#[derive(Default, Deserialize)]
struct NodeReference {
    node: Option<usize>,
}

/// Names the joints for the bones that they are, and gives the clips their weights and their gaze.
/// Does nothing to any other glTF.
pub fn apply(file: &File, scene_nodes: &IndexSet<usize>, model: &mut Model) -> Result<()> {
    let Some(written) = file.extension(EXTENSION) else {
        return Ok(());
    };
    let Extension {
        humanoid,
        expressions,
        look_at,
    } = serde_path_to_error::deserialize(written)
        .map_err(|cause| Error::new(format!("{EXTENSION}: {cause}")))?;
    let joint_of = |reference: &NodeReference| scene_nodes.get_index_of(&reference.node?);

    // The nodes' own names mean nothing, and must not be taken for those of bones.
    if model.meshes.is_empty() {
        for (joint, node) in model.joints.iter_mut().zip(scene_nodes) {
            joint.name = format!("node{node}");
        }
        for (name, bone) in &humanoid.human_bones {
            if let Some(joint) = joint_of(bone) {
                model.joints[joint].name = name.clone();
            }
        }
    }
    for clip in &mut model.clips {
        for (name, expression) in expressions.preset.iter().chain(&expressions.custom) {
            if let Some(keys) = joint_of(expression).and_then(|joint| take_weight(clip, joint)) {
                clip.named_weights.insert(name.clone(), keys);
            }
        }
        let of_gaze = clip
            .rotations
            .extract_if(.., |curve| Some(curve.joint) == joint_of(&look_at));
        clip.gaze = of_gaze.last().map(|curve| curve.keys);
    }
    Ok(())
}

/// The specification asks that a weight be clamped to the range from 0 to 1.
fn take_weight(clip: &mut Clip, joint: usize) -> Option<Keys> {
    let own = Vec::from_iter(clip.freedoms.extract_if(.., |curve| curve.joint == joint));
    let curve = own
        .into_iter()
        .find(|curve| curve.freedom == Freedom::Translation(0))?
        .keys;
    if curve
        .keys()
        .iter()
        .all(|key| (0.0..=1.0).contains(&key.value))
    {
        return Some(curve);
    }
    let clamped = |key: &Key| Key::new(key.time, key.value.clamp(0.0, 1.0));
    Some(Keys::new(
        curve.keys().iter().map(clamped).collect(),
        curve.ease(),
    ))
}
