//! STL, text or binary, as CAD and 3D printing programs write it.
//!
//! The file is a list of triangles that share no vertices. `binary` and `text` each read that list,
//! `welder` joins it into a surface, and `read` tells which of the two a file is.

mod binary;
mod read;
mod text;
mod welder;

pub use read::{read, read_model};
