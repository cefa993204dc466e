//! Reads a glTF's materials. `maps` reads each with its images, after `mtoon` has added what a VRM
//! says of it.

mod maps;
mod mtoon;

pub use maps::{MappedMaterial, read};
