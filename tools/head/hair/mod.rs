//! The hair: it sweeps from a side parting back to a bun, over a cap that hides the scalp.

mod bun;
mod cap;
mod guides;
mod hairstyle;
mod path;
mod sheets;
mod sweep;
mod texture;

pub use cap::degrees_from_hairline;
pub use hairstyle::{Piece, build};
pub use texture::strand_texture;
