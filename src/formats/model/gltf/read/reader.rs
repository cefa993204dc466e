//! What the steps of reading a glTF share: the model so far, and where each node went in it.

use std::collections::HashMap;

use glam::Mat4;

use super::file::File;
use crate::error::Result;
use crate::limits;
use crate::model::{Bone, Model, UniqueNames};

pub struct Reader<'a> {
    pub file: &'a File,
    pub model: Model,
    /// The joint of each node that is in the scene.
    pub joint_of_node: HashMap<usize, usize>,
    /// Each node's indices in the model's meshes. An instanced node has several.
    pub meshes_of_node: HashMap<usize, Vec<usize>>,
    /// Each joint's matrix in the scene, at rest.
    pub rest_matrices: Vec<Mat4>,
    pub mesh_names: UniqueNames,
    /// A rough measure of the memory that the model takes so far.
    element_count: usize,
}

impl<'a> Reader<'a> {
    pub fn new(file: &'a File) -> Self {
        Self {
            file,
            model: Model::default(),
            joint_of_node: HashMap::new(),
            meshes_of_node: HashMap::new(),
            rest_matrices: Vec::new(),
            mesh_names: UniqueNames::default(),
            element_count: 0,
        }
    }

    /// Counts data that is about to be added against the limit.
    /// Many nodes can share one accessor, so a small file can ask for a lot.
    pub fn count_elements(&mut self, count: usize) -> Result<()> {
        self.element_count = limits::ELEMENTS.check(self.element_count + count)?;
        Ok(())
    }

    /// Gives the new bone's index.
    pub fn add_bone(&mut self, bone: Bone) -> Result<u32> {
        let index = self.model.bones.len();
        limits::JOINTS.check(index + 1)?;
        self.model.bones.push(bone);
        Ok(index as u32)
    }
}
