//! Images and video: textures in, rendered frames out.

pub mod gif;
pub mod picture;
pub mod sound;
pub mod video;
