//! Single calls on the current context: setting state, asking about it, and moving pixels.

use glam::{IVec2, UVec2};
use image::RgbaImage;
use miniquad::gl::*;
use miniquad::{RawId, RenderingBackend, TextureFormat, TextureId};

use super::context::Context;
use super::data_texture::SPARE_TEXTURE_UNIT;

// These are missing from miniquad's bindings.
const GL_FRAMEBUFFER_COMPLETE: u32 = 0x8CD5;
const GL_DEPTH_COMPONENT32F: u32 = 0x8CAC;
const GL_FRONT_AND_BACK: u32 = 0x0408;
const GL_LINE: u32 = 0x1B01;
const GL_TEXTURE_COMPARE_MODE: u32 = 0x884C;
const GL_COMPARE_REF_TO_TEXTURE: i32 = 0x884E;
const GL_FILL: u32 = 0x1B02;

/// Has the driver start on what it has been given so far.
pub fn flush(_: &Context) {
    // SAFETY: it takes no arguments.
    unsafe { glFlush() }
}

/// Whether the pass that is open can be drawn into.
/// One that is too large can be incomplete with no GL error.
pub fn is_pass_complete(_: &Context) -> bool {
    // SAFETY: it takes a constant.
    unsafe { glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE }
}

pub fn set_wireframe(_: &Context, is_on: bool) {
    let mode = if is_on { GL_LINE } else { GL_FILL };
    // SAFETY: it sets state from constants.
    unsafe { glPolygonMode(GL_FRONT_AND_BACK, mode) }
}

/// miniquad can turn off the writing of depth only together with its testing.
pub fn set_depth_write(_: &Context, is_on: bool) {
    // SAFETY: it sets state from a boolean.
    unsafe { glDepthMask(is_on.into()) }
}

/// Gives an empty render texture a sized format. With miniquad's unsized ones, a driver may choose 16
/// bits of depth, or colours that the samples of an `RGBA8` buffer cannot be resolved into.
pub fn use_sized_format(context: &Context, texture: TextureId) {
    let params = context.texture_params(texture);
    let (sized_format, format, element) = match params.format {
        TextureFormat::Depth32 => (GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT),
        _ => (GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE),
    };
    bind_aside(context, texture);
    // SAFETY: given null, GL allocates and reads nothing.
    unsafe {
        glTexImage2D(
            GL_TEXTURE_2D,
            0,
            sized_format as i32,
            params.width as i32,
            params.height as i32,
            0,
            format,
            element,
            std::ptr::null(),
        );
    }
}

/// Has a texture of depth answer whether a given depth is in front of its own, as a shadow map does.
pub fn make_comparing(context: &Context, depth: TextureId) {
    bind_aside(context, depth);
    // SAFETY: it sets state from constants.
    unsafe {
        glTexParameteri(
            GL_TEXTURE_2D,
            GL_TEXTURE_COMPARE_MODE,
            GL_COMPARE_REF_TO_TEXTURE,
        );
    }
}

/// Binds a texture where miniquad does not look, to change what it does not keep track of.
fn bind_aside(context: &Context, texture: TextureId) {
    // SAFETY: the name is only bound, and is not kept.
    unsafe {
        #[allow(irrefutable_let_patterns, reason = "macOS also has Metal's")]
        if let RawId::OpenGl(name) = context.texture_raw_id(texture) {
            glActiveTexture(SPARE_TEXTURE_UNIT);
            glBindTexture(GL_TEXTURE_2D, name);
        }
    }
}

/// The pixels of the pass that is open, with the top row first.
pub fn read_pixels(_: &Context, size: UVec2) -> RgbaImage {
    let mut picture = RgbaImage::new(size.x, size.y);
    let IVec2 {
        x: width,
        y: height,
    } = size.as_ivec2();
    let pixels = picture.as_mut_ptr().cast();
    // SAFETY: `picture` holds `size` pixels of four bytes, and such rows need no padding.
    unsafe { glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels) };

    // GL gives the bottom row first.
    let mut rows = picture.chunks_exact_mut(4 * size.x as usize);
    while let (Some(top), Some(bottom)) = (rows.next(), rows.next_back()) {
        top.swap_with_slice(bottom);
    }
    picture
}

/// Copies the pass that is open to the window's left edge, `bottom` pixels up.
pub fn copy_to_window(_: &Context, size: UVec2, bottom: u32) {
    const WINDOW: u32 = 0;
    let IVec2 {
        x: width,
        y: height,
    } = size.as_ivec2();
    let bottom = bottom as i32;
    // SAFETY: no pointers are involved, and ending the pass restores the bindings.
    unsafe {
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, WINDOW);
        glDisable(GL_SCISSOR_TEST);
        glBlitFramebuffer(
            0,
            0,
            width,
            height,
            0,
            bottom,
            width,
            bottom + height,
            GL_COLOR_BUFFER_BIT,
            GL_NEAREST,
        );
    }
}
