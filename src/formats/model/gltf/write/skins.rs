//! Writes a mesh's skinning: its `JOINTS_n` and `WEIGHTS_n` attributes, and a skin for them.

use std::collections::BTreeMap;

use glam::{Affine3A, Mat4};
use gltf::json::mesh::Semantic;
use gltf::json::validation::Checked::{self, Valid};
use gltf::json::{Accessor, Index, Skin};
use indexmap::IndexSet;

use super::writer::Writer;
use crate::lists::Lists;
use crate::model::Influence;

/// Each pair of attributes holds this many influences for each vertex.
const SET_SIZE: usize = 4;

pub type Attributes = BTreeMap<Checked<Semantic>, Index<Accessor>>;

impl Writer<'_> {
    /// `influences` are indexed by vertex. The skin lists only the bones that they use.
    pub fn add_skin(
        &mut self,
        influences: &Lists<Influence>,
        attributes: &mut Attributes,
    ) -> Index<Skin> {
        let bones = influences.items().iter().map(|influence| influence.bone);
        let used_bones: IndexSet<u32> = bones.collect();
        let sort = |of_vertex| heaviest_first(of_vertex, &used_bones);
        let by_vertex: Vec<_> = influences.iter().map(sort).collect();
        let max_influences = by_vertex.iter().map(Vec::len).max().unwrap_or(0);
        for set in 0..max_influences.div_ceil(SET_SIZE) {
            self.add_influence_set(&by_vertex, set, attributes);
        }

        let mut joints = Vec::new();
        let mut inverse_binds = Vec::new();
        for &bone in &used_bones {
            let bone = self.model.bones[bone as usize];
            joints.push(Index::new(bone.joint as u32));
            // Validators want the last row to be exactly 0, 0, 0, 1.
            inverse_binds.push(Mat4::from(Affine3A::from_mat4(bone.inverse_bind)).to_cols_array());
        }
        let inverse_binds = self.add_floats(&inverse_binds);
        self.json.push(Skin {
            inverse_bind_matrices: Some(inverse_binds),
            joints,
            skeleton: None,
            name: None,
            extensions: None,
            extras: None,
        })
    }

    /// Slots that a vertex does not need have joint 0 at weight 0.
    fn add_influence_set(
        &mut self,
        by_vertex: &[Vec<(u16, f32)>],
        set: usize,
        attributes: &mut Attributes,
    ) {
        let mut joints = vec![[0; SET_SIZE]; by_vertex.len()];
        let mut weights = vec![[0.0; SET_SIZE]; by_vertex.len()];
        for (vertex, influences) in by_vertex.iter().enumerate() {
            let in_this_set = influences.iter().skip(set * SET_SIZE).take(SET_SIZE);
            for (slot, &influence) in in_this_set.enumerate() {
                (joints[vertex][slot], weights[vertex][slot]) = influence;
            }
        }
        let joints = self.add_joint_attribute(&joints);
        attributes.insert(Valid(Semantic::Joints(set as u32)), joints);
        let weights = self.add_attribute(weights.into_iter());
        attributes.insert(Valid(Semantic::Weights(set as u32)), weights);
    }
}

/// A vertex's influences, each as an index into `used_bones` and a weight. glTF allows a joint only
/// once on a vertex, so repeats are summed. They are sorted, as some importers read only four.
fn heaviest_first(influences: &[Influence], used_bones: &IndexSet<u32>) -> Vec<(u16, f32)> {
    let mut totals: BTreeMap<u16, f32> = BTreeMap::new();
    for influence in influences {
        let joint = used_bones.get_index_of(&influence.bone).unwrap_or(0) as u16;
        *totals.entry(joint).or_insert(0.0) += influence.weight;
    }
    let mut sorted = Vec::from_iter(totals);
    sorted.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    sorted
}
