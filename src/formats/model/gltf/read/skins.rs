//! Binds a glTF mesh to its skin, with a bone for each of the skin's joints that moves a vertex.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use glam::Mat4;

use super::lookup::look_up;
use super::reader::Reader;
use crate::error::{Error, Result};
use crate::limits;
use crate::lists::Lists;
use crate::model::{Binding, Bone, Influence};

/// `influences` are indexed by vertex, and their bones are indices into the skin's list of joints.
/// A vertex that has none follows `mesh_joint`, the joint of the mesh's own node.
pub fn bind(
    reader: &mut Reader,
    skin_index: usize,
    influences: &Lists<Influence>,
    mesh_joint: usize,
) -> Result<Binding> {
    let file = reader.file;
    let skin = look_up(&file.json.skins, "skins", skin_index)?;
    let mut inverse_binds = None;
    if let Some(accessor) = skin.inverse_bind_matrices {
        limits::JOINTS.check(file.count(accessor)?)?;
        inverse_binds = Some(file.floats::<16>(accessor)?);
    }
    // A position of `None` stands for the mesh's own node.
    let new_bone = |position: Option<u32>| {
        let Some(position) = position else {
            return Ok(Bone::new(mesh_joint, Mat4::IDENTITY));
        };
        let node = look_up(&skin.joints, "joints", position as usize)?;
        let Some(joint) = reader.scene_nodes.get_index_of(&node.value()) else {
            let message = format!("its joint nodes[{node}] is not in the scene");
            return Err(Error::new(message));
        };
        let inverse_bind = match &inverse_binds {
            Some(matrices) => look_up(matrices, "inverseBindMatrices", position as usize)?,
            None => &Mat4::IDENTITY.to_cols_array(),
        };
        Ok(Bone::new(joint, Mat4::from_cols_array(inverse_bind)))
    };
    // Each bone is added to the model when it is first needed.
    let mut added = HashMap::new();
    let mut bone_at = |position| -> Result<u32> {
        Ok(match added.entry(position) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => *entry.insert(reader.model.add_bone(new_bone(position)?)?),
        })
    };

    let mut bound = Lists::default();
    for of_vertex in influences.iter() {
        let mut renumbered = Vec::new();
        for &Influence { bone, weight } in of_vertex {
            renumbered.push(Influence::new(bone_at(Some(bone))?, weight));
        }
        if renumbered.is_empty() {
            renumbered.push(Influence::new(bone_at(None)?, 1.0));
        }
        bound.push(renumbered);
    }
    Ok(Binding::Skinned(bound))
}
