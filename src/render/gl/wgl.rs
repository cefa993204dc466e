//! Loads OpenGL's functions on Windows, where a 3.1 driver may withhold two that miniquad calls.

use std::ffi::CString;

use windows_sys::Win32::Graphics::OpenGL::wglGetProcAddress;
use windows_sys::Win32::System::LibraryLoader::{GetModuleHandleA, GetProcAddress};

/// miniquad would panic without the two. Here it only ever uses them to set GL's defaults, a
/// divisor of 0 and a depth of 1, so functions that do nothing serve as well.
pub fn supply_missing_functions() {
    extern "C" fn ignore_divisor(_attribute: u32, _divisor: u32) {}
    extern "C" fn ignore_depth(_depth: f32) {}

    miniquad::gl::load_gl_funcs(|name| {
        let address = match (find_gl_function(name), name) {
            (Some(function), _) => function,
            (None, "glVertexAttribDivisor") => ignore_divisor as *const (),
            (None, "glClearDepthf") => ignore_depth as *const (),
            (None, _) => return None,
        };
        // SAFETY: this is a function's address, and miniquad casts it back to its real type.
        Some(unsafe { std::mem::transmute::<*const (), unsafe extern "C" fn()>(address) })
    });
}

/// The driver has the functions newer than OpenGL 1.1, and Windows the rest.
fn find_gl_function(name: &str) -> Option<*const ()> {
    let name = CString::new(name).ok()?;
    // SAFETY: both strings are terminated, and opengl32.dll is loaded, as the program links to it.
    let function = unsafe {
        let name = name.as_ptr().cast();
        wglGetProcAddress(name)
            .or_else(|| GetProcAddress(GetModuleHandleA(c"opengl32.dll".as_ptr().cast()), name))
    };
    function.map(|function| function as *const ())
}
