//! Turns a scene and its poses back into a plain model and a sampled animation, for other programs.
//!
//! Those know only joints, skins and morph targets. So emotions, rules and idle motion become keys,
//! and whatever a shader does here becomes a target or a texture.

mod baker;
mod dyer;
mod images;
mod meshes;
mod pivots;

pub use baker::Baker;
pub use dyer::Dyer;
pub use images::portable_bytes;
