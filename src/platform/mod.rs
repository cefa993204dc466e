//! Everything that knows an operating system: the disk, ffmpeg, signals and the window systems.
#![allow(unsafe_code)]

mod disk;
mod drafts;
pub mod ffmpeg;
#[cfg(target_os = "macos")]
pub mod macos;
mod output;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

pub use disk::{Disk, identity};
pub use drafts::{ScratchFolder, abandon_drafts};
pub use output::{
    Output, cannot_write, check_is_no_source, edit_text, write, write_all_new, write_new,
};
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
