//! Wavefront MTL, the materials of an OBJ.

mod map;
mod read;
mod write;

pub use map::Maps;
pub use read::{Library, read};
pub use write::write;
