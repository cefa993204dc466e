//! One frame's draw calls: opaque batches from front to back, then see-through ones from back to front.

use std::ops::Range;

use glam::{Mat4, Vec3, Vec4};
use miniquad::{RenderingBackend, UniformsSource};

use super::Shot;
use super::gl::{self, Context};
use super::lights::lights;
use super::programs::{MovingVertex, Programs, Raster, Uniforms, VertexBuffers};
use super::source::{Paint, Variant};
use super::upload::{Batch, GpuRig, Textures, stream};
use crate::config::Shading;
use crate::deform;
use crate::error::Result;
use crate::facs::Side;
use crate::model::{Alpha, Binding, normal_matrix};
use crate::motion::ToonEye;
use crate::rig::{AimedPart, Material};
use crate::scene::Control;

struct Call<'a> {
    mesh: usize,
    batch: &'a Batch,
    material: &'a Material,
    blends: bool,
    /// From the camera.
    distance: f32,
}

pub fn meshes(
    context: &mut Context,
    programs: &mut Programs,
    textures: &Textures,
    gpu: &mut GpuRig,
    shot: Shot<'_>,
    view_projection: Mat4,
    in_slices: bool,
) -> Result<()> {
    let buffers: Vec<_> = (0..gpu.meshes.len())
        .map(|mesh| vertex_buffers(context, gpu, mesh, shot))
        .collect();
    gpu.set_pose(context, shot.scene, shot.pose);
    let (frame_variant, frame_uniforms) = for_frame(shot, view_projection);
    gl::set_wireframe(context, shot.style.view.wireframe);
    let outcome = calls(gpu, shot).iter().try_for_each(|call| {
        let mesh = &gpu.meshes[call.mesh];
        let (variant, mut uniforms) = for_call(call, shot, frame_variant, frame_uniforms);
        uniforms.move_step = mesh.move_step;
        let raster = Raster {
            cull: shot.style.view.cull && !call.material.double_sided,
            blend: call.blends,
            lines: false,
        };
        let pipeline = programs.pipeline(context, variant, raster)?;
        let texture = call
            .material
            .texture
            .as_ref()
            .and_then(|texture| textures.get(texture))
            .unwrap_or(gpu.pose.id());
        context.apply_pipeline(&pipeline);
        context.apply_bindings_from_slice(
            &buffers[call.mesh],
            mesh.indices,
            &[
                texture,
                mesh.deltas.id(),
                mesh.influences.id(),
                gpu.pose.id(),
            ],
        );
        context.apply_uniforms(UniformsSource::table(&uniforms));
        // Hair and lashes are mostly solid, and hide what is behind them; glass does not.
        gl::set_depth_write(context, call.material.opacity == 1.0);
        if in_slices {
            draw_in_slices(context, call.batch.indices.clone());
        } else {
            context.draw(call.batch.indices.start, call.batch.indices.len() as i32, 1);
        }
        Ok(())
    });
    gl::set_depth_write(context, true);
    gl::set_wireframe(context, false);
    outcome
}

/// A software driver runs the vertex shader on this thread, and the other cores wait for a flush. In slices, they
/// fill one slice's triangles while this thread blends the next.
fn draw_in_slices(context: &Context, indices: Range<i32>) {
    /// Indices. Tuned on Mesa's llvmpipe with two cores.
    const SLICE: i32 = 3 * 4000;
    for start in indices.clone().step_by(SLICE as usize) {
        if start > indices.start {
            gl::flush(context);
        }
        context.draw(start, SLICE.min(indices.end - start), 1);
    }
}

fn vertex_buffers(
    context: &mut Context,
    gpu: &mut GpuRig,
    index: usize,
    Shot {
        scene, pose, style, ..
    }: Shot<'_>,
) -> VertexBuffers {
    let (mesh, buffers) = (&scene.rig.meshes[index], &mut gpu.meshes[index]);
    let heat = style.heat.as_ref().map_or(buffers.fixed, |heat| {
        stream(context, &mut buffers.heat, &heat[index])
    });
    if !style.cpu {
        return [buffers.rest, buffers.fixed, heat];
    }
    let deformed = deform::deform(scene, index, pose);
    let sky = gpu
        .occlusion
        .as_ref()
        .map(|occlusion| &occlusion.ambient_occlusion[index]);
    let vertices = deformed
        .positions
        .iter()
        .zip(&deformed.normals)
        .enumerate()
        .map(|(vertex, (&position, &normal))| {
            let turned = |sky: Vec4| {
                (normal_matrix(mesh.binding.matrix(vertex, &pose.bone_matrices)) * sky.truncate())
                    .extend(sky.w)
            };
            MovingVertex {
                position,
                normal,
                sky: sky.map_or(Vec4::ONE, |sky| turned(sky[vertex])).into(),
            }
        });
    [
        stream(context, &mut buffers.posed, &vertices.collect::<Vec<_>>()),
        buffers.fixed,
        heat,
    ]
}

