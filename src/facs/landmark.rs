//! The points of a face that a user can mark. Left and right are the character's own.

use schemars::JsonSchema;
use serde::Deserialize;

use super::side::Side;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Landmark {
    NoseTip,
    LeftEyeInner,
    LeftEyeOuter,
    RightEyeInner,
    RightEyeOuter,
    LeftMouthCorner,
    RightMouthCorner,
    Chin,
}

impl Landmark {
    /// The inner and the outer corner of one eye, in that order.
    pub fn eye_corners(side: Side) -> [Self; 2] {
        match side {
            Side::Left => [Self::LeftEyeInner, Self::LeftEyeOuter],
            Side::Right => [Self::RightEyeInner, Self::RightEyeOuter],
        }
    }

    pub fn mouth_corner(side: Side) -> Self {
        match side {
            Side::Left => Self::LeftMouthCorner,
            Side::Right => Self::RightMouthCorner,
        }
    }

    /// The same point on the other side.
    pub fn mirrored(self) -> Self {
        match self {
            Self::NoseTip | Self::Chin => self,
            Self::LeftEyeInner => Self::RightEyeInner,
            Self::LeftEyeOuter => Self::RightEyeOuter,
            Self::RightEyeInner => Self::LeftEyeInner,
            Self::RightEyeOuter => Self::LeftEyeOuter,
            Self::LeftMouthCorner => Self::RightMouthCorner,
            Self::RightMouthCorner => Self::LeftMouthCorner,
        }
    }

    /// The landmark's name in input.toml.
    pub fn key(self) -> String {
        heck::AsSnakeCase(format!("{self:?}")).to_string()
    }
}
