//! The window systems, and each way in which they differ for this program.

mod systems;
#[cfg(target_os = "linux")]
mod x11;

pub use systems::Desktop;
