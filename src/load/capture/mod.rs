//! A character's file that is played as a take: a capture that was saved as FBX or glTF, or a VRM
//! animation.
//!
//! `file` reads it and chooses its clips, and `columns` turns those into a `Take`, with the angles
//! that `angles` finds. `sorting` tells such a file from a model to show.

mod angles;
mod columns;
mod file;
mod sorting;

pub use file::{Capture, changes, is_capture, moves_a_body, turns};
pub use sorting::take_out_captures;
