//! OpenGL on Windows: a context in a window that is never shown, and the functions of any context.

use std::ffi::CString;
use std::io;
use std::ptr::{null, null_mut};

use windows_sys::Win32::Foundation::{FALSE, HWND};
use windows_sys::Win32::Graphics::Gdi::GetDC;
use windows_sys::Win32::Graphics::OpenGL::{
    ChoosePixelFormat, HGLRC, PFD_DOUBLEBUFFER, PFD_DRAW_TO_WINDOW, PFD_SUPPORT_OPENGL,
    PIXELFORMATDESCRIPTOR, SetPixelFormat, wglCreateContext, wglDeleteContext, wglGetProcAddress,
    wglMakeCurrent,
};
use windows_sys::Win32::System::LibraryLoader::{GetModuleHandleA, GetProcAddress};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CS_OWNDC, CreateWindowExW, DefWindowProcW, DestroyWindow, DispatchMessageW, MSG, PM_REMOVE,
    PeekMessageW, RegisterClassW, WNDCLASSW, WS_CLIPCHILDREN, WS_CLIPSIBLINGS, WS_POPUP,
};
use windows_sys::core::w;

use super::advice::no_opengl;
use crate::error::Result;

/// A context that is current on this thread until it is dropped.
pub struct SystemContext {
    window: HWND,
    context: HGLRC,
}

impl SystemContext {
    /// The driver gives the newest OpenGL version that it has in the compatibility profile.
    pub fn new(_device: Option<usize>) -> Result<Self> {
        let wanted = PIXELFORMATDESCRIPTOR {
            nSize: size_of::<PIXELFORMATDESCRIPTOR>() as u16,
            nVersion: 1,
            dwFlags: PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER,
            cColorBits: 32,
            ..Default::default()
        };
        let mut this = Self {
            window: hidden_window(),
            context: null_mut(),
        };
        // SAFETY: `wanted` outlives the calls. After a failure each is given null, and fails too.
        let is_current = !this.window.is_null()
            && unsafe {
                let surface = GetDC(this.window);
                SetPixelFormat(surface, ChoosePixelFormat(surface, &wanted), &wanted);
                this.context = wglCreateContext(surface);
                !this.context.is_null() && wglMakeCurrent(surface, this.context) != FALSE
            };
        if !is_current {
            let cause = io::Error::last_os_error();
            return Err(no_opengl(format!("Windows gives no context ({cause})")));
        }
        Ok(this)
    }

    /// Pumps the message queue. Otherwise a program that broadcasts to all windows would block.
    pub fn answer_messages(&self) {
        let mut message = MSG::default();
        // SAFETY: the window is this thread's, and one message is written at a time.
        unsafe {
            while PeekMessageW(&mut message, self.window, 0, 0, PM_REMOVE) != FALSE {
                DispatchMessageW(&message);
            }
        }
    }
}

impl Drop for SystemContext {
    fn drop(&mut self) {
        // SAFETY: this owns both handles, which are not used again. Null ones are refused.
        unsafe {
            wglMakeCurrent(null_mut(), null_mut());
            wglDeleteContext(self.context);
            DestroyWindow(self.window);
        }
    }
}

/// Null if it cannot be made.
fn hidden_window() -> HWND {
    let name = w!("player-hidden");
    let class = WNDCLASSW {
        style: CS_OWNDC,
        lpfnWndProc: Some(DefWindowProcW),
        lpszClassName: name,
        ..Default::default()
    };
    let style = WS_POPUP | WS_CLIPSIBLINGS | WS_CLIPCHILDREN;
    let none = null_mut();
    // SAFETY: the name is static and terminated. Registering the class a second time only fails.
    unsafe {
        RegisterClassW(&class);
        CreateWindowExW(0, name, name, style, 0, 0, 1, 1, none, none, none, null())
    }
}

/// Loads the GL functions, with stubs for two that a 3.1 driver may lack. miniquad would panic
/// without them, but here it only uses them to set GL's defaults (an attribute divisor of 0 and a
/// clear depth of 1), so the stubs can do nothing.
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
        // Some drivers give one of these small numbers in place of null.
        wglGetProcAddress(name)
            .filter(|&function| !(-1..=3).contains(&(function as *const () as isize)))
            .or_else(|| GetProcAddress(GetModuleHandleA(c"opengl32.dll".as_ptr().cast()), name))
    };
    function.map(|function| function as *const ())
}
