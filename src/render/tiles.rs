//! Cuts a picture that is too large for one canvas into tiles, each drawn with its own part of the
//! projection.

use glam::{Mat4, UVec2, Vec2};
use itertools::iproduct;

/// The top left pixel of each tile, row by row. The last ones may reach past the picture.
pub fn corners(picture: UVec2, tile: UVec2) -> impl Iterator<Item = UVec2> {
    let rows = (0..picture.y).step_by(tile.y as usize);
    let columns = (0..picture.x).step_by(tile.x as usize);
    iproduct!(rows, columns).map(|(y, x)| UVec2::new(x, y))
}

/// The matrix that follows the whole picture's projection, so that one tile fills clip space.
pub fn crop(picture: UVec2, tile: UVec2, corner: UVec2) -> Mat4 {
    let (picture, tile) = (picture.as_vec2(), tile.as_vec2());
    let center = corner.as_vec2() + tile / 2.0;
    // Clip space has Y up, and is 2 across.
    let shift = (picture - 2.0 * center) / tile * Vec2::new(1.0, -1.0);
    Mat4::from_translation(shift.extend(0.0)) * Mat4::from_scale((picture / tile).extend(1.0))
}
