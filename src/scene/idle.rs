//! The settings of idle motion: blinks, saccades, head sway and where the eyes look.

use glam::Vec3;

use crate::curve::Random;

/// The seconds to play a scene that has only idle motion.
const PREVIEW_LENGTH: f64 = 8.0;

/// Each motion is off where it is `None`.
#[derive(Debug, Default)]
pub struct Idle {
    pub blinks: Option<Blinks>,
    /// How far the gaze strays to each side, in degrees.
    pub saccade_range: Option<f64>,
    /// How far the head drifts to each side, in degrees.
    pub sway_range: Option<f64>,
    pub look_at: Option<LookAt>,
    /// Whether the lids follow vertical gaze.
    pub lids_follow: bool,
    pub random: Random,
}

#[derive(Debug, Clone, Copy)]
pub struct Blinks {
    /// Seconds from one to the next, on average.
    pub interval: f64,
    /// Whether they are evenly spaced rather than random.
    pub is_regular: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LookAt {
    Point(Vec3),
    Camera,
    /// The mouse cursor. Without a window, this is the camera.
    Cursor,
}

impl Blinks {
    /// In seconds. This leaves time for a blink, and for a moment with the eyes open.
    pub const MIN_INTERVAL: f64 = 0.4;
}

impl Idle {
    pub fn looks_at_cursor(&self) -> bool {
        self.look_at == Some(LookAt::Cursor)
    }

    /// Seconds to play if nothing else gives the scene a length; 0 if there is no idle motion.
    pub fn length(&self) -> f64 {
        let moves =
            self.blinks.is_some() || self.saccade_range.is_some() || self.sway_range.is_some();
        if moves { PREVIEW_LENGTH } else { 0.0 }
    }
}
