//! Turns a scene and its poses into what a glTF's writer takes: nodes, meshes and a sampled clip.
//!
//! Other programs know only joints, skins and morph targets. So emotions, rules and idle motion become
//! keys, and whatever a shader does here becomes a target or a texture. A mesh that came from a glTF
//! is compared with what that file held, and only its differences are passed on.

mod baker;
mod frames;
mod images;
mod joint_plan;
mod materials;
mod meshes;
mod node_motion;
mod originals;
mod placement;
mod targets;
mod texture_tint;
mod tree;
mod vertices;

pub use baker::bake;
pub use frames::Frames;
pub use images::portable_bytes;
pub use texture_tint::TextureTint;
