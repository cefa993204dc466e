//! The OpenGL that miniquad does not wrap, and the system libraries behind a context. All of the crate's `unsafe` is
//! in this module.
//!
//! Every function that takes a `Context` relies on its being current on this thread, which holds because contexts are
//! made current when created, cannot be sent, and exist one to a thread.

#![allow(unsafe_code)]

mod egl;
#[cfg(not(windows))]
mod glx;
#[cfg(windows)]
pub mod win32;

use std::ffi::CStr;

use bytemuck::Pod;
use glam::UVec2;
use image::RgbaImage;
use miniquad::gl::*;
use miniquad::{GlContext, RawId, TextureId};

use super::driver::{Capacity, Driver, Strings};
use crate::error::Result;
pub use egl::{Headless, prefer_desktop_gl};
#[cfg(not(windows))]
pub use glx::InputProbe;
#[cfg(windows)]
pub use win32::InputProbe;

pub type Context = GlContext;

// Missing from miniquad's bindings.
const RGBA32F: u32 = 0x8814;
const RGBA32I: u32 = 0x8D82;
const RGBA_INTEGER: u32 = 0x8D99;
const MAX_SAMPLES: u32 = 0x8D57;
const MAX_RENDERBUFFER_SIZE: u32 = 0x84E8;
const RENDERER: u32 = 0x1F01;
const SHADING_LANGUAGE_VERSION: u32 = 0x8B8C;
const FRAMEBUFFER_COMPLETE: u32 = 0x8CD5;
const OUT_OF_MEMORY: u32 = 0x0505;
const FRONT_AND_BACK: u32 = 0x0408;
const LINE: u32 = 0x1B01;
const FILL: u32 = 0x1B02;

/// Beyond the units that miniquad uses, so that binding here leaves its cache true.
const SPARE_TEXTURE_UNIT: u32 = GL_TEXTURE0 + 15;

/// Tables are textures with rows of 2¹² texels.
pub const ROW_BITS: u32 = 12;

/// Takes up the context that EGL or a window has just made current, if its driver will do.
pub fn adopt_current_context() -> Result<(Context, Driver)> {
    #[cfg(windows)]
    win32::supply_missing_functions();
    let strings = Strings {
        renderer: string(RENDERER),
        version: string(GL_VERSION),
        glsl_version: string(SHADING_LANGUAGE_VERSION),
    };
    let texture_side = limit(GL_MAX_TEXTURE_SIZE);
    let capacity = Capacity {
        texture_side,
        canvas_side: texture_side.min(limit(MAX_RENDERBUFFER_SIZE)),
        samples: limit(MAX_SAMPLES),
    };
    // First, because miniquad calls functions that an old driver lacks.
    let driver = Driver::new(&strings, capacity)?;
    Ok((GlContext::new(), driver))
}

/// Empty where the driver does not know the name.
fn string(name: u32) -> String {
    // SAFETY: GL gives null, or a terminated string that lives as long as the context.
    unsafe {
        let text = glGetString(name);
        if text.is_null() {
            String::new()
        } else {
            CStr::from_ptr(text.cast()).to_string_lossy().into_owned()
        }
    }
}

fn limit(name: u32) -> u32 {
    let mut value = 0;
    // SAFETY: each name that is asked for gives a single integer.
    unsafe { glGetIntegerv(name, &mut value) };
    value.max(1) as u32
}

/// Has the driver start on what it has been given so far.
pub fn flush(_: &Context) {
    // SAFETY: takes no arguments.
    unsafe { glFlush() }
}

/// Whether an allocation has failed since the last call. After that, GL draws nothing and says nothing.
pub fn ran_out_of_memory(_: &Context) -> bool {
    /// GL keeps a flag for each kind of error, and a lost context never runs out of them.
    const MOST_FLAGS: usize = 8;
    // SAFETY: takes no arguments.
    let errors = (0..MOST_FLAGS)
        .map(|_| unsafe { glGetError() })
        .take_while(|&error| error != 0);
    errors.filter(|&error| error == OUT_OF_MEMORY).count() > 0
}

/// Whether the pass that is open can be drawn into. One that is too large can be incomplete with no GL error.
pub fn is_pass_complete(_: &Context) -> bool {
    // SAFETY: takes a constant.
    unsafe { glCheckFramebufferStatus(GL_FRAMEBUFFER) == FRAMEBUFFER_COMPLETE }
}

