//! Prepares one frame: sends its pose to the GPU, and lists its draw calls in order.
//!
//! Nothing is drawn here. A frame can then be run as any number of passes.

use std::ops::Range;

use glam::{Mat4, Vec4};
use miniquad::{BufferId, RenderingBackend};

use super::gl::Context;
use super::materials::ShaderInputs;
use super::programs::Raster;
use super::skeleton::SkeletonBuffers;
use super::style::Shot;
use super::uniforms::Samplers;
use super::upload::{GpuBatch, GpuMesh, GpuRig, Textures};
use super::vertices::{MovingVertex, VertexBuffers};
use crate::deform::{self, Deformed};
use crate::model::{Binding, Sampling, normal_matrix};

pub struct Frame {
    pub calls: Vec<DrawCall>,
    /// sRGB with premultiplied alpha.
    pub clear_color: Vec4,
    pub wireframe: bool,
    skeleton: Option<SkeletonBuffers>,
}

/// All that one call needs, apart from the projection.
pub struct DrawCall {
    pub inputs: ShaderInputs,
    pub raster: Raster,
    pub writes_depth: bool,
    pub samplers: Samplers,
    /// How the material's texture is read, if it has one.
    pub sampling: Option<Sampling>,
    pub vertices: VertexBuffers,
    pub indices: BufferId,
    pub index_range: Range<i32>,
}

/// A mesh's call, with what decides when it is drawn.
struct PlacedCall {
    call: DrawCall,
    blends: bool,
    /// Among the calls that blend alike, the lower is drawn first.
    order: f32,
}

impl Frame {
    pub fn prepare(
        context: &mut Context,
        rig: &mut GpuRig,
        textures: &Textures,
        shot: Shot,
    ) -> Self {
        let vertices: Vec<VertexBuffers> = (0..rig.meshes.len())
            .map(|mesh| update_vertices(context, rig, mesh, shot))
            .collect();
        rig.pose_table.update(context, shot.scene, shot.pose);

        let builder = CallBuilder {
            shot,
            rig,
            textures,
            vertices,
            common_inputs: ShaderInputs::for_shot(shot),
        };
        let mut calls = builder.sorted_calls();
        let skeleton = SkeletonBuffers::new(context, shot);
        if let Some(skeleton) = &skeleton {
            calls.push(skeleton_call(skeleton, rig));
        }
        Self {
            calls,
            clear_color: shot.style.clear_color(),
            wireframe: shot.style.view.wireframe,
            skeleton,
        }
    }

    /// Frees what was made for this frame alone.
    pub fn delete(self, context: &mut Context) {
        if let Some(skeleton) = self.skeleton {
            skeleton.delete(context);
            // miniquad must forget the deleted names before GL hands them out again.
            context.commit_frame();
        }
    }
}

/// Fills whichever of a mesh's buffers this shot changes, and says which to draw from.
fn update_vertices(
    context: &mut Context,
    rig: &mut GpuRig,
    mesh_index: usize,
    shot: Shot,
) -> VertexBuffers {
    let mesh = &mut rig.meshes[mesh_index];
    mesh.sort_triangles(context, &shot.scene.rig.meshes[mesh_index], shot);
    let mut buffers = VertexBuffers {
        moving: mesh.rest_vertices,
        fixed: mesh.fixed_vertices,
        heat: mesh.fixed_vertices,
    };
    if let Some(heat) = &shot.style.heat {
        buffers.heat = mesh.heat.fill(context, &heat[mesh_index]);
    }
    if shot.style.cpu {
        let occlusion = rig
            .occlusion
            .as_ref()
            .map(|occlusion| &occlusion.ambient_occlusion[mesh_index][..]);
        let vertices = deform_on_cpu(shot, mesh_index, occlusion);
        buffers.moving = mesh.posed_vertices.fill(context, &vertices);
    }
    buffers
}

fn deform_on_cpu(shot: Shot, mesh_index: usize, occlusion: Option<&[Vec4]>) -> Vec<MovingVertex> {
    let binding = &shot.scene.rig.meshes[mesh_index].binding;
    let Deformed { positions, normals } = deform::deform(shot.scene, mesh_index, shot.pose);
    let mut vertices = Vec::with_capacity(positions.len());
    for (vertex, (position, normal)) in positions.into_iter().zip(normals).enumerate() {
        let mut ambient_occlusion = Vec4::ONE;
        if let Some(occlusion) = occlusion {
            // The bent normal turns with the bones, as the normal does.
            let matrix = normal_matrix(binding.matrix(vertex, &shot.pose.bone_matrices));
            ambient_occlusion = (matrix * occlusion[vertex].truncate()).extend(occlusion[vertex].w);
        }
        vertices.push(MovingVertex {
            position,
            normal,
            ambient_occlusion: ambient_occlusion.into(),
        });
    }
    vertices
}

struct CallBuilder<'a> {
    shot: Shot<'a>,
    rig: &'a GpuRig,
    textures: &'a Textures,
    /// For each mesh.
    vertices: Vec<VertexBuffers>,
    common_inputs: ShaderInputs,
}

