//! Autodesk's FBX, binary or text. ufbx parses it, and these files turn its scene into a `Model`.
//! `steps` has the order of the work.

mod animations;
mod materials;
mod meshes;
mod numbers;
mod shapes;
mod steps;

pub use steps::read;
