//! One mesh on the GPU: its vertices, its triangles in batches, and its tables.

use std::ops::Range;

use glam::Vec4;
use miniquad::{BufferId, BufferSource, RenderingBackend};

use super::batch::{GpuBatch, upload_batches};
use super::deltas::PackedDeltas;
use super::pose_table::PoseTable;
use crate::deform::{self, Deformed};
use crate::lists::Lists;
use crate::model::{Binding, Influence};
use crate::render::driver::Processor;
use crate::render::gl::{Context, Table};
use crate::render::style::Shot;
use crate::render::vertices::{FixedVertex, StreamBuffer, moving_vertices, vertex_buffer};
use crate::rig::{Geometry, Occlusion, Rig};

pub struct GpuMesh {
    pub rest_vertices: BufferId,
    /// The weights of the identity shapes that those have in them.
    identity_weights: Vec<f32>,
    /// The CPU path draws from these in place of the vertices at rest.
    pub posed_vertices: StreamBuffer,
    pub fixed_vertices: BufferId,
    pub heat: StreamBuffer,
    pub batches: Vec<GpuBatch>,
    pub deltas: Table,
    /// The length that a packed position delta of 1 stands for.
    pub position_step: f32,
    pub influences: Table,
}

impl GpuMesh {
    pub fn new(
        context: &mut Context,
        rig: &Rig,
        mesh_index: usize,
        occlusion: Option<&Occlusion>,
        processor: Processor,
    ) -> Self {
        let mesh = &rig.meshes[mesh_index];
        let openness = occlusion.map(|baked| &baked.openness_at_rest[mesh_index][..]);
        let occlusion = occlusion.map_or(&[][..], |baked| &baked.ambient_occlusion[mesh_index]);
        let batches = upload_batches(context, rig, mesh_index, openness, processor);
        let mut deltas = PackedDeltas::default();
        let mut influences = Lists::default();
        if processor == Processor::Gpu {
            let indices = batches
                .iter()
                .flat_map(|batch| batch.triangles.as_flattened());
            deltas = PackedDeltas::new(mesh, &Vec::from_iter(indices.copied()));
            if let Binding::Skinned(by_vertex) = &mesh.binding {
                influences = by_vertex.map(|influence| pack_influence(rig, influence));
            }
        }
        Self {
            rest_vertices: vertex_buffer(
                context,
                &moving_vertices(&mesh.geometry.positions, &mesh.geometry.normals, occlusion),
            ),
            identity_weights: Vec::new(),
            posed_vertices: StreamBuffer::default(),
            fixed_vertices: vertex_buffer(
                context,
                &fixed_vertices(&mesh.geometry, &deltas, &influences),
            ),
            heat: StreamBuffer::default(),
            batches,
            deltas: Table::new(context, deltas.texels()),
            position_step: deltas.position_step,
            influences: Table::new(context, influences.items()),
        }
    }

    /// Identity changes seldom, so it is blended on the CPU and costs a frame nothing.
    pub fn apply_identity(
        &mut self,
        context: &mut Context,
        shot: Shot,
        mesh_index: usize,
        occlusion: &[Vec4],
    ) {
        let person = &shot.pose.person;
        if self.identity_weights != person.weights {
            self.identity_weights = person.weights.clone();
            let Deformed { positions, normals } = deform::at_rest(shot.scene, mesh_index, person);
            let vertices = moving_vertices(&positions, &normals, occlusion);
            context.buffer_update(self.rest_vertices, BufferSource::slice(&vertices));
        }
    }

    pub fn delete(self, context: &mut Context) {
        for indices in self.batches.iter().filter_map(|batch| batch.indices) {
            context.delete_buffer(indices);
        }
        context.delete_buffer(self.rest_vertices);
        context.delete_buffer(self.fixed_vertices);
        self.posed_vertices.delete(context);
        self.heat.delete(context);
        context.delete_texture(self.deltas.id());
        context.delete_texture(self.influences.id());
    }
}

fn pack_influence(rig: &Rig, influence: &Influence) -> [f32; 4] {
    let first_texel = PoseTable::first_texel_of_bone(rig, influence.bone as usize);
    [first_texel as f32, influence.weight, 0.0, 0.0]
}

/// `influences` has no lists for a rigid mesh.
fn fixed_vertices(
    geometry: &Geometry,
    deltas: &PackedDeltas,
    influences: &Lists<[f32; 4]>,
) -> Vec<FixedVertex> {
    let ends_of = |range: Range<usize>| [range.start as u32, range.end as u32];
    let mut vertices = Vec::with_capacity(geometry.positions.len());
    for (vertex, &rest_position) in geometry.positions.iter().enumerate() {
        let uv = geometry.uvs.get(vertex).copied().unwrap_or_default();
        let color = geometry.colors.get(vertex).copied().unwrap_or(Vec4::ONE);
        let influence_range = if influences.is_empty() {
            0..0
        } else {
            influences.range(vertex)
        };
        vertices.push(FixedVertex {
            rest_position,
            uv: uv.into(),
            color: color.into(),
            delta_range: ends_of(deltas.range(vertex)),
            influence_range: ends_of(influence_range),
        });
    }
    vertices
}
