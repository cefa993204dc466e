//! Cuts a mesh open. The faces on one side of the cut get copies of its vertices, as those along a
//! UV seam do, so the file's points keep their numbers.

use std::collections::HashMap;

use glam::Vec3;
use indexmap::IndexSet;

use super::deltas::{Delta, Deltas};
use super::geometry::Geometry;
use super::mesh::Mesh;
use super::normals::smooth_normals;
use super::triangulate::triangulate;
use crate::model::Binding;
use crate::shared::Shared;

impl Mesh {
    /// `is_parted` takes a face and one of its vertices. Where it holds, the face gets a copy of
    /// the vertex, moved by `shift`.
    pub fn cut(&mut self, is_parted: impl Fn(usize, u32) -> bool, shift: Vec3) {
        let mut geometry = Geometry::clone(&self.geometry);
        let first_copy = geometry.positions.len();
        let mut originals = IndexSet::new();
        geometry.faces = Default::default();
        for (face, vertices) in self.geometry.faces.iter().enumerate() {
            geometry.faces.push(vertices.iter().map(|&vertex| {
                if is_parted(face, vertex) {
                    (first_copy + originals.insert_full(vertex as usize).0) as u32
                } else {
                    vertex
                }
            }));
        }
        add_copies(&mut geometry, &originals, shift);
        triangulate_again(&mut geometry);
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

fn add_copies(geometry: &mut Geometry, originals: &IndexSet<usize>, shift: Vec3) {
    let mut new_groups = HashMap::new();
    for &original in originals {
        let copy = geometry.positions.len() as u32;
        let group = new_groups
            .entry(geometry.smoothing_group_of[original])
            .or_insert(copy);
        geometry.smoothing_group_of.push(*group);
        geometry.point_of.push(geometry.point_of[original]);
        geometry
            .positions
            .push(geometry.positions[original] + shift);
        geometry.normals.push(geometry.normals[original]);
        geometry
            .file_normal_of
            .push(geometry.file_normal_of[original]);
        geometry.uvs.extend(geometry.uvs.get(original).copied());
        geometry
            .colors
            .extend(geometry.colors.get(original).copied());
    }
    geometry.computed_normals = smooth_normals(
        &geometry.faces,
        &geometry.positions,
        &geometry.smoothing_group_of,
    );
}

fn triangulate_again(geometry: &mut Geometry) {
    geometry.triangles.clear();
    for part in &mut geometry.parts {
        let first = geometry.triangles.len();
        for face in part.faces.clone() {
            triangulate(
                &geometry.faces[face],
                &geometry.positions,
                &mut geometry.triangles,
            );
        }
        part.triangles = first..geometry.triangles.len();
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
