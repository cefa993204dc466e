//! Splits a face into halves, so that a two-sided target can be driven on one side only.

use super::math::ease;
use crate::facs::Side;

/// Half of the band's width, as a fraction of the face's width. The band is then about as wide as
/// the groove of the upper lip.
const HALF_BAND: f32 = 0.1;

/// The band of X over which the right half of the face fades into the left.
#[derive(Debug, Clone, Copy)]
pub struct Midline {
    /// Below this X, a point is wholly on the character's right.
    pub right_edge: f32,
    /// Above this X, a point is wholly on the character's left.
    pub left_edge: f32,
}

impl Midline {
    pub(super) fn of_face(center_x: f32, face_width: f32) -> Self {
        // The edges must differ as `f32`, even for a face of no width or far from the origin.
        let min_half_band = (1e-5 * center_x.abs()).max(1e-20);
        let half_band = (HALF_BAND * face_width).max(min_half_band);
        Self {
            right_edge: center_x - half_band,
            left_edge: center_x + half_band,
        }
    }

    pub fn center_x(self) -> f32 {
        self.right_edge.midpoint(self.left_edge)
    }

    /// How much of a point at `x` belongs to one half, from 0 to 1.
    pub fn fraction(self, side: Side, x: f32) -> f32 {
        match side {
            Side::Left => self.leftness(x),
            Side::Right => 1.0 - self.leftness(x),
        }
    }

    /// How much of a point at `x` belongs to the left half, from 0 to 1.
    /// The vertex shader has the same formula.
    pub fn leftness(self, x: f32) -> f32 {
        ease(self.right_edge, self.left_edge, x)
    }
}
