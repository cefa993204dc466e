//! Splits a mesh's triangles into the batches that are drawn with one call each.

use std::collections::BTreeMap;
use std::rc::Rc;

use glam::{Mat3, Mat4, Vec3, Vec4, Vec4Swizzles};
use miniquad::{BufferId, BufferSource, RenderingBackend};

use super::sorted::Sorter;
use crate::memo::KeyedMemo;
use crate::motion::Pose;
use crate::render::driver::Processor;
use crate::render::gl::Context;
use crate::render::style::Shot;
use crate::render::vertices::index_buffer;
use crate::render::wrinkles::{MapSet, Marks};
use crate::rig::{Bounds, Mesh, Rig, Texture};
use crate::scene::Wrinkles;
use crate::shared::Shared;

/// A triangle is buried if none of its corners sees more of its surroundings than this. It
/// decides only the order of drawing, and is a first guess.
const BURIED_OPENNESS: f32 = 0.3;

/// The triangles that one call draws.
pub struct GpuBatch {
    /// An index of the mesh's materials.
    pub material: usize,
    pub eye: Option<usize>,
    pub queue: Queue,
    /// In the order that they are drawn in.
    pub triangles: Rc<[[u32; 3]]>,
    /// The same on the GPU. The CPU path has none.
    pub indices: Option<BufferId>,
    /// Whether any target moves them.
    pub is_morphed: bool,
    /// The sphere round them at rest, by which batches are sorted.
    pub center: Vec3,
    pub radius: f32,
    /// The sphere is taken to follow the same bones as this vertex.
    any_vertex: usize,
    /// Only a see-through batch has one.
    sorter: Option<Sorter>,
    wrinkle_marks: KeyedMemo<WrinkleLayout, Vec<MapSet>>,
}

/// What decides where a material's wrinkles lie.
#[derive(PartialEq)]
struct WrinkleLayout {
    atlas: Shared<Texture>,
    uv_transform: Vec4,
}

/// Batches are drawn in the order of their queues.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Queue {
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

    /// Puts the triangles in order for a shot, if they are see-through.
    pub fn sort(&mut self, context: &mut Context, mesh: &Mesh, shot: Shot) {
        // Nearness is a dot product in the scene, so the transpose takes it to the mesh.
        let to_mesh = Mat3::from_mat4(self.to_scene(mesh, shot.pose)).transpose();
        if let Some(sorter) = &mut self.sorter
            && let Some(sorted) = sorter.new_order(to_mesh * (shot.camera.eye - shot.camera.target))
        {
            if let Some(indices) = self.indices {
                context.buffer_update(indices, BufferSource::slice(sorted.as_flattened()));
            }
            self.triangles = sorted;
        }
    }

    /// The wrinkle maps that mark each triangle of an opaque batch. `uv_transform` is the shader's.
    pub fn wrinkle_marks(
        &self,
        mesh: &Mesh,
        wrinkles: &Wrinkles,
        uv_transform: Vec4,
    ) -> Shared<Vec<MapSet>> {
        let layout = WrinkleLayout {
            atlas: wrinkles.atlas.clone(),
            uv_transform,
        };
        let uv_of = |vertex: u32| {
            let uv = mesh.geometry.uvs.get(vertex as usize).copied();
            uv.unwrap_or_default() * uv_transform.xy() + uv_transform.zw()
        };
        self.wrinkle_marks.get(layout, || {
            let marks = Marks::of(wrinkles);
            let under = |triangle: &[u32; 3]| marks.under(triangle.map(uv_of));
            self.triangles.iter().map(under).collect()
        })
    }
}

/// `openness` is indexed by vertex.
pub fn upload_batches(
    context: &mut Context,
    rig: &Rig,
    mesh_index: usize,
    openness: Option<&[f32]>,
    processor: Processor,
) -> Vec<GpuBatch> {
    let mesh = &rig.meshes[mesh_index];
    let positions = &mesh.geometry.positions;
    let is_morphed = mesh.morphed_vertices();
    let mut batches = Vec::new();
    for batch in rig.batches(mesh_index) {
        let blends = mesh.materials[batch.material].blends();
        let mut by_queue: BTreeMap<Queue, Vec<[u32; 3]>> = BTreeMap::new();
        for triangle in batch.triangles {
            let queue = queue_of(triangle, blends, openness);
            by_queue.entry(queue).or_default().push(triangle);
        }
        for (queue, triangles) in by_queue {
            // Neighbouring triangles are drawn together, so that fewer vertices are shaded twice.
            let reordered =
                meshopt::optimize_vertex_cache(triangles.as_flattened(), positions.len());
            let bounds: Bounds = reordered
                .iter()
                .map(|&vertex| positions[vertex as usize])
                .collect();
            let triangles: &[[u32; 3]] = reordered.as_chunks().0;
            batches.push(GpuBatch {
                material: batch.material,
                eye: batch.eye,
                queue,
                triangles: triangles.into(),
                indices: (processor == Processor::Gpu).then(|| index_buffer(context, &reordered)),
                is_morphed: reordered.iter().any(|&vertex| is_morphed[vertex as usize]),
                center: bounds.center(),
                radius: bounds.diagonal() / 2.0,
                any_vertex: reordered[0] as usize,
                sorter: blends.then(|| Sorter::new(triangles, positions)),
                wrinkle_marks: KeyedMemo::default(),
            });
        }
    }
    batches
}

fn queue_of(triangle: [u32; 3], blends: bool, openness: Option<&[f32]>) -> Queue {
    if blends {
        return Queue::SeeThrough;
    }
    if let Some(openness) = openness
        && triangle
            .iter()
            .all(|&vertex| openness[vertex as usize] < BURIED_OPENNESS)
    {
        return Queue::Buried;
    }
    Queue::Exposed
}
