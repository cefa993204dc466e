//! The error flags that `glGetError` returns. A call that raises one has done nothing.

use std::fmt;

use miniquad::gl::glGetError;

use super::context::Context;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GlError(u32);

impl GlError {
    const NONE: Self = Self(0);
    pub const INVALID_ENUM: Self = Self(0x0500);
    const INVALID_VALUE: Self = Self(0x0501);
    const INVALID_OPERATION: Self = Self(0x0502);
    /// An allocation failed, so what is drawn lacks that buffer or texture.
    pub const OUT_OF_MEMORY: Self = Self(0x0505);
    const INVALID_FRAMEBUFFER_OPERATION: Self = Self(0x0506);
    /// The GPU was reset, and all that was on it is gone.
    pub const CONTEXT_LOST: Self = Self(0x0507);
}

impl fmt::Display for GlError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match *self {
            Self::INVALID_ENUM => "GL_INVALID_ENUM",
            Self::INVALID_VALUE => "GL_INVALID_VALUE",
            Self::INVALID_OPERATION => "GL_INVALID_OPERATION",
            Self::OUT_OF_MEMORY => "GL_OUT_OF_MEMORY",
            Self::INVALID_FRAMEBUFFER_OPERATION => "GL_INVALID_FRAMEBUFFER_OPERATION",
            Self::CONTEXT_LOST => "GL_CONTEXT_LOST",
            Self(code) => return write!(out, "GL error {code:#06x}"),
        };
        out.write_str(name)
    }
}

/// Each kind of error that has come up since the last call.
pub fn take_errors(_: &Context) -> Vec<GlError> {
    let mut errors = Vec::new();
    loop {
        // SAFETY: it takes no arguments.
        let error = GlError(unsafe { glGetError() });
        // Each call clears one kind, but a lost context gives its own for ever.
        if error == GlError::NONE || errors.contains(&error) {
            return errors;
        }
        errors.push(error);
    }
}
