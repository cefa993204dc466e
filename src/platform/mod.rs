//! What only one operating system can do, and Rust's standard library does not wrap.
#![allow(unsafe_code)]

#[cfg(target_os = "macos")]
pub mod macos;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub use unix::{is_interrupted, on_interrupt};
#[cfg(windows)]
pub use windows::{is_interrupted, on_interrupt};

/// Runs `work`. On macOS, it then frees the objects that the system and the driver made for it.
pub fn with_autorelease_pool<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_os = "macos")]
    let _pool = macos::AutoreleasePool::new();
    work()
}
