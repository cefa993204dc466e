//! Runs a prepared frame's draw calls into one target, with one projection.

use glam::Mat4;
use miniquad::{
    BufferId, BufferSource, BufferType, BufferUsage, FilterMode, PassAction, RenderPass,
    RenderingBackend, TextureId, TextureWrap, UniformsSource,
};

use super::calls::{DrawCall, Elements};
use super::frame::DrawList;
use super::gl::{self, Context};
use super::programs::Programs;
use crate::error::Result;
use crate::model::{Sampling, Wrap};

/// It was tuned on Mesa's llvmpipe with two cores.
const TRIANGLES_IN_A_SLICE: usize = 4000;

pub struct Pass {
    pub target: RenderPass,
    pub view_projection: Mat4,
    pub slice: SliceBuffer,
}

/// The index buffer through which streamed triangles go.
#[derive(Clone, Copy)]
pub struct SliceBuffer(BufferId);

impl SliceBuffer {
    pub fn new(context: &mut Context) -> Self {
        let room = BufferSource::empty::<u32>(3 * TRIANGLES_IN_A_SLICE);
        Self(context.new_buffer(BufferType::IndexBuffer, BufferUsage::Stream, room))
    }

    /// The CPU path is that of a software driver, which runs the vertex shader on this thread while
    /// its other threads wait for a flush. They fill one slice while this thread sets up the next.
    fn draw(self, context: &mut Context, triangles: &[[u32; 3]]) {
        for (index, slice) in triangles.chunks(TRIANGLES_IN_A_SLICE).enumerate() {
            if index > 0 {
                gl::flush(context);
            }
            let indices = slice.as_flattened();
            context.buffer_update(self.0, BufferSource::slice(indices));
            context.draw(0, indices.len() as i32, 1);
        }
    }
}

impl Pass {
    pub fn run(
        &self,
        context: &mut Context,
        programs: &mut Programs,
        list: &DrawList,
    ) -> Result<()> {
        let [red, green, blue, alpha] = list.clear_color.to_array();
        context.begin_pass(
            Some(self.target),
            PassAction::clear_color(red, green, blue, alpha),
        );
        gl::set_wireframe(context, list.wireframe);
        let outcome = list
            .calls
            .iter()
            .try_for_each(|call| self.draw(context, programs, call));

        // The panel is drawn next, and expects GL's defaults.
        gl::set_depth_write(context, true);
        gl::set_wireframe(context, false);
        context.end_render_pass();
        context.commit_frame();
        outcome
    }

    fn draw(&self, context: &mut Context, programs: &mut Programs, call: &DrawCall) -> Result<()> {
        let pipeline = programs.pipeline(context, call.inputs.variant, call.raster)?;
        let mut uniforms = call.inputs.uniforms;
        uniforms.view_projection = self.view_projection.to_cols_array();

        for &picture in &call.pictures {
            set_sampling(context, picture, call.sampling);
        }
        let indices = match call.elements {
            Elements::Uploaded { indices, .. } => indices,
            Elements::Streamed(_) => self.slice.0,
        };
        context.apply_pipeline(&pipeline);
        context.apply_bindings_from_slice(
            &call.vertices.in_binding_order(),
            indices,
            &call.samplers.in_binding_order(),
        );
        context.apply_uniforms(UniformsSource::table(&uniforms));
        gl::set_depth_write(context, call.writes_depth);
        match &call.elements {
            Elements::Uploaded { count, .. } => context.draw(0, *count as i32, 1),
            Elements::Streamed(triangles) => self.slice.draw(context, triangles),
        }
        Ok(())
    }
}

/// Materials that share a texture may read it in different ways, so this is set for each call.
fn set_sampling(context: &mut Context, texture: TextureId, sampling: Sampling) {
    let [along_u, along_v] = sampling.wrap.map(|wrap| match wrap {
        Wrap::Repeat => TextureWrap::Repeat,
        Wrap::Mirror => TextureWrap::Mirror,
        Wrap::Clamp => TextureWrap::Clamp,
    });
    context.texture_set_wrap(texture, along_u, along_v);
    context.texture_set_mag_filter(
        texture,
        if sampling.is_pixelated {
            FilterMode::Nearest
        } else {
            FilterMode::Linear
        },
    );
}
