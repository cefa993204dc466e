//! The formats of models. Each reader returns a `Model`, and `table` lists the readers.

pub mod course;
#[cfg(feature = "native")]
mod fbx;
pub mod gltf;
pub mod morph;
pub mod mtl;
pub mod obj;
mod ply;
mod sniff;
mod source;
mod table;
mod target_file;
mod texture_maps;

pub use obj::library_materials;
pub use sniff::foreign_file_error;
pub use source::{ModelSource, lost_texture_warning};
pub use table::{Accepts, ModelFormat, Role};
pub use target_file::{is_skin_target, read_faces, read_points, read_target, summarize};
