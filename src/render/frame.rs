//! Prepares one frame: sends its pose to the GPU, and lists its draw calls in order.
//!
//! Nothing is drawn here. A frame can then be run as any number of passes.

use glam::{Mat4, Vec4};
use miniquad::{RenderingBackend, TextureId};

use super::calls::{CallBuilder, DrawCall, skeleton_call};
use super::driver::Processor;
use super::gl::Context;
use super::materials::ShaderInputs;
use super::skeleton::SkeletonBuffers;
use super::style::Shot;
use super::upload::{GpuRig, Textures};
use super::vertices::{MovingVertex, VertexBuffers, moving_vertices};
use crate::deform;

pub struct Frame {
    pub picture: DrawList,
    /// `None` if nothing receives a shadow.
    pub shadow_casters: Option<DrawList>,
    /// From the scene to the shadow map.
    pub light_projection: Mat4,
    skeleton: Option<SkeletonBuffers>,
}

/// What one pass draws.
#[derive(Default)]
pub struct DrawList {
    pub calls: Vec<DrawCall>,
    /// sRGB with premultiplied alpha.
    pub clear_color: Vec4,
    pub wireframe: bool,
}

impl Frame {
    pub fn prepare(
        context: &mut Context,
        rig: &mut GpuRig,
        textures: &Textures,
        shadow_map: TextureId,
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
            shadow_map,
            vertices,
            common_inputs: ShaderInputs::for_shot(shot),
        };
        let mut calls = builder.sorted_calls();
        let shadow_casters = shadow_casters_among(&calls);
        let light_projection = Mat4::from_cols_array(&builder.common_inputs.uniforms.to_shadow_map);
        let skeleton = SkeletonBuffers::new(context, shot);
        if let Some(skeleton) = &skeleton {
            calls.push(skeleton_call(skeleton, rig));
        }
        Self {
            picture: DrawList {
                calls,
                clear_color: shot.style.clear_color(),
                wireframe: shot.style.view.wireframe,
            },
            shadow_casters,
            light_projection,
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

fn shadow_casters_among(calls: &[DrawCall]) -> Option<DrawList> {
    let has_a_receiver = calls.iter().any(|call| call.inputs.variant.shadow);
    if !has_a_receiver {
        return None;
    }
    let casters = calls.iter().filter_map(DrawCall::as_shadow_caster);
    Some(DrawList {
        calls: casters.collect(),
        ..DrawList::default()
    })
}

/// Fills whichever of a mesh's buffers this shot changes, and says which to draw from.
fn update_vertices(
    context: &mut Context,
    rig: &mut GpuRig,
    mesh_index: usize,
    shot: Shot,
) -> VertexBuffers {
    let occlusion: &[Vec4] = match &rig.occlusion {
        Some(baked) => &baked.ambient_occlusion[mesh_index],
        None => &[],
    };
    let mesh = &mut rig.meshes[mesh_index];
    for batch in &mut mesh.batches {
        batch.sort(context, &shot.scene.rig.meshes[mesh_index], shot);
    }
    let mut buffers = VertexBuffers {
        moving: mesh.rest_vertices,
        fixed: mesh.fixed_vertices,
        heat: mesh.fixed_vertices,
    };
    if let Some(heat) = &shot.style.heat {
        buffers.heat = mesh.heat.fill(context, &heat[mesh_index]);
    }
    if rig.processor == Processor::Cpu {
        let vertices = deform_on_cpu(shot, mesh_index, occlusion);
        buffers.moving = mesh.posed_vertices.fill(context, &vertices);
    } else if !shot.scene.rig.meshes[mesh_index].identity_shapes.is_empty() {
        mesh.apply_identity(context, shot, mesh_index, occlusion);
    }
    buffers
}

fn deform_on_cpu(shot: Shot, mesh_index: usize, occlusion: &[Vec4]) -> Vec<MovingVertex> {
    let mut occlusion = occlusion.to_vec();
    let posed = deform::deform(shot.scene, mesh_index, shot.pose, &mut occlusion);
    moving_vertices(&posed.positions, &posed.normals, &occlusion)
}
