//! The formats of recorded performances. Each reader returns a `Take`, and `detect` chooses one.
//!
//! A table goes through three stages: `sheet` splits its text into cells, `table` finds its
//! header and its frames, and `trackers` says what its columns mean.

pub mod anim;
mod arkit_angles;
mod audio2face;
mod clock;
mod detect;
mod json;
mod json_frames;
mod one_face;
mod open_face;
mod py_feat;
mod rhubarb;
mod row;
mod sheet;
mod table;
mod time;
mod timecode;
mod trackers;

pub use arkit_angles::AngleColumn;
#[cfg(fuzzing)]
pub use detect::read_columns;
pub use detect::{TakeSettings, has_numbered_joints, read};
