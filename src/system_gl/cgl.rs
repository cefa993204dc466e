//! OpenGL contexts from macOS's CGL, which needs no window.

use std::ffi::{c_int, c_void};
use std::ptr::null_mut;

use libloading::os::unix::Library;

use super::advice::no_opengl;
use crate::error::Result;

/// 0 is success.
type CglError = c_int;

#[link(name = "OpenGL", kind = "framework")]
unsafe extern "C" {
    fn CGLChoosePixelFormat(
        attributes: *const c_int,
        format: *mut *mut c_void,
        screen_count: *mut c_int,
    ) -> CglError;
    fn CGLReleasePixelFormat(format: *mut c_void);
    fn CGLCreateContext(
        format: *mut c_void,
        shared_with: *mut c_void,
        context: *mut *mut c_void,
    ) -> CglError;
    fn CGLSetCurrentContext(context: *mut c_void) -> CglError;
    fn CGLReleaseContext(context: *mut c_void);
}

/// A context that is current on this thread until it is dropped.
pub struct SystemContext(*mut c_void);

impl SystemContext {
    pub fn new(_device: Option<usize>) -> Result<Self> {
        let context = Self::create()
            .map_err(|code| no_opengl(format!("CGL gives no context (error {code})")))?;
        // The framework is linked, so its functions are among the process's own.
        let process = Library::this();
        miniquad::gl::load_gl_funcs(|name| {
            // SAFETY: miniquad casts each pointer to its real type.
            let function = unsafe { process.get::<unsafe extern "C" fn()>(name.as_bytes()) };
            function.ok().map(|function| *function)
        });
        Ok(context)
    }

    fn create() -> Result<Self, CglError> {
        // These are from CGLTypes.h.
        const OPENGL_PROFILE: c_int = 99;
        const CORE_3_2: c_int = 0x3200;
        /// Allows a GPU that has no screen.
        const ALLOW_OFFLINE_RENDERERS: c_int = 96;
        const END: c_int = 0;

        let attributes = [OPENGL_PROFILE, CORE_3_2, ALLOW_OFFLINE_RENDERERS, END];
        let (mut format, mut context, mut screen_count) = (null_mut(), null_mut(), 0);
        // SAFETY: the list is terminated, and each call writes only the values that it is lent.
        // Where no format fits, it is null, which the other calls refuse.
        unsafe {
            check(CGLChoosePixelFormat(
                attributes.as_ptr(),
                &mut format,
                &mut screen_count,
            ))?;
            let outcome = CGLCreateContext(format, null_mut(), &mut context);
            CGLReleasePixelFormat(format);
            check(outcome)?;
            let context = Self(context);
            check(CGLSetCurrentContext(context.0))?;
            Ok(context)
        }
    }
}

impl Drop for SystemContext {
    fn drop(&mut self) {
        // SAFETY: this owns the context, which is not used again.
        unsafe {
            CGLSetCurrentContext(null_mut());
            CGLReleaseContext(self.0);
        }
    }
}

fn check(code: CglError) -> Result<(), CglError> {
    if code == 0 { Ok(()) } else { Err(code) }
}
