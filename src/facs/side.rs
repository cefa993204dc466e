//! The two sides of a face, and values that differ between them.

use std::ops::{Index, IndexMut};

use schemars::JsonSchema;
use serde::Deserialize;

/// The character's own left or right. Left is +X on a face that looks along +Z.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    /// The sign of X on this side.
    pub fn sign(self) -> f32 {
        match self {
            Self::Left => 1.0,
            Self::Right => -1.0,
        }
    }

    pub fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
        }
    }

    pub fn letter(self) -> char {
        match self {
            Self::Left => 'L',
            Self::Right => 'R',
        }
    }

    /// The side of a point that is this far along X from the midline.
    pub fn of(x: f32) -> Self {
        if x > 0.0 { Self::Left } else { Self::Right }
    }
}

/// One value for each side. It can be indexed by [`Side`].
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct BySide<T> {
    pub left: T,
    pub right: T,
}

impl<T> BySide<T> {
    pub fn from_fn(mut value_for: impl FnMut(Side) -> T) -> Self {
        Self {
            left: value_for(Side::Left),
            right: value_for(Side::Right),
        }
    }
}

impl<T: Copy> BySide<T> {
    /// The same value on both sides.
    pub fn both(value: T) -> Self {
        Self {
            left: value,
            right: value,
        }
    }
}

impl<T> Index<Side> for BySide<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        match side {
            Side::Left => &self.left,
            Side::Right => &self.right,
        }
    }
}

impl<T> IndexMut<Side> for BySide<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        match side {
            Side::Left => &mut self.left,
            Side::Right => &mut self.right,
        }
    }
}
