//! Turns a scene and its poses back into a plain model and a sampled animation, for other programs.
//!
//! Those know only joints, skins and morph targets. So emotions, rules and idle motion become keys,
//! and whatever a shader does here becomes a target or a texture.

mod baker;
mod images;
mod meshes;
mod pivots;
mod texture_tint;

pub use baker::Baker;
pub use images::portable_bytes;
pub use texture_tint::TextureTint;
