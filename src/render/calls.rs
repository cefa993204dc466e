//! Makes a draw call of each batch of triangles, and puts the calls in order.

use std::rc::Rc;

use glam::{Mat4, Vec4};
use miniquad::{BufferId, TextureId};

use super::driver::Processor;
use super::materials::{ShaderInputs, showing_maps};
use super::programs::Raster;
use super::skeleton::SkeletonBuffers;
use super::source::Paint;
use super::style::Shot;
use super::uniforms::Samplers;
use super::upload::{GpuBatch, GpuMesh, GpuRig, Queue, Textures};
use super::vertices::VertexBuffers;
use super::wrinkles::{MapSet, group_by_maps};
use crate::model::{Binding, Sampling};

/// All that one call needs, apart from the projection.
#[derive(Clone)]
pub struct DrawCall {
    pub inputs: ShaderInputs,
    pub raster: Raster,
    pub writes_depth: bool,
    pub samplers: Samplers,
    /// The material's own textures, and how they are read.
    pub pictures: Vec<TextureId>,
    pub sampling: Sampling,
    pub vertices: VertexBuffers,
    pub elements: Elements,
}

/// The triangles or the lines of a call.
#[derive(Clone)]
pub enum Elements {
    /// `count` is of indices.
    Uploaded { indices: BufferId, count: usize },
    /// The CPU path sends its triangles with each frame, as it does its vertices.
    Streamed(Rc<[[u32; 3]]>),
}

/// A batch's calls, with what decides when they are drawn.
struct PlacedCalls {
    calls: Vec<DrawCall>,
    queue: Queue,
    /// Within a queue, the lower is drawn first.
    order: f32,
}

impl DrawCall {
    /// The same triangles, for their depth alone. Glass casts no shadow, and an eyeball needs none.
    /// A surface that has only a front casts one only where that faces the light.
    pub fn as_shadow_caster(&self) -> Option<Self> {
        if !self.writes_depth || self.inputs.variant.eye {
            return None;
        }
        Some(Self {
            inputs: self.inputs.for_depth_alone(),
            ..self.clone()
        })
    }
}

pub struct CallBuilder<'a> {
    pub shot: Shot<'a>,
    pub rig: &'a GpuRig,
    pub textures: &'a Textures,
    pub shadow_map: TextureId,
    /// For each mesh.
    pub vertices: Vec<VertexBuffers>,
    pub common_inputs: ShaderInputs,
}

