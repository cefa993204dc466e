//! Cuts a picture that is too large for one canvas into tiles, each drawn with its own part of the
//! projection.

use glam::{Mat4, UVec2, Vec2};

/// A rectangle of a picture, in pixels from its top left.
/// At the right and the bottom it may reach past the picture.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tile {
    pub corner: UVec2,
    pub size: UVec2,
}

impl Tile {
    pub fn whole(picture: UVec2) -> Self {
        Self {
            corner: UVec2::ZERO,
            size: picture,
        }
    }

    /// Tiles of one size that cover a picture, row by row.
    pub fn grid(picture: UVec2, size: UVec2) -> Vec<Self> {
        let mut tiles = Vec::new();
        for y in (0..picture.y).step_by(size.y as usize) {
            for x in (0..picture.x).step_by(size.x as usize) {
                tiles.push(Self {
                    corner: UVec2::new(x, y),
                    size,
                });
            }
        }
        tiles
    }

    /// Narrows the whole picture's projection so that this tile fills clip space.
    pub fn crop(self, picture: UVec2, view_projection: Mat4) -> Mat4 {
        if self == Self::whole(picture) {
            return view_projection;
        }
        let size = self.size.as_vec2();
        let picture = picture.as_vec2();
        let center = self.corner.as_vec2() + size / 2.0;
        // Clip space has Y up, and is 2 across.
        let shift = (picture - 2.0 * center) / size * Vec2::new(1.0, -1.0);
        Mat4::from_translation(shift.extend(0.0))
            * Mat4::from_scale((picture / size).extend(1.0))
            * view_projection
    }
}
