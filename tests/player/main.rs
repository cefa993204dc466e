//! Tests of the real binary and the public API, in one executable so that they link once.
//!
//! Those that need OpenGL, X11 or other tools are ignored by plain `cargo test`, and run by scripts/test.
//! Those under `corpus` read other people's files from the folder that `PLAYER_CORPUS` names.

mod blending;
mod conflicts;
mod corpus;
mod desktop;
mod emotions;
mod errors;
mod eyes;
mod folders;
mod gltf;
mod manual;
mod outputs;
mod pictures;
mod properties;
mod skeletons;
mod support;
mod tracks;
mod window;
