//! Finds a skin for a mesh. A character has one skin where it can, so joints are added to a skin that
//! is there already unless that skin binds one of them in another way.

use glam::{Affine3A, Mat4};
use itertools::Itertools;
use serde_json::json;

use super::accessors::Format;
use super::export::SkinJoint;
use super::json::{self, as_index, items};
use super::writer::{Skin, Writer};
use crate::error::Result;

impl Writer<'_> {
    /// Adds joints to the skin of one of the document's nodes, and returns the index of each in it.
    /// A node that has no skin is given one.
    pub fn bind(&mut self, node: usize, joints: &[SkinJoint]) -> Result<Vec<usize>> {
        let index = match as_index(&self.document.json["nodes"][node]["skin"]) {
            Some(own) => self.read_skin(own).map(|()| own)?,
            None => self.skin_for(joints)?,
        };
        json::set(self.document.item("nodes", node), "skin", index);

        let skin = self.skins.entry(index).or_default();
        let mut slots = Vec::new();
        for joint in joints {
            let node = self.node_indices[joint.node];
            let slot = skin.joints.iter().position(|&(own, _)| own == node);
            slots.push(slot.unwrap_or(skin.joints.len()));
            if slot.is_none() {
                skin.joints.push((node, joint.inverse_bind));
                skin.has_new_joints = true;
            }
        }
        Ok(slots)
    }

    /// The first skin that can take these joints, or else a new one.
    fn skin_for(&mut self, joints: &[SkinJoint]) -> Result<usize> {
        for index in 0..self.document.count("skins") {
            self.read_skin(index)?;
            if self.can_join(&self.skins[&index], joints) {
                return Ok(index);
            }
        }
        Ok(self.document.push("skins", json!({})))
    }

    /// Puts one of the document's skins in `self.skins`, unless it is there.
    pub fn read_skin(&mut self, index: usize) -> Result<()> {
        if self.skins.contains_key(&index) {
            return Ok(());
        }
        let written = &self.document.json["skins"][index];
        let numbers = match written.get("inverseBindMatrices") {
            Some(accessor) => self.read(accessor)?.0,
            None => Vec::new(),
        };
        let matrices = numbers.as_chunks().0.iter().map(Mat4::from_cols_array);
        let nodes = items(&written["joints"]).iter().filter_map(as_index);
        let skin = Skin {
            joints: nodes
                .zip(matrices.chain(std::iter::repeat(Mat4::IDENTITY)))
                .collect(),
            has_new_joints: false,
        };
        self.skins.insert(index, skin);
        Ok(())
    }

    /// glTF wants a skin's joints to have one root, and allows each only once.
    fn can_join(&self, skin: &Skin, joints: &[SkinJoint]) -> bool {
        let agrees = |joint: &SkinJoint| {
            let mut same = skin
                .joints
                .iter()
                .filter(|(node, _)| *node == self.node_indices[joint.node]);
            same.all(|&(_, own)| SkinJoint::binds_agree(own, joint.inverse_bind))
        };
        let is_first = |&node: &usize| skin.joints.first().is_some_and(|&(own, _)| own == node);
        let first = self.node_indices.iter().position(is_first);
        first.is_some_and(|first| self.root_of(first) == self.root_of(joints[0].node))
            && joints.iter().all(agrees)
    }

    /// Both are indices of the export's nodes.
    fn root_of(&self, node: usize) -> usize {
        self.lineage(node).last().unwrap_or(node)
    }

    fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&child| self.export.nodes[child].parent)
    }

    /// Writes the joints and the matrices of each skin that has gained any.
    pub fn finish_skins(&mut self) {
        let skins = std::mem::take(&mut self.skins);
        for (index, skin) in skins.into_iter().sorted_by_key(|&(index, _)| index) {
            if !skin.has_new_joints {
                continue;
            }
            let (nodes, matrices): (Vec<usize>, Vec<Mat4>) = skin.joints.into_iter().unzip();
            // Validators want the last row to be exactly 0, 0, 0, 1.
            let exact = |matrix| Mat4::from(Affine3A::from_mat4(matrix)).to_cols_array();
            let numbers = Vec::from_iter(matrices.into_iter().flat_map(exact));
            let accessor = self.document.add_numbers(&numbers, Format::floats(16));

            let root = as_index(&self.document.json["skins"][index]["skeleton"]);
            let has_lost_its_root = root.is_some_and(|root| !self.are_all_under(&nodes, root));
            let written = self.document.item("skins", index);
            if has_lost_its_root {
                json::remove(written, "skeleton");
            }
            json::set(written, "joints", nodes);
            json::set(written, "inverseBindMatrices", accessor);
        }
    }

    /// These are indices of the document's nodes.
    fn are_all_under(&self, nodes: &[usize], root: usize) -> bool {
        let mut of_export = self
            .node_indices
            .iter()
            .positions(|index| nodes.contains(index));
        of_export.all(|node| {
            self.lineage(node)
                .any(|above| self.node_indices[above] == root)
        })
    }
}