impl CallBuilder<'_> {
    /// Queue by queue: opaque batches from front to back, and those that blend from back to front.
    pub fn sorted_calls(&self) -> Vec<DrawCall> {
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
        placed.sort_by(|a, b| a.queue.cmp(&b.queue).then(a.order.total_cmp(&b.order)));
        placed.into_iter().flat_map(|placed| placed.calls).collect()
    }

    fn place(&self, mesh_index: usize, batch: &GpuBatch) -> PlacedCalls {
        let mesh = &self.shot.scene.rig.meshes[mesh_index];
        let to_scene = batch.to_scene(mesh, self.shot.pose);
        let distance = self
            .shot
            .camera
            .eye
            .distance(to_scene.transform_point3(batch.center));
        // An opaque batch goes by its near side. So a head comes before the eyes and the teeth
        // inside it, and what it hides of those is never shaded.
        let order = if batch.queue == Queue::SeeThrough {
            -distance
        } else {
            distance - batch.radius
        };
        PlacedCalls {
            calls: self.wrinkled_calls(mesh_index, batch),
            queue: batch.queue,
            order,
        }
    }

    /// One call for the batch, or one for each group of its triangles that the same wrinkles mark.
    fn wrinkled_calls(&self, mesh_index: usize, batch: &GpuBatch) -> Vec<DrawCall> {
        let mut whole = self.call(mesh_index, batch);
        let mesh = &self.shot.scene.rig.meshes[mesh_index];
        let material = &mesh.materials[batch.material];
        let Some(wrinkles) = self.shot.scene.wrinkles_of(&material.name) else {
            return vec![whole];
        };
        let showing = showing_maps(wrinkles, self.shot);
        if showing == MapSet::NONE || whole.inputs.variant.paint != Paint::Studio {
            return vec![whole];
        }
        // See-through triangles have to stay in their order.
        if self.rig.processor == Processor::Gpu || batch.queue == Queue::SeeThrough {
            whole.inputs.set_wrinkles(wrinkles, showing, self.shot);
            return vec![whole];
        }

        let marks = batch.wrinkle_marks(mesh, wrinkles, whole.inputs.uniforms.uv_transform.into());
        let mut calls = Vec::new();
        for (maps, triangles) in group_by_maps(&batch.triangles, &marks, showing) {
            let mut call = whole.clone();
            call.inputs.set_wrinkles(wrinkles, maps, self.shot);
            call.elements = Elements::Streamed(triangles.into());
            calls.push(call);
        }
        calls
    }

    fn call(&self, mesh_index: usize, batch: &GpuBatch) -> DrawCall {
        let gpu_mesh = &self.rig.meshes[mesh_index];
        let mesh = &self.shot.scene.rig.meshes[mesh_index];
        let material = &mesh.materials[batch.material];
        let pose_table = self.rig.pose_table.id();
        let uploaded = material.map_pictures(|picture| self.textures.get(picture));
        let wrinkles = self.shot.scene.wrinkles_of(&material.name);
        let wrinkle_atlas = wrinkles.and_then(|wrinkles| self.textures.get(&wrinkles.atlas));
        let elements = match batch.indices {
            None => Elements::Streamed(batch.triangles.clone()),
            Some(indices) => Elements::Uploaded {
                indices,
                count: 3 * batch.triangles.len(),
            },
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
                texture: uploaded.texture.unwrap_or(pose_table),
                normal_map: uploaded.normal_map.unwrap_or(pose_table),
                roughness_map: uploaded.roughness_map.unwrap_or(pose_table),
                wrinkle_atlas: wrinkle_atlas.unwrap_or(pose_table),
                shadow_map: self.shadow_map,
                deltas: gpu_mesh.deltas.id(),
                influences: gpu_mesh.influences.id(),
                pose: pose_table,
            },
            vertices: self.vertices[mesh_index],
            elements,
            pictures: uploaded.pictures().copied().collect(),
            sampling: material.sampling,
        }
    }

    fn inputs(&self, mesh_index: usize, gpu_mesh: &GpuMesh, batch: &GpuBatch) -> ShaderInputs {
        let Shot { scene, pose, .. } = self.shot;
        let mesh = &scene.rig.meshes[mesh_index];
        let material = &mesh.materials[batch.material];
        let mut inputs = self.common_inputs;

        // On the CPU path the vertices are in their places already.
        inputs.uniforms.model = Mat4::IDENTITY.to_cols_array();
        if self.rig.processor == Processor::Gpu {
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
        inputs.tint(scene.identities.tint(&pose.person, &material.name));
        if let Some(eye) = batch.eye {
            inputs.set_eye(&scene.rig.eyes[eye], pose.person.iris_color(eye));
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
pub fn skeleton_call(skeleton: &SkeletonBuffers, rig: &GpuRig) -> DrawCall {
    let mut inputs = ShaderInputs::default();
    inputs.uniforms.model = Mat4::IDENTITY.to_cols_array();
    inputs.uniforms.color = Vec4::ONE.into();
    DrawCall {
        inputs,
        raster: Raster::Lines,
        writes_depth: true,
        samplers: Samplers::all(rig.pose_table.id()),
        pictures: Vec::new(),
        sampling: Sampling::default(),
        vertices: skeleton.vertices,
        elements: Elements::Uploaded {
            indices: skeleton.indices,
            count: skeleton.index_count,
        },
    }
}