impl CallBuilder<'_> {
    /// The opaque batches from front to back, and then those that blend from back to front.
    fn sorted_calls(&self) -> Vec<DrawCall> {
        let mut placed = Vec::new();
        for (mesh_index, mesh) in self.shot.scene.rig.meshes.iter().enumerate() {
            if self.shot.style.hidden.contains(&mesh.name) {
                continue;
            }
            for batch in &self.rig.meshes[mesh_index].batches {
                if mesh.materials[batch.material].is_visible() {
                    placed.push(self.place(mesh_index, batch));
                }
            }
        }
        placed.sort_by(|a, b| a.blends.cmp(&b.blends).then(a.order.total_cmp(&b.order)));
        placed.into_iter().map(|placed| placed.call).collect()
    }

    fn place(&self, mesh_index: usize, batch: &GpuBatch) -> PlacedCall {
        let mesh = &self.shot.scene.rig.meshes[mesh_index];
        let to_scene = batch.to_scene(mesh, self.shot.pose);
        let distance = self
            .shot
            .camera
            .eye
            .distance(to_scene.transform_point3(batch.center));
        let blends = mesh.materials[batch.material].blends();
        // An opaque batch goes by its near side. So a head comes before the eyes and the teeth
        // inside it, and what it hides of those is never shaded.
        let order = if blends {
            -distance
        } else {
            distance - batch.radius
        };
        PlacedCall {
            call: self.call(mesh_index, batch),
            blends,
            order,
        }
    }

    fn call(&self, mesh_index: usize, batch: &GpuBatch) -> DrawCall {
        let gpu_mesh = &self.rig.meshes[mesh_index];
        let mesh = &self.shot.scene.rig.meshes[mesh_index];
        let material = &mesh.materials[batch.material];
        let pose_table = self.rig.pose_table.id();
        let texture = material
            .texture
            .as_ref()
            .and_then(|texture| self.textures.get(texture));
        let (indices, index_range) = match &batch.sorted {
            Some(sorted) => (sorted.indices, 0..batch.index_range.len() as i32),
            None => (gpu_mesh.indices, batch.index_range.clone()),
        };
        DrawCall {
            inputs: self.inputs(mesh_index, gpu_mesh, batch),
            raster: Raster::Triangles {
                culls_back_faces: self.shot.style.view.cull && !material.double_sided,
                is_mirrored: batch.to_scene(mesh, self.shot.pose).determinant() < 0.0,
                blends: material.blends(),
            },
            // Hair and lashes are mostly solid, and hide what is behind them. Glass does not.
            writes_depth: material.opacity == 1.0,
            samplers: Samplers {
                texture: texture.unwrap_or(pose_table),
                deltas: gpu_mesh.deltas.id(),
                influences: gpu_mesh.influences.id(),
                pose: pose_table,
            },
            vertices: self.vertices[mesh_index],
            indices,
            index_range,
            sampling: texture.map(|_| material.sampling),
        }
    }

    fn inputs(&self, mesh_index: usize, gpu_mesh: &GpuMesh, batch: &GpuBatch) -> ShaderInputs {
        let Shot {
            scene, pose, style, ..
        } = self.shot;
        let mesh = &scene.rig.meshes[mesh_index];
        let material = &mesh.materials[batch.material];
        let mut inputs = self.common_inputs;

        // On the CPU path the vertices are in their places already.
        inputs.uniforms.model = Mat4::IDENTITY.to_cols_array();
        if !style.cpu {
            inputs.variant.morph = batch.is_morphed;
            inputs.uniforms.position_step = gpu_mesh.position_step;
            match mesh.binding {
                Binding::Rigid(bone) => {
                    inputs.uniforms.model = pose.bone_matrices[bone as usize].to_cols_array()
                }
                Binding::Skinned(_) => inputs.variant.skin = true,
            }
        }

        inputs.set_material(material, &mesh.geometry);
        inputs.add_changes_of_expressions(material, self.shot);
        if let Some(eye) = batch.eye {
            inputs.set_eye(&scene.rig.eyes[eye]);
        }
        if let Some(toon) = &scene.toon
            && toon.is_painted_on(mesh_index, &material.name)
        {
            inputs.set_toon_eyes(toon, self.shot);
        }
        inputs
    }
}

/// The lines are in their places already, and have their own colours.
fn skeleton_call(skeleton: &SkeletonBuffers, rig: &GpuRig) -> DrawCall {
    let mut inputs = ShaderInputs::default();
    inputs.uniforms.model = Mat4::IDENTITY.to_cols_array();
    inputs.uniforms.color = Vec4::ONE.into();
    let unread = rig.pose_table.id();
    DrawCall {
        inputs,
        raster: Raster::Lines,
        writes_depth: true,
        samplers: Samplers {
            texture: unread,
            deltas: unread,
            influences: unread,
            pose: unread,
        },
        sampling: None,
        vertices: skeleton.vertices,
        indices: skeleton.indices,
        index_range: 0..skeleton.index_count,
    }
}
