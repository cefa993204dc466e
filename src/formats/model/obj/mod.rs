//! Wavefront OBJ, as a base mesh, as a target, and as an export.
//!
//! Targets match their base by the order of the `v` lines, so that order must survive. tobj
//! renumbers vertices and reports no line numbers. So `vertices` reads the `v` and `vn` lines
//! itself, and `faces` has tobj read only the faces and their materials.

mod corner_check;
mod faces;
mod materials;
mod read;
mod statements;
mod summary;
mod target;
mod vertices;
mod write;

pub use materials::library_materials;
pub use read::{read, read_model};
pub use summary::summarize;
pub use target::{read_points, read_target};
pub use write::{NamedSurface, as_name, write};
