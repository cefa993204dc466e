//! Writes a `Model` and its baked animation as a `.glb`. `steps` has the order of the work.

mod accessors;
mod animation;
mod materials;
mod meshes;
mod nodes;
mod skins;
mod steps;
mod writer;

pub use steps::write;
pub use writer::Baked;
