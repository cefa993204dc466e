//! The two sides of the face. Features are modelled on the left, and mirrored to make the right.

use glam::{Vec3, vec3};

/// One side of the face, as the character would name it. The left is +X.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Left, Side::Right];

    /// The side that `point` is on. The midline counts as the left.
    pub fn of(point: Vec3) -> Side {
        if point.x >= 0.0 {
            Side::Left
        } else {
            Side::Right
        }
    }

    /// The sign of X on this side.
    pub fn sign(self) -> f32 {
        match self {
            Side::Left => 1.0,
            Side::Right => -1.0,
        }
    }

    /// Carries a point or a vector from the left side to this one, or back.
    pub fn mirror(self, vector: Vec3) -> Vec3 {
        vec3(vector.x * self.sign(), vector.y, vector.z)
    }
}
