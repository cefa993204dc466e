//! A rig's data on the GPU. Deltas go up once; a frame sends only weights and bones.

use std::collections::HashMap;
use std::ops::Range;

use bytemuck::Pod;
use glam::{IVec3, Vec3, Vec4};
use image::imageops;
use miniquad::*;

use super::gl::{Context, Table};
use super::programs::{FixedVertex, MovingVertex};
use super::source::{TURN_BITS, TURN_STEP};
use crate::error::{Error, Result};
use crate::lists::Lists;
use crate::model::Binding;
use crate::motion::Pose;
use crate::rig::{Bounds, Mesh, Occlusion, Rig, Texture};
use crate::scene::Scene;
use crate::shared::Shared;

pub struct GpuRig {
    pub rig: Shared<Rig>,
    /// What the vertices carry, if anything. Only the studio look needs it.
    pub occlusion: Option<Shared<Occlusion>>,
    pub meshes: Vec<GpuMesh>,
    pub pose: Table,
}

pub struct GpuMesh {
    pub rest: BufferId,
    /// Made when the CPU path or a heat map first needs them.
    pub posed: Option<BufferId>,
    pub heat: Option<BufferId>,
    pub fixed: BufferId,
    pub indices: BufferId,
    pub deltas: Table,
    pub move_step: f32,
    pub influences: Table,
    pub batches: Vec<Batch>,
}

/// Triangles drawn by one call.
pub struct Batch {
    /// Any of the mesh's parts with the material that they share.
    pub part: usize,
    pub eye: Option<usize>,
    pub indices: Range<i32>,
    pub center: Vec3,
    pub radius: f32,
    /// Any of its vertices, for finding the bone that carries it.
    pub vertex: usize,
    /// Whether any target moves it.
    pub is_morphed: bool,
}

pub fn buffer<T: Pod>(context: &mut Context, kind: BufferType, items: &[T]) -> BufferId {
    context.new_buffer(kind, BufferUsage::Immutable, BufferSource::slice(items))
}

/// Fills a buffer that changes from frame to frame, making it the first time.
pub fn stream<T: Pod>(
    context: &mut Context,
    buffer: &mut Option<BufferId>,
    items: &[T],
) -> BufferId {
    let make = || {
        context.new_buffer(
            BufferType::VertexBuffer,
            BufferUsage::Stream,
            BufferSource::empty::<T>(items.len()),
        )
    };
    let buffer = *buffer.get_or_insert_with(make);
    context.buffer_update(buffer, BufferSource::slice(items));
    buffer
}

impl GpuRig {
    pub fn new(
        context: &mut Context,
        rig: &Shared<Rig>,
        occlusion: Option<&Shared<Occlusion>>,
    ) -> Self {
        let sky_of =
            |mesh: usize| occlusion.map(|occlusion| &occlusion.ambient_occlusion[mesh][..]);
        let meshes =
            (0..rig.meshes.len()).map(|index| GpuMesh::new(context, rig, index, sky_of(index)));
        Self {
            meshes: meshes.collect(),
            pose: Table::new(
                context,
                &vec![[0.0_f32; 4]; bone_texel(rig, rig.skeleton.bones.len())],
            ),
            rig: rig.clone(),
            occlusion: occlusion.cloned(),
        }
    }

    pub fn set_pose(&self, context: &Context, scene: &Scene, pose: &Pose) {
        let weights = scene
            .channels
            .targets
            .clone()
            .map(|target| pose.weights(scene, target));
        let rows = pose
            .bone_matrices
            .iter()
            .flat_map(|bone| [0, 1, 2].map(|row| bone.row(row).to_array()));
        self.pose.write(
            context,
            &weights
                .map(|crate::facs::BySide { left, right }| [left, right, 0.0, 0.0])
                .chain(rows)
                .collect::<Vec<_>>(),
        );
    }

    pub fn delete(self, context: &mut Context) {
        for mesh in self.meshes {
            let buffers = [mesh.rest, mesh.fixed, mesh.indices]
                .into_iter()
                .chain(mesh.posed)
                .chain(mesh.heat);
            buffers.for_each(|buffer| context.delete_buffer(buffer));
            [mesh.deltas, mesh.influences]
                .into_iter()
                .for_each(|table| context.delete_texture(table.id()));
        }
        context.delete_texture(self.pose.id());
    }
}

