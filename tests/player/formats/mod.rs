//! Files as other people's programs write them: each gives the right result, or says why not.

mod compressed;
pub mod fbx;
mod folders;
mod geometry;
mod gltf;
mod materials;
mod more_targets;
mod names;
mod ply;
mod relief;
mod takes;
mod vrm;
