//! glTF 2.0: read from `.gltf` and `.glb`, and written as `.glb`.
//!
//! The `gltf` crate gives the JSON its types, but is not trusted to validate it.

mod conventions;
mod read;
mod write;

#[cfg(feature = "native")]
pub(super) use conventions::to_srgb;
pub use read::read;
pub use write::{Baked, write};