/// A table that is larger than the driver's textures would read as zeros, and the face would stand still.
pub fn check_tables_fit(rig: &Rig, texture_side: u32) -> Result<()> {
    for mesh in &rig.meshes {
        let deltas = mesh
            .targets
            .iter()
            .map(|target| target.deltas.list.len())
            .sum();
        let influences = match &mesh.binding {
            Binding::Skinned(lists) => lists.items().len(),
            Binding::Rigid(_) => 0,
        };
        let pose = bone_texel(rig, rig.skeleton.bones.len());
        if Table::side_for(pose.max(deltas).max(influences)) > texture_side as usize {
            let name = &mesh.name;
            let error = Error::new(format!(
                "`{name}` is too large for this driver's textures of {texture_side} pixels a side"
            ));
            return Err(error.help("leave some targets out, or split the mesh"));
        }
    }
    Ok(())
}

fn bone_texel(rig: &Rig, bone: usize) -> usize {
    rig.targets.len() + 3 * bone
}

impl GpuMesh {
    fn new(context: &mut Context, rig: &Rig, index: usize, sky: Option<&[Vec4]>) -> Self {
        let mesh = &rig.meshes[index];
        let geometry = &mesh.geometry;
        let (indices, batches) = batches(rig, index);
        let slots = order_of_use(&indices, geometry.positions.len());
        let (deltas, move_step) = pack_deltas(mesh, &slots);
        let influences = match &mesh.binding {
            Binding::Skinned(lists) => lists.map(|influence| {
                [
                    bone_texel(rig, influence.bone as usize) as f32,
                    influence.weight,
                    0.0,
                    0.0,
                ]
            }),
            Binding::Rigid(_) => Lists::default(),
        };
        let vertices = 0..geometry.positions.len();
        let rest = vertices.clone().map(|vertex| MovingVertex {
            position: geometry.positions[vertex],
            normal: geometry.normals[vertex],
            sky: sky.map_or(Vec4::ONE, |sky| sky[vertex]).into(),
        });
        let fixed = vertices.map(|vertex| {
            let (deltas, influences) = (
                deltas.range(slots[vertex]),
                if influences.is_empty() {
                    0..0
                } else {
                    influences.range(vertex)
                },
            );
            FixedVertex {
                rest: geometry.positions[vertex],
                uv: geometry.uvs.get(vertex).copied().unwrap_or_default().into(),
                color: geometry
                    .colors
                    .get(vertex)
                    .copied()
                    .unwrap_or(Vec4::ONE)
                    .into(),
                lists: [deltas.start, deltas.end, influences.start, influences.end]
                    .map(|index| index as u32),
            }
        });

        Self {
            rest: buffer(context, BufferType::VertexBuffer, &rest.collect::<Vec<_>>()),
            fixed: buffer(
                context,
                BufferType::VertexBuffer,
                &fixed.collect::<Vec<_>>(),
            ),
            indices: buffer(context, BufferType::IndexBuffer, &indices),
            deltas: Table::new(context, deltas.items()),
            influences: Table::new(context, influences.items()),
            posed: None,
            heat: None,
            move_step,
            batches,
        }
    }
}

/// For each vertex, its rank by first use. Deltas are stored in this order, so that a frame reads them in one sweep.
fn order_of_use(indices: &[u32], vertices: usize) -> Vec<usize> {
    let (mut slots, mut taken) = (vec![None; vertices], 0..);
    for vertex in indices
        .iter()
        .map(|&vertex| vertex as usize)
        .chain(0..vertices)
    {
        slots[vertex] = slots[vertex].or_else(|| taken.next());
    }
    slots.into_iter().flatten().collect()
}

