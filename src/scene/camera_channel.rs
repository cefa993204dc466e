//! The channels that move the camera from where the scene frames it.

use std::ops::RangeInclusive;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum CameraChannel {
    /// How many times nearer to its target the camera is.
    Zoom,
    /// Degrees round the target, towards the character's left.
    Yaw,
    /// Degrees upwards round the target.
    Pitch,
    /// Heights of the picture to the camera's own right.
    X,
    /// Heights of the picture upwards.
    Y,
}

impl CameraChannel {
    /// In the order of the enum, which is that of the channels.
    pub const ALL: [Self; 5] = [Self::Zoom, Self::Yaw, Self::Pitch, Self::X, Self::Y];

    pub fn name(self) -> &'static str {
        match self {
            Self::Zoom => "camera_zoom",
            Self::Yaw => "camera_yaw",
            Self::Pitch => "camera_pitch",
            Self::X => "camera_x",
            Self::Y => "camera_y",
        }
    }

    pub(super) fn rest(self) -> f32 {
        f32::from(self == Self::Zoom)
    }

    pub(super) fn slider_range(self) -> RangeInclusive<f32> {
        match self {
            Self::Zoom => 0.25..=3.0,
            Self::Yaw => -90.0..=90.0,
            Self::Pitch => -60.0..=60.0,
            Self::X | Self::Y => -0.5..=0.5,
        }
    }
}
