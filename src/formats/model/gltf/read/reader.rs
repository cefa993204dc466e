//! What the steps of reading a glTF share: the model so far, and where each node went in it.

use std::collections::HashMap;
use std::ops::Range;

use glam::Mat4;
use indexmap::IndexSet;

use super::file::File;
use super::materials::MappedMaterial;
use crate::error::Result;
use crate::limits;
use crate::model::{Layout, Model, NodeLayout, UniqueNames, rest_matrices};

pub struct Reader<'a> {
    pub file: &'a File,
    /// The nodes that are in the scene. A node's index in this set is the index of its joint.
    pub scene_nodes: &'a IndexSet<usize>,
    pub materials: &'a [MappedMaterial],
    pub model: Model,
    pub layout: Layout,
    /// Each node's indices in the model's meshes. An instanced node has several.
    pub meshes_by_node: HashMap<usize, Range<usize>>,
    /// For each of the file's materials that is used, the meshes and the groups in them that have it.
    pub material_users: HashMap<usize, Vec<(usize, usize)>>,
    /// Each joint's matrix in the scene, at rest.
    pub rest_matrices: Vec<Mat4>,
    pub mesh_names: UniqueNames,
    /// A rough measure of the memory that the model takes so far.
    element_count: usize,
}

impl<'a> Reader<'a> {
    /// `model` has its joints already.
    pub fn new(
        file: &'a File,
        scene_nodes: &'a IndexSet<usize>,
        materials: &'a [MappedMaterial],
        model: Model,
    ) -> Self {
        let layout_of = |&index: &usize| NodeLayout {
            index,
            is_named: file.json.nodes[index].name.is_some(),
        };
        Self {
            file,
            scene_nodes,
            materials,
            rest_matrices: rest_matrices(&model.joints),
            model,
            layout: Layout {
                nodes: scene_nodes.iter().map(layout_of).collect(),
                ..Layout::default()
            },
            meshes_by_node: HashMap::new(),
            material_users: HashMap::new(),
            mesh_names: UniqueNames::default(),
            element_count: 0,
        }
    }

    pub fn meshes_of(&self, node: usize) -> Range<usize> {
        self.meshes_by_node.get(&node).cloned().unwrap_or_default()
    }

    /// Counts data that is about to be added against the memory limit. Many nodes can share one
    /// accessor, so a small file can need a lot of memory.
    pub fn count_elements(&mut self, count: usize) -> Result<()> {
        self.element_count = limits::ELEMENTS.check(self.element_count + count)?;
        Ok(())
    }
}
