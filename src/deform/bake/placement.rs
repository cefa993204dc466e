//! Gives each mesh its node, the space of its vertices, and the joints of its skin if it needs one.

use std::collections::{HashMap, HashSet};

use glam::Mat4;
use indexmap::IndexSet;

use super::originals::OriginalMesh;
use super::tree::Tree;
use crate::formats::model::gltf::MESH_NODE_SUFFIX;
use crate::formats::model::gltf::write::SkinJoint;
use crate::model::{Binding, Transform};
use crate::rig::{Mesh, Skeleton};

pub struct Placement {
    pub node: usize,
    /// Takes the rig's vertices to those that are written.
    pub to_file: Mat4,
    /// The rig's bones that its skin needs. There are none if it has no skin, or keeps its own.
    pub bones: IndexSet<u32>,
    /// One for each of those bones.
    pub joints: Vec<SkinJoint>,
}

pub struct Placer<'a> {
    pub tree: Tree<'a>,
    skeleton: &'a Skeleton,
    /// The inverse bind matrix of each node that a new mesh is skinned to.
    inverse_binds: HashMap<usize, Mat4>,
    /// The joints' nodes that have been given a mesh.
    taken: HashSet<usize>,
}

impl<'a> Placer<'a> {
    pub fn new(tree: Tree<'a>, skeleton: &'a Skeleton) -> Self {
        Self {
            tree,
            skeleton,
            inverse_binds: HashMap::new(),
            taken: HashSet::new(),
        }
    }

    /// A glTF's mesh stays on its node. If it is to follow other bones, it gets a skin.
    pub fn place_kept(&self, mesh: &Mesh, original: &OriginalMesh) -> Placement {
        let node = self.node_of(original.joint);
        let is_on_its_node = match mesh.binding {
            Binding::Rigid(bone) => self.node_of(self.skeleton.bones[bone as usize].joint) == node,
            Binding::Skinned(_) => false,
        };
        let mut vertices = 0..mesh.geometry.positions.len();
        let needs_a_skin = (original.has_a_skin() || !is_on_its_node)
            && vertices.any(|vertex| original.is_rebound(mesh, vertex));
        let bones = if needs_a_skin {
            mesh.binding.bones()
        } else {
            IndexSet::new()
        };
        self.placement(node, original.to_file, bones)
    }

    /// Gives a kept mesh's node the name that the scene has for the mesh, if no other node has it.
    pub fn rename(&mut self, node: usize, name: &str) {
        if !self.tree.names.is_taken(name) {
            self.tree.nodes[node].name = Some(self.tree.names.claim(name));
        }
    }

    pub fn place_new(&mut self, mesh: &Mesh) -> Placement {
        if let Binding::Rigid(bone) = mesh.binding {
            let bone = self.skeleton.bones[bone as usize];
            let to_node = self.tree.from_node[bone.joint].inverse() * bone.inverse_bind;
            // A joint with the mesh's own name is the mesh's node.
            if let Some(node) = self.tree.node_of[bone.joint]
                && self.tree.nodes[node].kept.is_none()
                && self.tree.nodes[node].name.as_ref() == Some(&mesh.name)
                && to_node.inverse().is_finite()
                && self.taken.insert(node)
            {
                return self.placement(node, to_node, IndexSet::new());
            }
            // A node cannot shear, but the matrix of a skin can.
            if Transform::can_hold(bone.inverse_bind) {
                let name = self.node_name(mesh);
                let place = (bone.joint, Transform::from_matrix(bone.inverse_bind));
                let node = self.tree.add_node(name, Some(place));
                return self.placement(node, self.tree.metre().inverse(), IndexSet::new());
            }
        }
        // glTF wants the node of a skinned mesh to be a root.
        let name = self.node_name(mesh);
        let node = self.tree.add_node(name, None);
        let placement = self.in_shared_bind_space(self.placement(
            node,
            self.tree.to_export,
            mesh.binding.bones(),
        ));
        for joint in &placement.joints {
            self.inverse_binds
                .entry(joint.node)
                .or_insert(joint.inverse_bind);
        }
        placement
    }

    /// Meshes can share a skin only if they bind each joint alike. Those of one character do, once
    /// they are in the same space.
    fn in_shared_bind_space(&self, own: Placement) -> Placement {
        let known =
            |joint: &SkinJoint| Some((*self.inverse_binds.get(&joint.node)?, joint.inverse_bind));
        let agrees = |placement: &Placement| {
            let mut pairs = placement.joints.iter().filter_map(known);
            pairs.all(|(shared, own)| SkinJoint::binds_agree(shared, own))
        };
        let Some((shared, first)) = own.joints.iter().find_map(known).filter(|_| !agrees(&own))
        else {
            return own;
        };
        let moved = self.placement(
            own.node,
            shared.inverse() * first * own.to_file,
            own.bones.clone(),
        );
        if agrees(&moved) { moved } else { own }
    }

    fn placement(&self, node: usize, to_file: Mat4, bones: IndexSet<u32>) -> Placement {
        let joint_of = |&bone: &u32| {
            let bone = self.skeleton.bones[bone as usize];
            SkinJoint {
                node: self.node_of(bone.joint),
                inverse_bind: self.tree.from_node[bone.joint].inverse()
                    * bone.inverse_bind
                    * to_file.inverse(),
            }
        };
        let joints = bones.iter().map(joint_of).collect();
        Placement {
            node,
            to_file,
            bones,
            joints,
        }
    }

    fn node_of(&self, joint: usize) -> usize {
        self.tree.node_of[joint].expect("a joint that a skin or a kept mesh needs is not folded")
    }

    fn node_name(&mut self, mesh: &Mesh) -> String {
        if self.tree.names.is_taken(&mesh.name) {
            return self
                .tree
                .names
                .claim(&format!("{}{MESH_NODE_SUFFIX}", mesh.name));
        }
        self.tree.names.claim(&mesh.name)
    }
}
