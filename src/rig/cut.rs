//! Cuts a mesh open. The polygons on one side of the cut get copies of its vertices, as those along
//! a UV seam do, so the file's points keep their indices.

use std::collections::HashMap;

use glam::Vec3;
use indexmap::IndexSet;

use super::deltas::{Delta, Deltas};
use super::geometry::Geometry;
use super::mesh::Mesh;
use crate::model::Binding;
use crate::shared::Shared;

impl Mesh {
    /// `is_cut` takes the indices of a polygon and of one of its vertices. Where it returns true,
    /// the polygon gets a copy of the vertex, moved by `shift`.
    pub fn cut(&mut self, is_cut: impl Fn(usize, u32) -> bool, shift: Vec3) {
        let mut geometry = Geometry::clone(&self.geometry);
        let first_copy = geometry.positions.len();
        let mut originals = IndexSet::new();
        geometry.faces = Default::default();
        for (face, vertices) in self.geometry.faces.iter().enumerate() {
            geometry.faces.push(vertices.iter().map(|&vertex| {
                if is_cut(face, vertex) {
                    (first_copy + originals.insert_full(vertex as usize).0) as u32
                } else {
                    vertex
                }
            }));
        }
        geometry.add_copies(&originals, shift);
        geometry.triangulate();
        geometry.computed_normals = geometry.smooth_normals(&geometry.smoothing_group_of);
        self.geometry = Shared::new(geometry);

        for shape in self.targets.iter_mut().chain(&mut self.identity_shapes) {
            shape.deltas = Shared::new(with_copies(&shape.deltas, &originals, first_copy));
        }
        if let Binding::Skinned(influences) = &mut self.binding {
            for &original in &originals {
                influences.push(influences[original].to_vec());
            }
        }
    }
}

impl Geometry {
    fn add_copies(&mut self, originals: &IndexSet<usize>, shift: Vec3) {
        // Copies of one smoothing group form a new one, so that normals do not blend across the
        // cut.
        let mut new_groups = HashMap::new();
        for &original in originals {
            let copy = self.positions.len() as u32;
            let group = new_groups.entry(self.smoothing_group_of[original]);
            self.smoothing_group_of.push(*group.or_insert(copy));
            self.point_of.push(self.point_of[original]);
            self.positions.push(self.positions[original] + shift);
            self.normals.push(self.normals[original]);
            self.file_normal_of.push(self.file_normal_of[original]);
            self.uvs.extend(self.uvs.get(original).copied());
            self.colors.extend(self.colors.get(original).copied());
        }
    }
}

fn with_copies(deltas: &Deltas, originals: &IndexSet<usize>, first_copy: usize) -> Deltas {
    let mut extended = deltas.clone();
    for delta in &deltas.list {
        if let Some(index) = originals.get_index_of(&(delta.vertex as usize)) {
            let vertex = (first_copy + index) as u32;
            extended.list.push(Delta { vertex, ..*delta });
        }
    }
    extended.list.sort_by_key(|delta| delta.vertex);
    extended
}
