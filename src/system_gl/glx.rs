//! The X11 connection behind a window's GLX context.

use std::ffi::{c_int, c_void};

use libloading::{Library, Symbol};

use crate::render::Context;

type GetCurrentDisplay = unsafe extern "C" fn() -> *mut c_void;
type CountPending = unsafe extern "C" fn(display: *mut c_void) -> c_int;

/// Tells whether the window has input waiting, so that an idle one can sleep and still respond.
/// miniquad's blocking loop is no use here, since the reloading thread could not wake it.
pub struct InputProbe {
    display: *mut c_void,
    count_pending: CountPending,
    /// Keeps that function loaded.
    _xlib: Library,
}

impl InputProbe {
    /// `None` except for a GLX window.
    pub fn new(_: &Context) -> Option<Self> {
        // SAFETY: these are the system's own libraries, and the signatures are those of GLX 1.2 and
        // Xlib.
        unsafe {
            let glx = Library::new("libGL.so.1").ok()?;
            let xlib = Library::new("libX11.so.6").ok()?;
            let get_current_display: Symbol<GetCurrentDisplay> =
                glx.get(b"glXGetCurrentDisplay").ok()?;
            let display = get_current_display();
            if display.is_null() {
                return None;
            }
            let count_pending = *xlib.get(b"XPending").ok()?;
            Some(Self {
                display,
                count_pending,
                _xlib: xlib,
            })
        }
    }

    pub fn has_input(&self, _: &Context) -> bool {
        // SAFETY: the display stays open for as long as the window's context, which the caller
        // holds.
        unsafe { (self.count_pending)(self.display) > 0 }
    }
}
