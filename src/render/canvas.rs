//! The offscreen target that every frame is drawn into, for the window and for files alike.

use glam::UVec2;
use image::RgbaImage;
use miniquad::{PassAction, RenderPass, RenderingBackend, TextureFormat, TextureParams};

use super::gl::{self, Context};

pub struct Canvas {
    pub size: UVec2,
    pub samples: u32,
    pub pass: RenderPass,
    /// Holds the finished picture: `pass` itself, or what its samples are resolved into.
    finished: RenderPass,
}

impl Canvas {
    /// `None` where the driver cannot hold one so large.
    pub fn new(context: &mut Context, size: UVec2, samples: u32) -> Option<Self> {
        let mut texture = |format, samples: u32| {
            context.new_render_texture(TextureParams {
                width: size.x,
                height: size.y,
                format,
                sample_count: samples as i32,
                ..TextureParams::default()
            })
        };
        let (color, depth) = (
            texture(TextureFormat::RGBA8, samples),
            texture(TextureFormat::Depth32, samples),
        );
        let resolved = (samples > 1).then(|| [texture(TextureFormat::RGBA8, 1)]);
        let pass = context.new_render_pass_mrt(
            &[color],
            resolved.as_ref().map(|one| &one[..]),
            Some(depth),
        );
        let finished = resolved.map_or(pass, |[resolved]| context.new_render_pass(resolved, None));
        let canvas = Self {
            size,
            samples,
            pass,
            finished,
        };
        let is_complete = is_complete(context, pass) && is_complete(context, finished);
        if gl::ran_out_of_memory(context) || !is_complete {
            canvas.delete(context);
            return None;
        }
        Some(canvas)
    }

    /// With premultiplied alpha.
    pub fn read(&self, context: &mut Context) -> RgbaImage {
        context.begin_pass(Some(self.finished), PassAction::Nothing);
        let picture = gl::read_pixels(context, self.size);
        context.end_render_pass();
        picture
    }

    pub fn show(&self, context: &mut Context, bottom: u32) {
        context.begin_pass(Some(self.finished), PassAction::Nothing);
        gl::copy_to_window(context, self.size, bottom);
        context.end_render_pass();
    }

    pub fn delete(self, context: &mut Context) {
        // Both passes own the resolved texture; GL ignores its second deletion.
        context.delete_render_pass(self.pass);
        if self.finished != self.pass {
            context.delete_render_pass(self.finished);
        }
        // miniquad must forget the deleted names before GL hands them out again.
        context.commit_frame();
    }
}

fn is_complete(context: &mut Context, pass: RenderPass) -> bool {
    context.begin_pass(Some(pass), PassAction::Nothing);
    let is_complete = gl::is_pass_complete(context);
    context.end_render_pass();
    is_complete
}
