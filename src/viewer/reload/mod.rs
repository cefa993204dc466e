//! Reloads the scene, on its own thread, whenever a file that it was made from changes.
//!
//! Changes are always found by comparing each file's stamp: its size, times and inode. File events
//! only say when to compare. A slow poll covers changes that send no event, as on a network drive
//! or when a symlink is retargeted. `worker` explains how half-saved files are avoided.

mod hold_back;
#[cfg(test)]
mod properties;
mod watcher;
mod worker;
mod working_folder;

pub use worker::{Reload, Reloads};
