//! Asks the current OpenGL context about its driver, and hands it to miniquad if that is new enough.

use std::ffi::CStr;

use miniquad::GlContext;
use miniquad::gl::*;

use crate::error::Result;
use crate::render::driver::{Driver, Limits, Strings};

pub type Context = GlContext;

// These are missing from miniquad's bindings.
const GL_RENDERER: u32 = 0x1F01;
const GL_MAX_RENDERBUFFER_SIZE: u32 = 0x84E8;
const GL_MAX_SAMPLES: u32 = 0x8D57;

/// Takes over the context that the system or a window has just made current.
pub fn adopt_current_context() -> Result<(Context, Driver)> {
    let strings = Strings {
        renderer: get_string(GL_RENDERER),
        vendor: get_string(GL_VENDOR),
        version: get_string(GL_VERSION),
        glsl_version: get_string(GL_SHADING_LANGUAGE_VERSION),
    };
    let texture_side = get_limit(GL_MAX_TEXTURE_SIZE);
    let limits = Limits {
        texture_side,
        canvas_side: texture_side.min(get_limit(GL_MAX_RENDERBUFFER_SIZE)),
        samples: get_limit(GL_MAX_SAMPLES),
    };
    // This check comes first, because miniquad calls functions that an old driver lacks.
    let mut driver = Driver::new(strings, limits)?;
    driver.has_swizzle |= has_extension(c"GL_ARB_texture_swizzle");
    // Dithering is on by default, and lets a driver add noise to a picture's last bit.
    // SAFETY: it sets state from a constant.
    unsafe { glDisable(GL_DITHER) };
    Ok((GlContext::new(), driver))
}

fn has_extension(name: &CStr) -> bool {
    (0..get_limit(GL_NUM_EXTENSIONS)).any(|index| {
        // SAFETY: GL gives null, or a terminated string that lives as long as the context.
        unsafe {
            let text = glGetStringi(GL_EXTENSIONS, index);
            !text.is_null() && CStr::from_ptr(text.cast()) == name
        }
    })
}

/// The string is empty if the driver does not know the name.
fn get_string(name: u32) -> String {
    // SAFETY: GL gives null, or a terminated string that lives as long as the context.
    unsafe {
        let text = glGetString(name);
        if text.is_null() {
            return String::new();
        }
        CStr::from_ptr(text.cast()).to_string_lossy().into_owned()
    }
}

/// One of the driver's limits, raised to at least 1.
fn get_limit(name: u32) -> u32 {
    let mut value = 0;
    // SAFETY: each name that is asked for gives a single integer.
    unsafe { glGetIntegerv(name, &mut value) };
    value.max(1) as u32
}
