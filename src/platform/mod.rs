//! Everything that knows an operating system: the disk, ffmpeg, signals, sound and window systems.
#![allow(unsafe_code)]

mod claim;
mod desktop;
mod disk;
mod drafts;
pub mod ffmpeg;
#[cfg(target_os = "macos")]
pub mod macos;
mod output;
mod sound_device;
#[cfg(unix)]
mod unix;
pub mod video_file;
#[cfg(windows)]
mod windows;
mod writers;
#[cfg(target_os = "linux")]
mod x11;

pub use claim::{Claim, Turn};
pub use desktop::Desktop;
pub use disk::{Disk, identity};
pub use drafts::{ScratchFolder, abandon_drafts};
pub use output::{
    Output, Written, cannot_write, check_are_no_sources, draft, edit_text, write, write_all_new,
    write_new,
};
pub use sound_device::SoundDevice;
#[cfg(unix)]
pub use unix::{is_interrupted, on_interrupt};
#[cfg(windows)]
pub use windows::{is_interrupted, on_interrupt};
pub use writers::Writers;

/// Runs `work`. On macOS, it then frees the objects that the system and the driver made for it.
pub fn with_autorelease_pool<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_os = "macos")]
    let _pool = macos::AutoreleasePool::new();
    work()
}
