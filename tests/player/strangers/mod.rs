//! Files as other people's programs write them: each gives the right result, or says why not.

mod folders;
mod geometry;
mod gltf;
mod materials;
mod names;
mod ply;
mod takes;
