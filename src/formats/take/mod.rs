//! The formats of recorded performances. Each reader returns a `Take`, and `detect` chooses one.

pub mod anim;
mod detect;
mod json;
mod lip_sync;
mod sheet;
mod table;
mod time;

#[cfg(fuzzing)]
pub use detect::read_columns;
pub use detect::{TakeSettings, has_numbered_joints, read};
pub use lip_sync::mouth_shape;
pub use table::arkit_angle;
