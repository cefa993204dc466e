//! The attributes of shaders/mesh.vert, and the three buffers that they come from.

use bytemuck::{Pod, Zeroable};
use glam::{Vec3, Vec4};
use miniquad::{
    BufferId, BufferSource, BufferType, BufferUsage, RenderingBackend, VertexAttribute,
    VertexFormat,
};

use super::gl::Context;

/// What deforming changes. The CPU path replaces these every frame.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct MovingVertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// The bent normal, and then the unoccluded fraction.
    pub ambient_occlusion: [f32; 4],
}

/// `occlusion` is empty for a look that needs none.
pub fn moving_vertices(
    positions: &[Vec3],
    normals: &[Vec3],
    occlusion: &[Vec4],
) -> Vec<MovingVertex> {
    let mut vertices = Vec::with_capacity(positions.len());
    for (vertex, &position) in positions.iter().enumerate() {
        let ambient_occlusion = occlusion.get(vertex).copied().unwrap_or(Vec4::ONE);
        vertices.push(MovingVertex {
            position,
            normal: normals[vertex],
            ambient_occlusion: ambient_occlusion.into(),
        });
    }
    vertices
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct FixedVertex {
    pub rest_position: Vec3,
    pub uv: [f32; 2],
    pub color: [f32; 4],
    /// The start and the end of this vertex's entries in its mesh's table of deltas.
    pub delta_range: [u32; 2],
    /// The same, in the table of influences.
    pub influence_range: [u32; 2],
}

#[derive(Clone, Copy)]
pub struct VertexBuffers {
    pub moving: BufferId,
    pub fixed: BufferId,
    /// A float for each vertex. Something must be bound even with no heat map, and any will do.
    pub heat: BufferId,
}

const MOVING: usize = 0;
const FIXED: usize = 1;
const HEAT: usize = 2;

impl VertexBuffers {
    pub const COUNT: usize = 3;

    pub fn in_binding_order(self) -> [BufferId; Self::COUNT] {
        [self.moving, self.fixed, self.heat]
    }
}

/// Within each buffer, they are in the order of its struct's fields.
pub fn attributes() -> [VertexAttribute; 8] {
    let attribute = VertexAttribute::with_buffer;
    [
        attribute("a_position", VertexFormat::Float3, MOVING),
        attribute("a_normal", VertexFormat::Float3, MOVING),
        attribute("a_ambient_occlusion", VertexFormat::Float4, MOVING),
        attribute("a_rest_position", VertexFormat::Float3, FIXED),
        attribute("a_uv", VertexFormat::Float2, FIXED),
        attribute("a_color", VertexFormat::Float4, FIXED),
        // miniquad sends `Int4` as unsigned, so the shader must read it as a `uvec4`.
        VertexAttribute {
            gl_pass_as_float: false,
            ..attribute("a_ranges", VertexFormat::Int4, FIXED)
        },
        attribute("a_heat", VertexFormat::Float1, HEAT),
    ]
}

pub fn vertex_buffer<T: Pod>(context: &mut Context, vertices: &[T]) -> BufferId {
    context.new_buffer(
        BufferType::VertexBuffer,
        BufferUsage::Immutable,
        BufferSource::slice(vertices),
    )
}

/// See-through triangles change their order, so it can be written again.
pub fn index_buffer(context: &mut Context, indices: &[u32]) -> BufferId {
    context.new_buffer(
        BufferType::IndexBuffer,
        BufferUsage::Dynamic,
        BufferSource::slice(indices),
    )
}

/// A vertex buffer whose content changes from frame to frame. It is made when it is first filled.
#[derive(Default)]
pub struct StreamBuffer(Option<BufferId>);

impl StreamBuffer {
    /// There must be as many vertices every time.
    pub fn fill<T: Pod>(&mut self, context: &mut Context, vertices: &[T]) -> BufferId {
        let buffer = *self.0.get_or_insert_with(|| {
            let room = BufferSource::empty::<T>(vertices.len());
            context.new_buffer(BufferType::VertexBuffer, BufferUsage::Stream, room)
        });
        context.buffer_update(buffer, BufferSource::slice(vertices));
        buffer
    }

    pub fn delete(self, context: &mut Context) {
        if let Some(buffer) = self.0 {
            context.delete_buffer(buffer);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::driver::Glsl;
    use crate::render::source::Variant;

    /// Mesa forgives a mismatch, so no picture here would show one.
    #[test]
    fn the_shader_reads_each_attribute_as_the_type_that_miniquad_sends() {
        let source = Variant::default().vertex_source(Glsl::V140);
        for attribute in attributes() {
            let glsl_type = match (attribute.format, attribute.gl_pass_as_float) {
                (VertexFormat::Float1, _) => "float".to_owned(),
                (format, true) => format!("vec{}", format.components()),
                (format, false) => format!("uvec{}", format.components()),
            };
            let declaration = format!("\nin {glsl_type} {};", attribute.name);
            assert!(source.contains(&declaration), "{declaration}");
        }
    }
}
