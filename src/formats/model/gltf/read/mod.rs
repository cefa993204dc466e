//! Reads a glTF into a `Model`. `steps` has the order of the work.
//!
//! Every index and length in the file is checked before it is used. An error names its place as a
//! path in the JSON, such as `nodes[2]: accessors[7]: ...`.

mod accessors;
mod animations;
mod draco;
mod extensions;
mod file;
mod ignored;
mod instances;
mod lenient;
mod lookup;
mod material_models;
mod materials;
mod meshes;
#[cfg(feature = "native")]
mod meshopt;
mod nodes;
mod primitives;
mod reader;
mod shape_names;
mod skins;
mod steps;
mod triangles;
mod vrm;
mod vrma;

pub use extensions::{DRACO, INSTANCING, MESHOPT};
pub use file::{File, load_uri};
pub use material_models::glows_on_black;
pub use steps::read;
