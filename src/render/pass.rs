//! Runs a prepared frame's draw calls into one target, with one projection.

use std::ops::Range;

use glam::Mat4;
use miniquad::{
    FilterMode, PassAction, RenderPass, RenderingBackend, TextureId, TextureWrap, UniformsSource,
};

use super::calls::DrawCall;
use super::frame::DrawList;
use super::gl::{self, Context};
use super::programs::Programs;
use crate::error::{Error, Result};
use crate::model::{Sampling, Wrap};

/// Indices. It was tuned on Mesa's llvmpipe with two cores.
const SLICE_LENGTH: i32 = 3 * 4000;

pub struct Pass {
    pub target: RenderPass,
    pub view_projection: Mat4,
    /// Whether the driver draws on the CPU, where long calls are better cut into slices.
    pub is_software: bool,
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
        if gl::ran_out_of_memory(context) {
            let error = Error::new("the graphics driver ran out of memory");
            return Err(error.help("try a smaller size, smaller textures, or `samples = 1`"));
        }
        outcome
    }

    fn draw(&self, context: &mut Context, programs: &mut Programs, call: &DrawCall) -> Result<()> {
        let pipeline = programs.pipeline(context, call.inputs.variant, call.raster)?;
        let mut uniforms = call.inputs.uniforms;
        uniforms.view_projection = self.view_projection.to_cols_array();

        for &picture in &call.pictures {
            set_sampling(context, picture, call.sampling);
        }
        context.apply_pipeline(&pipeline);
        context.apply_bindings_from_slice(
            &call.vertices.in_binding_order(),
            call.indices,
            &call.samplers.in_binding_order(),
        );
        context.apply_uniforms(UniformsSource::table(&uniforms));
        gl::set_depth_write(context, call.writes_depth);
        if self.is_software {
            draw_in_slices(context, call.index_range.clone());
        } else {
            context.draw(call.index_range.start, call.index_range.len() as i32, 1);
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

/// A software driver runs the vertex shader on this thread, while its other threads wait for a
/// flush. With slices, they fill one slice's triangles while this thread blends the next.
fn draw_in_slices(context: &Context, indices: Range<i32>) {
    for start in indices.clone().step_by(SLICE_LENGTH as usize) {
        if start > indices.start {
            gl::flush(context);
        }
        context.draw(start, SLICE_LENGTH.min(indices.end - start), 1);
    }
}