/// Each slot's deltas, 16 bytes each, and the length that a packed 1 stands for: 2⁻¹⁹ of the longest move.
fn pack_deltas(mesh: &Mesh, slots: &[usize]) -> (Lists<[i32; 4]>, f32) {
    let longest = mesh
        .targets
        .iter()
        .map(|target| target.deltas.longest_move)
        .fold(1e-30, f32::max);
    let move_step = longest / ((1 << (31 - TURN_BITS)) - 1) as f32;
    let nearest = |steps: Vec3| (steps + Vec3::splat(0.5).copysign(steps)).as_ivec3();
    let packed = mesh
        .targets
        .iter()
        .flat_map(|crate::rig::MeshTarget { target, deltas }| {
            deltas.list.iter().map(move |delta| {
                let turn =
                    nearest(delta.normal.clamp(Vec3::splat(-2.0), Vec3::splat(2.0)) / TURN_STEP)
                        & IVec3::splat((1 << TURN_BITS) - 1);
                let axes: IVec3 = (nearest(delta.position / move_step) << TURN_BITS) | turn;
                (
                    slots[delta.vertex as usize],
                    axes.extend(*target as i32).to_array(),
                )
            })
        });
    (
        Lists::grouped(mesh.geometry.positions.len(), packed),
        move_step,
    )
}

fn batches(rig: &Rig, index: usize) -> (Vec<u32>, Vec<Batch>) {
    let geometry = &rig.meshes[index].geometry;
    let mut is_moved = vec![false; geometry.positions.len()];
    let deltas = rig.meshes[index]
        .targets
        .iter()
        .flat_map(|target| &target.deltas.list);
    deltas.for_each(|delta| is_moved[delta.vertex as usize] = true);
    let mut indices = Vec::new();
    let batches = rig.batches(index).into_iter().map(
        |crate::rig::Batch {
             material: part,
             eye,
             triangles,
         }| {
            // Neighbouring triangles are drawn together, so that fewer vertices are blended twice.
            let own =
                meshopt::optimize_vertex_cache(triangles.as_flattened(), geometry.positions.len());
            let bounds: Bounds = own
                .iter()
                .map(|&vertex| geometry.positions[vertex as usize])
                .collect();
            let first = indices.len() as i32;
            indices.extend(&own);
            let is_morphed = own.iter().any(|&vertex| is_moved[vertex as usize]);
            Batch {
                part,
                eye,
                indices: first..indices.len() as i32,
                center: bounds.center(),
                radius: bounds.diagonal() / 2.0,
                vertex: own[0] as usize,
                is_morphed,
            }
        },
    );
    let batches = batches.collect();
    (indices, batches)
}

/// Textures are kept across reloads for as long as a rig uses them.
#[derive(Default)]
pub struct Textures(HashMap<Shared<Texture>, TextureId>);

impl Textures {
    pub fn get(&self, texture: &Shared<Texture>) -> Option<TextureId> {
        self.0.get(texture).copied()
    }

    pub fn update(
        &mut self,
        context: &mut Context,
        rig: &Rig,
        longest_side: u32,
        warnings: &mut Vec<Error>,
    ) {
        let used: Vec<_> = rig
            .meshes
            .iter()
            .flat_map(|mesh| &mesh.materials)
            .filter_map(|material| material.texture.as_ref())
            .collect();
        self.0
            .extract_if(|texture, _| !used.contains(&texture))
            .for_each(|(_, id)| context.delete_texture(id));
        // miniquad must forget the deleted names before GL hands them out again.
        context.commit_frame();
        for texture in used {
            self.0
                .entry(texture.clone())
                .or_insert_with(|| upload_texture(context, texture, longest_side, warnings));
        }
    }
}

fn upload_texture(
    context: &mut Context,
    texture: &Texture,
    most: u32,
    warnings: &mut Vec<Error>,
) -> TextureId {
    let (width, height) = texture.pixels.dimensions();
    let shrunk = (width.max(height) > most).then(|| {
        warnings.push(Error::new(format!(
            "`{}` is {width} by {height}, and is scaled down to this driver's limit of {most}",
            texture.name
        )));
        imageops::thumbnail(&texture.pixels, width.min(most), height.min(most))
    });
    let pixels = shrunk.as_ref().unwrap_or(&texture.pixels);
    let params = TextureParams {
        width: pixels.width(),
        height: pixels.height(),
        wrap: TextureWrap::Repeat,
        mipmap_filter: MipmapFilterMode::Linear,
        allocate_mipmaps: true,
        ..TextureParams::default()
    };
    let id = context.new_texture_from_data_and_format(pixels, params);
    context.texture_generate_mipmaps(id);
    id
}
