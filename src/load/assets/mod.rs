//! Reads models, targets, textures, takes (recorded performances) and sounds, and caches them.

mod access;
mod cache;
mod prepared;
mod sound;
mod target_check;
mod textures;
mod vertex_order;

pub use access::{Assets, Caches, ModelSettings, Root};
pub use prepared::{Pools, PreparedMesh, PreparedModel, PreparedTarget};
pub use target_check::{CheckedTarget, TargetSettings, TargetSource};
