//! Reloads the scene, on its own thread, whenever a file that it was made from changes.
//!
//! What has changed is always found by comparing each file's stamp: its size, times and inode. The
//! system's events only say when to look. Where they do not come, as on a network drive or when a
//! link is pointed elsewhere, a slow poll looks anyway. A scene that may have been read in the middle
//! of a save is held back until its files have stood still.

mod hold_back;
#[cfg(test)]
mod properties;
mod watcher;
mod worker;
mod working_folder;

pub use worker::{Reload, Reloads};
