//! Splits a mesh's triangles into the batches that are drawn with one call each.

use std::collections::BTreeMap;
use std::ops::Range;

use glam::{Mat4, Vec3};

use super::sorted::SortedTriangles;
use crate::motion::Pose;
use crate::render::gl::Context;
use crate::rig::{Bounds, Mesh, Rig};

/// A triangle is buried if none of its corners sees more of its surroundings than this. It
/// decides only the order of drawing, and is a first guess.
const BURIED_OPENNESS: f32 = 0.3;

/// The triangles that one call draws.
pub struct GpuBatch {
    /// An index of the mesh's materials.
    pub material: usize,
    pub eye: Option<usize>,
    pub stage: Stage,
    pub index_range: Range<i32>,
    /// Whether any target moves them.
    pub is_morphed: bool,
    /// The sphere round them at rest, by which batches are sorted.
    pub center: Vec3,
    pub radius: f32,
    /// The sphere is taken to follow the same bones as this vertex.
    any_vertex: usize,
    /// What is drawn in place of the range, if the material is see-through.
    pub sorted: Option<SortedTriangles>,
}

/// Batches are drawn in the order of their stages.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Exposed,
    /// Such as the scalp under hair, or the inside of a mouth. Most of it then fails the test of
    /// depth, and is never shaded.
    Buried,
    SeeThrough,
}

impl GpuBatch {
    /// `mesh` is the one that the batch is part of.
    pub fn to_scene(&self, mesh: &Mesh, pose: &Pose) -> Mat4 {
        mesh.binding.matrix(self.any_vertex, &pose.bone_matrices)
    }
}

/// Appends each batch's triangles to `indices`. `openness` is indexed by vertex.
pub fn add_batches(
    context: &mut Context,
    rig: &Rig,
    mesh_index: usize,
    openness: Option<&[f32]>,
    indices: &mut Vec<u32>,
) -> Vec<GpuBatch> {
    let mesh = &rig.meshes[mesh_index];
    let positions = &mesh.geometry.positions;
    let is_morphed = mesh.morphed_vertices();
    let mut batches = Vec::new();
    for batch in rig.batches(mesh_index) {
        let blends = mesh.materials[batch.material].blends();
        let mut by_stage: BTreeMap<Stage, Vec<[u32; 3]>> = BTreeMap::new();
        for triangle in batch.triangles {
            let stage = stage_of(triangle, blends, openness);
            by_stage.entry(stage).or_default().push(triangle);
        }
        for (stage, triangles) in by_stage {
            // Neighbouring triangles are drawn together, so that fewer vertices are shaded twice.
            let reordered =
                meshopt::optimize_vertex_cache(triangles.as_flattened(), positions.len());
            let bounds: Bounds = reordered
                .iter()
                .map(|&vertex| positions[vertex as usize])
                .collect();
            let start = indices.len() as i32;
            indices.extend(&reordered);
            batches.push(GpuBatch {
                material: batch.material,
                eye: batch.eye,
                stage,
                index_range: start..indices.len() as i32,
                is_morphed: reordered.iter().any(|&vertex| is_morphed[vertex as usize]),
                center: bounds.center(),
                radius: bounds.diagonal() / 2.0,
                any_vertex: reordered[0] as usize,
                sorted: blends.then(|| SortedTriangles::new(context, &reordered, positions)),
            });
        }
    }
    batches
}

fn stage_of(triangle: [u32; 3], blends: bool, openness: Option<&[f32]>) -> Stage {
    if blends {
        return Stage::SeeThrough;
    }
    if let Some(openness) = openness
        && triangle
            .iter()
            .all(|&vertex| openness[vertex as usize] < BURIED_OPENNESS)
    {
        return Stage::Buried;
    }
    Stage::Exposed
}
