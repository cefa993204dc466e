//! Wavefront MTL, the materials of an OBJ.

mod map;
mod read;
mod write;

pub use map::MapFile;
pub use read::read;
pub use write::write;