/// An element of a table that shaders read with `texelFetch`.
pub trait Texel: Pod {
    /// Internal format, layout and type, which together must describe exactly one `Self`.
    const FORMAT: (u32, u32, u32);
}

impl Texel for [f32; 4] {
    const FORMAT: (u32, u32, u32) = (RGBA32F, GL_RGBA, GL_FLOAT);
}

impl Texel for [i32; 4] {
    const FORMAT: (u32, u32, u32) = (RGBA32I, RGBA_INTEGER, GL_INT);
}

/// An array in a texture. miniquad has no 32-bit formats.
#[derive(Clone, Copy)]
pub struct Table(GLuint);

impl Table {
    /// The side of the largest texture that a driver must offer to hold so many texels.
    pub fn side_for(texels: usize) -> usize {
        texels
            .min(1 << ROW_BITS)
            .max(texels.div_ceil(1 << ROW_BITS))
    }

    pub fn new<T: Texel>(context: &Context, texels: &[T]) -> Self {
        let (internal, layout, kind) = T::FORMAT;
        let (width, height) = (
            texels.len().clamp(1, 1 << ROW_BITS) as i32,
            texels.len().div_ceil(1 << ROW_BITS).max(1) as i32,
        );
        let mut name = 0;
        // SAFETY: one name is written to `name`; with a null pointer, GL allocates and reads nothing.
        unsafe {
            glGenTextures(1, &mut name);
            glActiveTexture(SPARE_TEXTURE_UNIT);
            glBindTexture(GL_TEXTURE_2D, name);
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST as i32);
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST as i32);
            glTexImage2D(
                GL_TEXTURE_2D,
                0,
                internal as i32,
                width,
                height,
                0,
                layout,
                kind,
                std::ptr::null(),
            );
        }
        Self(name).write(context, texels);
        Self(name)
    }

    pub fn write<T: Texel>(self, _: &Context, texels: &[T]) {
        let (_, layout, kind) = T::FORMAT;
        // SAFETY: each call reads exactly one chunk's texels, of the size that `Texel::FORMAT` promises.
        unsafe {
            glActiveTexture(SPARE_TEXTURE_UNIT);
            glBindTexture(GL_TEXTURE_2D, self.0);
            for (y, row) in (0..).zip(texels.chunks(1 << ROW_BITS)) {
                glTexSubImage2D(
                    GL_TEXTURE_2D,
                    0,
                    0,
                    y,
                    row.len() as i32,
                    1,
                    layout,
                    kind,
                    row.as_ptr().cast(),
                );
            }
        }
    }

    pub fn id(self) -> TextureId {
        TextureId::from_raw_id(RawId::OpenGl(self.0))
    }
}

pub fn set_wireframe(_: &Context, is_on: bool) {
    // SAFETY: sets state from constants.
    unsafe { glPolygonMode(FRONT_AND_BACK, if is_on { LINE } else { FILL }) }
}

/// miniquad can only turn off the writing of depth together with its testing.
pub fn set_depth_write(_: &Context, is_on: bool) {
    // SAFETY: sets state from a boolean.
    unsafe { glDepthMask(is_on.into()) }
}

/// The pixels of the pass that is open, top row first.
pub fn read_pixels(_: &Context, size: UVec2) -> RgbaImage {
    let mut picture = RgbaImage::new(size.x, size.y);
    // SAFETY: `picture` holds `size` pixels of four bytes, and such rows need no padding.
    unsafe {
        glReadPixels(
            0,
            0,
            size.x as i32,
            size.y as i32,
            GL_RGBA,
            GL_UNSIGNED_BYTE,
            picture.as_mut_ptr().cast(),
        )
    };
    let mut rows = picture.chunks_exact_mut(4 * size.x as usize);
    while let (Some(top), Some(bottom)) = (rows.next(), rows.next_back()) {
        top.swap_with_slice(bottom);
    }
    picture
}

/// Copies the pass that is open to the window's left edge, `bottom` pixels up.
pub fn copy_to_window(_: &Context, size: UVec2, bottom: u32) {
    let (width, height, bottom) = (size.x as i32, size.y as i32, bottom as i32);
    // SAFETY: no pointers are involved, and ending the pass restores the bindings.
    unsafe {
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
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
