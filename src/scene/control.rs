//! The channels that every scene has, whatever its rig: gaze, the head's angles and the pupils.

use std::ops::RangeInclusive;

use crate::facs::{Unit, au};

/// Angles are in degrees. Positive yaw is to the character's left, and positive pitch is up.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Control {
    GazeYaw,
    GazePitch,
    HeadYaw,
    HeadPitch,
    /// Positive tips the crown to the character's right: anticlockwise, seen from the front.
    HeadRoll,
    /// 0 is ordinary, 1 wide and -1 narrow.
    Pupil,
    /// How far each eye turns towards the nose.
    Vergence,
    /// How far the right eye turns up and the left down, as they must to meet at a near point
    /// while the head is tilted.
    Skew,
}

impl Control {
    /// Every control, in the order of the enum, which is that of their channels.
    pub const ALL: [Self; 8] = [
        Self::GazeYaw,
        Self::GazePitch,
        Self::HeadYaw,
        Self::HeadPitch,
        Self::HeadRoll,
        Self::Pupil,
        Self::Vergence,
        Self::Skew,
    ];

    /// The head's angles.
    pub const HEAD: [Self; 3] = [Self::HeadYaw, Self::HeadPitch, Self::HeadRoll];

    pub fn name(self) -> &'static str {
        match self {
            Self::GazeYaw => "gaze_yaw",
            Self::GazePitch => "gaze_pitch",
            Self::HeadYaw => "head_yaw",
            Self::HeadPitch => "head_pitch",
            Self::HeadRoll => "head_roll",
            Self::Pupil => "pupil",
            Self::Vergence => "gaze_vergence",
            Self::Skew => "gaze_skew",
        }
    }

    /// Two opposite action units. The first turns the control the positive way, and the second back.
    pub fn turning_units(self) -> Option<[Unit; 2]> {
        match self {
            Self::GazeYaw => Some([au::EYES_TURN_LEFT, au::EYES_TURN_RIGHT]),
            Self::GazePitch => Some([au::EYES_UP, au::EYES_DOWN]),
            Self::HeadYaw => Some([au::HEAD_TURN_LEFT, au::HEAD_TURN_RIGHT]),
            Self::HeadPitch => Some([au::HEAD_UP, au::HEAD_DOWN]),
            Self::HeadRoll => Some([au::HEAD_TILT_RIGHT, au::HEAD_TILT_LEFT]),
            Self::Pupil | Self::Vergence | Self::Skew => None,
        }
    }

    pub(super) fn slider_range(self) -> RangeInclusive<f32> {
        match self {
            Self::GazeYaw | Self::GazePitch => -40.0..=40.0,
            Self::HeadYaw | Self::HeadPitch | Self::HeadRoll => -60.0..=60.0,
            Self::Pupil => -1.0..=1.0,
            Self::Vergence | Self::Skew => -20.0..=20.0,
        }
    }
}
