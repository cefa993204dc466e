//! The joints, drawn as lines over everything else.

use glam::{Mat4, Vec3};
use miniquad::{BufferType, RenderingBackend, UniformsSource};

use super::Shot;
use super::gl::Context;
use super::programs::{FixedVertex, MovingVertex, Programs, Raster, Uniforms};
use super::source::Variant;
use super::upload::{GpuRig, buffer};
use crate::error::Result;
use crate::motion::Pose;
use crate::rig::Bounds;
use crate::scene::Scene;

const PLAIN: [f32; 4] = [0.92, 0.95, 1.0, 1.0];
const HIGHLIGHTED: [f32; 4] = [1.0, 0.65, 0.15, 1.0];

/// Each joint's box, or where it has none, a line to it from its parent. Each line comes with the joint that turns it.
pub fn lines<'a>(
    scene: &'a Scene,
    pose: &'a Pose,
) -> impl Iterator<Item = (usize, [Vec3; 2])> + 'a {
    let joints = &scene.rig.skeleton.joints;
    joints
        .iter()
        .enumerate()
        .filter(|(_, joint)| joint.freedom_count > 0)
        .flat_map(move |(index, joint)| {
            let corners = joint.box_corners.map(|[min, max]| {
                Bounds { min, max }
                    .corners()
                    .map(|corner| pose.world_matrices[index].transform_point3(corner))
            });
            let edges = (0..8)
                .flat_map(|from| [1, 2, 4].map(|axis| [from, from | axis]))
                .filter(|[from, to]| from != to);
            let parent = joint
                .parent
                .filter(|&parent| corners.is_none() && joints[parent].freedom_count > 0);
            let limb = parent.map(|parent| {
                (
                    parent,
                    [parent, index].map(|joint| pose.world_matrices[joint].w_axis.truncate()),
                )
            });
            edges
                .filter_map(move |edge| {
                    Some((
                        index,
                        edge.map(|corner| corners.unwrap_or_default()[corner]),
                    ))
                    .filter(|_| corners.is_some())
                })
                .chain(limb)
        })
}

pub fn draw(
    context: &mut Context,
    programs: &mut Programs,
    gpu: &GpuRig,
    Shot {
        scene, pose, style, ..
    }: Shot<'_>,
    view_projection: Mat4,
) -> Result<()> {
    let ends = lines(scene, pose)
        .flat_map(|(joint, ends)| ends.map(|end| (joint, end)))
        .take_while(|_| style.shows_skeleton(scene));
    let vertex = |(joint, position)| {
        let color = if style.highlight == Some(joint) {
            HIGHLIGHTED
        } else {
            PLAIN
        };
        (
            MovingVertex {
                position,
                normal: Vec3::Z,
                sky: [1.0; 4],
            },
            FixedVertex {
                color,
                ..bytemuck::Zeroable::zeroed()
            },
        )
    };
    let (moving, fixed): (Vec<_>, Vec<_>) = ends.map(vertex).unzip();
    if moving.is_empty() {
        return Ok(());
    }
    let pipeline = programs.pipeline(
        context,
        Variant::default(),
        Raster {
            lines: true,
            ..Raster::default()
        },
    )?;
    let vertices = [
        buffer(context, BufferType::VertexBuffer, &moving),
        buffer(context, BufferType::VertexBuffer, &fixed),
    ];
    let indices = buffer(
        context,
        BufferType::IndexBuffer,
        &(0..moving.len() as u32).collect::<Vec<_>>(),
    );
    let uniforms = Uniforms {
        view_projection: view_projection.to_cols_array(),
        model: Mat4::IDENTITY.to_cols_array(),
        color: [1.0; 4],
        ..Uniforms::default()
    };
    context.apply_pipeline(&pipeline);
    context.apply_bindings_from_slice(
        &[vertices[0], vertices[1], vertices[1]],
        indices,
        &[gpu.pose.id(); 4],
    );
    context.apply_uniforms(UniformsSource::table(&uniforms));
    context.draw(0, moving.len() as i32, 1);
    vertices
        .into_iter()
        .chain([indices])
        .for_each(|buffer| context.delete_buffer(buffer));
    Ok(())
}
