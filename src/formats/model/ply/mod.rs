//! Stanford's PLY, text or binary, as scanners and MeshLab write it.
//!
//! `header` reads what the file declares, `rows` its numbers, and `mesh` what they mean. `materials`
//! then turns the faces' textures and colours into a `Model`.

mod header;
mod materials;
mod mesh;
mod rows;

pub use materials::read_model;
pub use mesh::read;
