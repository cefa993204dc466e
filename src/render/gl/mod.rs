//! The OpenGL that miniquad does not wrap, and the system libraries behind a context.
//! All of the crate's `unsafe` is in this module and in `platform`.
//!
//! A function that takes a `Context` and does not use it needs it to be current on this thread.
//! That holds, because a context is made current when it is created, cannot be sent to another
//! thread, and is the only one on its own.
#![allow(unsafe_code)]

#[cfg(target_os = "macos")]
mod cgl;
mod context;
// Windows and macOS have no EGL, and find no devices in it.
#[cfg_attr(any(windows, target_os = "macos"), allow(dead_code))]
mod egl;
mod errors;
#[cfg(not(windows))]
mod glx;
mod headless;
mod state;
mod table;
#[cfg(windows)]
mod wgl;
#[cfg(windows)]
pub mod win32;

pub use context::{Context, adopt_current_context};
pub use egl::{device_count, hardware_devices, load_driver, prefer_desktop_gl};
pub use errors::{GlError, take_errors};
#[cfg(not(windows))]
pub use glx::InputProbe;
pub use headless::Headless;
pub use state::{
    copy_to_window, flush, is_pass_complete, make_comparing, read_pixels, set_depth_write,
    set_wireframe, use_sized_format,
};
pub use table::{ROW_BITS, Table};
#[cfg(windows)]
pub use win32::InputProbe;
