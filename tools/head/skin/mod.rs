//! The skin: a grid of quads wrapped on the sculpt. Each feature cuts a hole in the grid and fills
//! it with edge loops.

mod assemble;
mod cage;
mod ears;
mod freckles;
mod grid;
mod lids;
mod lips;
mod nostrils;
mod paint;
mod region;
mod unwrap;

pub use assemble::build;
pub use freckles::freckle_texture;
pub use lips::{MOUTH_HALF_WIDTH, MOUTH_Y, lip_line_y};
pub use region::{LipPoint, Region};
pub use unwrap::{TEXTURE_WIDTH, point_of_pixel};
