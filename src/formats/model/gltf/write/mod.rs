//! Writes an [`Export`] as a `.glb`. `steps` has the order of the work.
//!
//! The writer starts from the JSON and the bytes of the scene's own glTFs, its *originals*, and
//! changes only what the export says. A scene with no glTF starts from an empty document.

mod accessors;
mod animation;
mod clip_only;
mod document;
mod export;
mod json;
mod kept_clips;
mod material_changes;
mod materials;
mod merge;
mod meshes;
mod nodes;
mod originals;
mod prune;
mod references;
mod skins;
mod steps;
mod targets;
mod vertices;
mod vrm;
mod writer;

pub use export::*;
pub use steps::write;
