//! One mesh of a rig: its geometry, and what deforms and colours it.

use glam::Vec3;

use super::deltas::Deltas;
use super::geometry::Geometry;
use super::material::Material;
use crate::model::Binding;
use crate::shared::Shared;

#[derive(Debug, Clone, PartialEq)]
pub struct Mesh {
    pub name: String,
    pub geometry: Shared<Geometry>,
    pub targets: Vec<MeshTarget>,
    /// Here `target` is an index into the rig's identity shapes.
    pub identity_shapes: Vec<MeshTarget>,
    /// There is one material for each of the geometry's parts.
    pub materials: Vec<Material>,
    /// Which bones move each vertex.
    pub binding: Binding,
}

impl Mesh {
    /// The number of deltas in all of the mesh's targets.
    pub fn delta_count(&self) -> usize {
        self.targets.iter().map(|own| own.deltas.list.len()).sum()
    }

    /// What one of the rig's targets does to this mesh.
    pub fn deltas_of(&self, target: usize) -> impl Iterator<Item = &Deltas> {
        let matching = self.targets.iter().filter(move |own| own.target == target);
        matching.map(|own| &*own.deltas)
    }

    /// Replaces or adds what one of the rig's targets does to this mesh. With `None` it does
    /// nothing, but keeps any place that it had in the mesh's list.
    pub fn set_deltas(&mut self, target: usize, deltas: Option<Shared<Deltas>>) {
        if let Some(own) = self.targets.iter_mut().find(|own| own.target == target) {
            own.deltas = deltas.unwrap_or(Shared::new(Deltas::default()));
        } else if let Some(deltas) = deltas {
            self.targets.push(MeshTarget { target, deltas });
        }
    }

    /// How far one of the rig's targets moves each vertex.
    pub fn position_deltas(&self, target: usize) -> Vec<Vec3> {
        let mut by_vertex = vec![Vec3::ZERO; self.geometry.positions.len()];
        for deltas in self.deltas_of(target) {
            for delta in &deltas.list {
                by_vertex[delta.vertex as usize] = delta.position;
            }
        }
        by_vertex
    }

    /// For each vertex, whether any target moves it or turns its normal.
    pub fn morphed_vertices(&self) -> Vec<bool> {
        let mut is_morphed = vec![false; self.geometry.positions.len()];
        for target in &self.targets {
            for delta in &target.deltas.list {
                is_morphed[delta.vertex as usize] = true;
            }
        }
        is_morphed
    }

    /// The triangles of each of the geometry's parts, with its material.
    pub fn triangles_by_material(&self) -> impl Iterator<Item = (&[[u32; 3]], &Material)> {
        let parts = self.geometry.parts.iter();
        let triangles = parts.map(|part| &self.geometry.triangles[part.triangles.clone()]);
        triangles.zip(&self.materials)
    }

    /// The triangles whose material passes a test.
    pub fn triangles_where(&self, test: fn(&Material) -> bool) -> impl Iterator<Item = &[u32; 3]> {
        self.triangles_by_material()
            .filter(move |(_, material)| test(material))
            .flat_map(|(triangles, _)| triangles)
    }
}

/// The part of a rig's target that moves one mesh.
#[derive(Debug, Clone, PartialEq)]
pub struct MeshTarget {
    /// An index into the rig's targets.
    pub target: usize,
    pub deltas: Shared<Deltas>,
}
