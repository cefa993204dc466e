//! The hair: locks that sweep from a side parting back to a bun, over a cap that hides the scalp
//! between them.

mod bun;
mod cap;
mod hairstyle;
mod locks;
mod sweep;
mod texture;

pub use hairstyle::mesh;
pub use texture::strand_texture;
