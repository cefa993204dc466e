//! The CPU deformer: the same formulas as shaders/mesh.vert, and the reference that it is tested against.
//!
//! x = x₀ + Σ wᵢ·Δxᵢ and n = normalise(n₀ + Σ wᵢ·Δnᵢ), then linear blend skinning.

use glam::{Mat4, Vec3};
use rayon::prelude::*;

use crate::facs::BySide;
use crate::model::{Binding, Corner, Group, Surface, normal_matrix};
use crate::motion::Pose;
use crate::rig::{Deltas, Mesh};
use crate::scene::Scene;

/// One entry for each vertex of a mesh's geometry.
#[derive(Debug, Clone)]
pub struct Deformed {
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
}

pub fn deform_all(scene: &Scene, pose: &Pose) -> Vec<Deformed> {
    (0..scene.rig.meshes.len())
        .into_par_iter()
        .map(|mesh| deform(scene, mesh, pose))
        .collect()
}

pub fn deform(scene: &Scene, index: usize, pose: &Pose) -> Deformed {
    let mesh = &scene.rig.meshes[index];
    let rest = &mesh.geometry;
    let (mut positions, mut normals) = (rest.positions.clone(), rest.normals.clone());
    let midline = scene.rig.midline();
    for (BySide { left, right }, deltas) in active(scene, index, pose) {
        for delta in &deltas.list {
            let vertex = delta.vertex as usize;
            let weight = if left == right {
                left
            } else {
                right + (left - right) * midline.leftness(rest.positions[vertex].x)
            };
            positions[vertex] += weight * delta.position;
            normals[vertex] += weight * delta.normal;
        }
    }
    let is_still = matches!(mesh.binding, Binding::Rigid(bone) if pose.bone_matrices[bone as usize] == Mat4::IDENTITY);
    for (vertex, (position, normal)) in positions.iter_mut().zip(&mut normals).enumerate() {
        if !is_still {
            let matrix = mesh.binding.matrix(vertex, &pose.bone_matrices);
            (*position, *normal) = (
                matrix.transform_point3(*position),
                normal_matrix(matrix) * *normal,
            );
        }
        *normal = normal.normalize_or(Vec3::Z);
    }
    Deformed { positions, normals }
}

/// The deltas that a pose applies to a mesh, each with its weight on the left and on the right.
pub fn active<'a>(
    scene: &'a Scene,
    mesh: usize,
    pose: &'a Pose,
) -> impl Iterator<Item = (BySide<f32>, &'a Deltas)> {
    let targets = scene.rig.meshes[mesh]
        .targets
        .iter()
        .map(|crate::rig::MeshTarget { target, deltas }| (pose.weights(scene, *target), &**deltas));
    let draft = pose
        .draft
        .iter()
        .filter(move |draft| draft.mesh == mesh)
        .map(|draft| (BySide::both(1.0), &*draft.deltas));
    targets
        .chain(draft)
        .filter(|(weights, _)| *weights != BySide::both(0.0))
}

impl Deformed {
    /// As plain data for export, with the points and polygons of the source file.
    pub fn into_surface(mut self, mesh: &Mesh) -> Surface {
        let geometry = &mesh.geometry;
        self.positions.truncate(geometry.point_count);
        let corner = |&vertex: &u32| Corner {
            point: geometry.point_of[vertex as usize],
            normal: (!self.normals.is_empty()).then_some(vertex),
            uv: (!geometry.uvs.is_empty()).then_some(vertex),
        };
        let groups = geometry.parts.iter().map(|part| Group {
            material: part.material.clone(),
            faces: part.faces.clone(),
        });
        Surface {
            faces: geometry.faces.map(corner),
            points: self.positions,
            colors: Vec::new(),
            normals: self.normals,
            uvs: geometry.uvs.clone(),
            groups: groups.collect(),
            face_signature: None,
        }
    }
}
