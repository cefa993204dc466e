//! The wrinkle maps: normal maps that the player fades in as a unit acts or the face ages.
//! `lines.rs` says where the lines lie, and `engrave.rs` turns them into pictures.

mod engrave;
mod lines;

pub use lines::{OF_IDENTITY, OF_UNITS};
