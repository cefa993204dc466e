//! What each operating system has to do for the renderer: makes an OpenGL context without a window,
//! chooses a GPU, and reaches the X11 or Win32 window behind a context.
//!
//! An unused `Context` parameter shows that the function needs the context current on this thread.

mod advice;
#[cfg(target_os = "macos")]
#[allow(unsafe_code, reason = "it calls the OpenGL framework")]
mod cgl;
mod device_choice;
// Windows and macOS have no EGL, and find no devices in it.
#[cfg_attr(any(windows, target_os = "macos"), allow(dead_code))]
#[allow(unsafe_code, reason = "it loads and calls libEGL")]
mod egl;
#[cfg(not(windows))]
#[allow(unsafe_code, reason = "it loads and calls libGL and Xlib")]
mod glx;
mod headless;
mod host;
#[cfg(windows)]
#[allow(unsafe_code, reason = "it calls WGL")]
mod wgl;
#[cfg(windows)]
#[allow(unsafe_code, reason = "it calls Win32")]
pub mod win32;

pub use advice::with_driver_advice;
pub use egl::{device_count, load_driver, prefer_desktop_gl};
#[cfg(not(windows))]
pub use glx::InputProbe;
#[cfg(windows)]
pub use win32::InputProbe;
