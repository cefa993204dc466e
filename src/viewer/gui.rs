//! Sets egui up on the window, at the display's scale.

use egui_miniquad::EguiMq;
use miniquad::{RenderingBackend, ShaderMeta, ShaderSource, UniformBlockLayout, window};

use crate::error::{Error, Result};
use crate::render::{Context, Renderer};
use crate::{editor, system_gl};

pub fn start(renderer: &mut Renderer) -> Result<EguiMq> {
    check_driver(renderer)?;
    let egui = EguiMq::new(&mut renderer.context);
    egui.egui_ctx()
        .options_mut(|options| options.zoom_with_keyboard = false);
    editor::set_style(egui.egui_ctx());
    Ok(egui)
}

/// egui-miniquad panics unless the driver takes GLSL ES 1.00, which on a desktop is an extension.
fn check_driver(renderer: &mut Renderer) -> Result<()> {
    let source = ShaderSource::Glsl {
        vertex: "#version 100\nvoid main() { gl_Position = vec4(0.0); }",
        fragment: "#version 100\nvoid main() { gl_FragColor = vec4(0.0); }",
    };
    let meta = ShaderMeta {
        uniforms: UniformBlockLayout {
            uniforms: Vec::new(),
        },
        images: Vec::new(),
    };
    let Ok(shader) = renderer.context.new_shader(source, meta) else {
        let driver = &renderer.driver.description;
        let error = Error::new(format!(
            "the window needs GL_ARB_ES2_compatibility, which the driver ({driver}) lacks"
        ));
        return Err(system_gl::with_driver_advice(error).help("`player render` works without it"));
    };
    renderer.context.delete_shader(shader);
    Ok(())
}

/// egui-miniquad passes on only changes of DPI scale, so the initial scale is set here, as a zoom.
pub fn match_display_scale(egui: &mut EguiMq, context: &mut Context) {
    /// egui-miniquad needs one pass to apply a change of scale, and a second undoes the zoom.
    const MAX_PASSES: usize = 2;
    let scale = window::dpi_scale();
    for _ in 0..MAX_PASSES {
        if scale <= 0.0 || (egui.egui_ctx().pixels_per_point() - scale).abs() < 1e-3 {
            return;
        }
        // A scale takes effect only after a pass, so an empty one is run before the real layout.
        egui.egui_ctx().set_pixels_per_point(scale);
        egui.run(context, |_, _| {});
        egui.draw(context);
    }
}
