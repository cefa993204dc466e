//! `player export`. `command` chooses the format by the name of the output.

mod command;
mod meshes;
mod outside;
mod scale;
mod weights;

pub use command::{Args, run};
