//! The lines that show a skeleton: a box for each joint that has one, and otherwise a line to the
//! joint from its parent.

use bytemuck::Zeroable;
use glam::{Mat4, Vec3};
use miniquad::{BufferId, RenderingBackend};

use super::gl::Context;
use super::style::Shot;
use super::vertices::{FixedVertex, MovingVertex, VertexBuffers, index_buffer, vertex_buffer};
use crate::motion::Pose;
use crate::rig::Bounds;
use crate::scene::Scene;

const PLAIN: [f32; 4] = [0.92, 0.95, 1.0, 1.0];
const HIGHLIGHTED: [f32; 4] = [1.0, 0.65, 0.15, 1.0];

pub struct Line {
    /// The joint that turns it.
    pub joint: usize,
    /// The line's ends, in the posed scene.
    pub ends: [Vec3; 2],
}

/// Only joints that have channels are shown. The others are the scene's own scaffolding.
pub fn lines(scene: &Scene, pose: &Pose) -> Vec<Line> {
    let joints = &scene.rig.skeleton.joints;
    let origin_of = |joint: usize| pose.world_matrices[joint].w_axis.truncate();
    let mut lines = Vec::new();
    for (index, joint) in joints.iter().enumerate() {
        if joint.freedom_count == 0 {
            continue;
        }
        if let Some([min, max]) = joint.box_corners {
            add_box(
                &mut lines,
                index,
                Bounds { min, max },
                pose.world_matrices[index],
            );
        } else if let Some(parent) = joint.parent
            && joints[parent].freedom_count > 0
        {
            lines.push(Line {
                joint: parent,
                ends: [origin_of(parent), origin_of(index)],
            });
        }
    }
    lines
}

/// Each bit of a corner's index is one axis, so an edge joins two indices that differ in one bit.
fn add_box(lines: &mut Vec<Line>, joint: usize, bounds: Bounds, to_scene: Mat4) {
    let corners = bounds
        .corners()
        .map(|corner| to_scene.transform_point3(corner));
    for from in 0..corners.len() {
        for axis_bit in [1, 2, 4] {
            if from & axis_bit == 0 {
                lines.push(Line {
                    joint,
                    ends: [corners[from], corners[from | axis_bit]],
                });
            }
        }
    }
}

/// One frame's lines, on the GPU.
pub struct SkeletonBuffers {
    pub vertices: VertexBuffers,
    pub indices: BufferId,
    pub index_count: usize,
}

impl SkeletonBuffers {
    /// `None` if the shot shows no lines.
    pub fn new(context: &mut Context, shot: Shot) -> Option<Self> {
        if !shot.style.shows_skeleton(shot.scene) {
            return None;
        }
        let mut moving = Vec::new();
        let mut fixed = Vec::new();
        for line in lines(shot.scene, shot.pose) {
            let is_highlighted = shot.style.highlighted_joint == Some(line.joint);
            let color = if is_highlighted { HIGHLIGHTED } else { PLAIN };
            for position in line.ends {
                moving.push(MovingVertex {
                    position,
                    normal: Vec3::Z,
                    ambient_occlusion: [1.0; 4],
                });
                fixed.push(FixedVertex {
                    color,
                    ..FixedVertex::zeroed()
                });
            }
        }
        if moving.is_empty() {
            return None;
        }

        let indices: Vec<u32> = (0..moving.len() as u32).collect();
        let fixed = vertex_buffer(context, &fixed);
        Some(Self {
            vertices: VertexBuffers {
                moving: vertex_buffer(context, &moving),
                fixed,
                heat: fixed,
            },
            indices: index_buffer(context, &indices),
            index_count: indices.len(),
        })
    }

    pub fn delete(self, context: &mut Context) {
        for buffer in [self.vertices.moving, self.vertices.fixed, self.indices] {
            context.delete_buffer(buffer);
        }
    }
}
