//! Relates a rig to the glTFs that it came from, and tells what the scene has changed in each mesh.

use glam::Mat4;

use crate::formats::model::gltf::write::KeptNode;
use crate::load::{PlacedModel, PreparedMesh};
use crate::model::{Binding, Influence, Layout, MeshLayout, NodeLayout};
use crate::rig::{Mesh, Rig};

pub struct Originals<'a> {
    /// The models that are glTFs, in the scene's order.
    pub models: Vec<(&'a PlacedModel, &'a Layout)>,
    /// For each of the rig's joints, the node that it is.
    pub nodes: Vec<Option<KeptNode>>,
    /// For each of the rig's meshes.
    pub meshes: Vec<Option<OriginalMesh<'a>>>,
}

/// A mesh as its glTF has it.
#[derive(Clone, Copy)]
pub struct OriginalMesh<'a> {
    pub loaded: &'a PreparedMesh,
    pub layout: &'a MeshLayout,
    /// The rig's joint for the mesh's node.
    pub joint: usize,
    /// Takes the rig's vertices to the file's.
    pub to_file: Mat4,
    /// Whether its node shows several instances, which all have the same vertices.
    pub is_instanced: bool,
    /// The index in the rig of its model's first bone.
    first_bone: u32,
}

impl<'a> Originals<'a> {
    pub fn new(rig: &Rig, models: &'a [PlacedModel]) -> Self {
        let with_layout = |model: &'a PlacedModel| Some((model, model.layout.as_deref()?));
        let models = Vec::from_iter(models.iter().filter_map(with_layout));
        let mut nodes = vec![None; rig.skeleton.joints.len()];
        let mut meshes = vec![None; rig.meshes.len()];
        for (original, &(model, layout)) in models.iter().enumerate() {
            for (joint, &NodeLayout { index, is_named }) in model.joints.clone().zip(&layout.nodes)
            {
                nodes[joint] = Some(KeptNode {
                    original,
                    index,
                    is_named,
                });
            }
            let to_model = Mat4::from_mat3(model.space.to_file());
            for (index, (loaded, own)) in
                model.meshes_in_file.iter().zip(&layout.meshes).enumerate()
            {
                // A node's instances come one after another.
                let has_the_node = |other: usize| {
                    layout
                        .meshes
                        .get(other)
                        .is_some_and(|other| other.joint == own.joint)
                };
                let mesh = model.first_mesh + index;
                meshes[mesh] = Some(OriginalMesh {
                    loaded,
                    layout: own,
                    joint: model.joints.start + own.joint,
                    to_file: own.to_model.inverse() * to_model,
                    is_instanced: has_the_node(index.wrapping_sub(1)) || has_the_node(index + 1),
                    first_bone: model.first_bone,
                });
            }
        }
        Self {
            models,
            nodes,
            meshes,
        }
    }
}

impl OriginalMesh<'_> {
    /// Whether a vertex follows other bones in the rig, as those of an `[[eye]]` do.
    pub fn is_rebound(&self, mesh: &Mesh, vertex: usize) -> bool {
        let in_rig = |own: Influence| Influence::new(self.first_bone + own.bone, own.weight);
        let point = mesh.geometry.point_of[vertex] as usize;
        let in_file = self
            .loaded
            .binding
            .iter()
            .flat_map(|binding| binding.influences(point));
        mesh.binding.influences(vertex).ne(in_file.map(in_rig))
    }

    pub fn has_a_skin(&self) -> bool {
        matches!(self.loaded.binding, Some(Binding::Skinned(_)))
    }
}
