//! Binds a glTF mesh to its skin, with a bone for each of the skin's joints that carries a vertex.

use std::collections::HashMap;

use glam::Mat4;
use gltf::json::Skin;

use super::checks::look_up;
use super::reader::Reader;
use crate::error::{Error, Result};
use crate::limits;
use crate::lists::Lists;
use crate::model::{Binding, Bone, Influence};

/// `influences` are indexed by vertex, and their bones are positions in the skin's list of joints.
/// A vertex that has none stays with `mesh_joint`, the joint of the mesh's own node.
pub fn bind(
    reader: &mut Reader,
    skin_index: usize,
    influences: &Lists<Influence>,
    mesh_joint: usize,
) -> Result<Binding> {
    let file = reader.file;
    let skin = look_up(&file.json.skins, "skins", skin_index)?;
    let inverse_binds = match skin.inverse_bind_matrices {
        Some(accessor) => {
            limits::JOINTS.check(file.accessor(accessor)?.count.0 as usize)?;
            Some(file.floats::<16>(accessor)?)
        }
        None => None,
    };
    let mut bones = SkinBones {
        reader,
        skin,
        inverse_binds,
        mesh_joint,
        added: HashMap::new(),
    };

    let mut bound = Lists::default();
    for of_vertex in influences.iter() {
        let mut renumbered = Vec::new();
        for influence in of_vertex {
            renumbered.push(Influence {
                bone: bones.index_of(Carrier::SkinJoint(influence.bone as usize))?,
                weight: influence.weight,
            });
        }
        if renumbered.is_empty() {
            renumbered.push(Influence {
                bone: bones.index_of(Carrier::MeshNode)?,
                weight: 1.0,
            });
        }
        bound.push(renumbered);
    }
    Ok(Binding::Skinned(bound))
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Carrier {
    /// A position in the skin's list of joints.
    SkinJoint(usize),
    MeshNode,
}

/// Adds each bone to the model when it is first needed.
struct SkinBones<'a, 'file> {
    reader: &'a mut Reader<'file>,
    skin: &'a Skin,
    inverse_binds: Option<Vec<[f32; 16]>>,
    mesh_joint: usize,
    added: HashMap<Carrier, u32>,
}

impl SkinBones<'_, '_> {
    fn index_of(&mut self, carrier: Carrier) -> Result<u32> {
        if let Some(&index) = self.added.get(&carrier) {
            return Ok(index);
        }
        let bone = match carrier {
            Carrier::SkinJoint(position) => self.bone_of_skin_joint(position)?,
            Carrier::MeshNode => Bone {
                joint: self.mesh_joint,
                inverse_bind: Mat4::IDENTITY,
            },
        };
        let index = self.reader.add_bone(bone)?;
        self.added.insert(carrier, index);
        Ok(index)
    }

    fn bone_of_skin_joint(&self, position: usize) -> Result<Bone> {
        let node = look_up(&self.skin.joints, "joints", position)?.value();
        let Some(&joint) = self.reader.joint_of_node.get(&node) else {
            return Err(Error::new(format!(
                "its joint nodes[{node}] is not in the scene"
            )));
        };
        let inverse_bind = match &self.inverse_binds {
            Some(matrices) => {
                Mat4::from_cols_array(look_up(matrices, "inverseBindMatrices", position)?)
            }
            None => Mat4::IDENTITY,
        };
        Ok(Bone {
            joint,
            inverse_bind,
        })
    }
}
