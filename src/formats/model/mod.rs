//! The formats of models. Each reader returns a `Model`, and `table` lists the readers.

pub mod course;
mod fbx;
pub mod gltf;
pub mod morph;
pub mod mtl;
pub mod obj;
mod pictures;
mod ply;
mod sniff;
mod source;
mod table;
mod target_file;

pub use sniff::foreign_file_error;
pub use source::{ModelSource, lost_texture_warning};
pub use table::{Accepts, ModelFormat, Role, read_material_library};
pub use target_file::{is_skin_target, read_faces, read_points, read_target, summarize};