fn calls<'a>(
    gpu: &'a GpuRig,
    Shot {
        scene,
        pose,
        camera,
        style,
    }: Shot<'a>,
) -> Vec<Call<'a>> {
    let mut calls = Vec::new();
    for (index, mesh) in scene
        .rig
        .meshes
        .iter()
        .enumerate()
        .filter(|(_, mesh)| !style.hidden.contains(&mesh.name))
    {
        for batch in &gpu.meshes[index].batches {
            let material = &mesh.materials[batch.part];
            let blends =
                material.opacity < 1.0 || (material.alpha == Alpha::Blend && material.has_holes());
            let center = mesh
                .binding
                .matrix(batch.vertex, &pose.bone_matrices)
                .transform_point3(batch.center);
            calls.push(Call {
                mesh: index,
                batch,
                material,
                blends,
                distance: camera.eye.distance(center),
            });
        }
    }
    calls.retain(|call| call.material.opacity > 0.0);
    // What encloses comes first, so that the eyes behind the lids and the teeth behind the lips are never shaded.
    let order = |call: &Call| {
        if call.blends {
            -call.distance
        } else {
            call.distance - call.batch.radius
        }
    };
    calls.sort_by(|a, b| a.blends.cmp(&b.blends).then(order(a).total_cmp(&order(b))));
    calls
}

fn for_frame(
    Shot {
        scene,
        pose,
        camera,
        style,
    }: Shot<'_>,
    view_projection: Mat4,
) -> (Variant, Uniforms) {
    let paint = match style.view.shading {
        _ if style.heat.is_some() => Paint::Heat,
        Shading::Studio => Paint::Studio,
        Shading::Classic => Paint::Classic,
        Shading::Normals => Paint::Normals,
    };
    let head = scene
        .rig
        .skeleton
        .aims
        .iter()
        .find(|aim| aim.part == AimedPart::Head);
    let pupil = pose.values[scene.channels.control(Control::Pupil)].clamp(-1.0, 1.0);
    let mut uniforms = Uniforms {
        view_projection: view_projection.to_cols_array(),
        model: Mat4::IDENTITY.to_cols_array(),
        midline: [
            scene.rig.midline().right_edge,
            scene.rig.midline().left_edge,
        ],
        camera: camera.eye,
        head_up: head.map_or(Vec3::Y, |head| {
            head.pivot_to_world(&pose.world_matrices)
                .transform_vector3(Vec3::Y)
                .normalize_or(Vec3::Y)
        }),
        pupil: 0.42 + 0.26 * pupil,
        ..Uniforms::default()
    };
    let lights = lights(scene, camera);
    for (index, light) in lights.iter().enumerate() {
        (uniforms.light_direction[index], uniforms.light_color[index]) =
            (light.direction, light.color);
    }
    (
        Variant {
            paint,
            lights: lights.len(),
            ..Variant::default()
        },
        uniforms,
    )
}

fn for_call(
    call: &Call<'_>,
    Shot {
        scene, pose, style, ..
    }: Shot<'_>,
    mut variant: Variant,
    mut uniforms: Uniforms,
) -> (Variant, Uniforms) {
    let (mesh, material) = (&scene.rig.meshes[call.mesh], call.material);
    variant.morph = !style.cpu && call.batch.is_morphed;
    match mesh.binding {
        _ if style.cpu => {}
        Binding::Rigid(bone) => uniforms.model = pose.bone_matrices[bone as usize].to_cols_array(),
        Binding::Skinned(_) => variant.skin = true,
    }
    let color = if variant.paint == Paint::Studio {
        material.color_on(&mesh.geometry)
    } else {
        material.color.unwrap_or(Vec3::ONE)
    };
    uniforms.color = color.extend(material.opacity).into();
    uniforms.roughness = material.roughness;
    if variant.paint != Paint::Heat {
        variant.texture = material.texture.is_some();
        variant.cutout = material.has_holes();
        uniforms.alpha = if let Alpha::Mask(cutoff) = material.alpha {
            [cutoff, 0.0]
        } else {
            [0.04, f32::from(call.blends)]
        };
    }
    if let Some(eye) = call.batch.eye.map(|eye| &scene.rig.eyes[eye]) {
        (variant.eye, variant.iris, uniforms.eye_center) = (true, eye.iris.is_some(), eye.center);
        uniforms.iris = eye.iris.map_or([0.0; 4], |iris| {
            iris.color
                .extend(iris.radius_degrees.to_radians().sin())
                .into()
        });
    }
    if let Some(toon) = scene.toon.as_ref().filter(|toon| {
        toon.mesh == call.mesh
            && toon
                .material
                .as_ref()
                .is_none_or(|name| *name == material.name)
    }) {
        let eyes = Side::BOTH.map(|side| ToonEye::new(scene, toon, pose, side));
        variant.toon = true;
        (uniforms.toon_layout, uniforms.toon_color) = (
            [toon.uv_scale, toon.uv_offset].map(Into::into),
            [toon.iris, toon.ink, toon.brow],
        );
        (uniforms.toon_lid, uniforms.toon_brow, uniforms.toon_gaze) = (
            eyes.map(|eye| eye.lid.into()),
            eyes.map(|eye| eye.brow.into()),
            eyes.map(|eye| eye.gaze.into()),
        );
        if toon.is_alone {
            // The card itself is unseen: it has the background's colour.
            (variant.paint, uniforms.color) = (
                Paint::Flat,
                style
                    .view
                    .background
                    .extend(f32::from(!style.transparent))
                    .into(),
            );
        }
    }
    (variant, uniforms)
}
