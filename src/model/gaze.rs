//! How far an avatar's eyes move for an angle of gaze. A cartoon's eye is flat, and can move only a
//! little.

use glam::Vec2;

use crate::facs::Side;

/// Maps the gaze in one direction to the degrees of an eye's turn, or to a shape's weight.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GazeRange {
    /// The degrees of gaze at which the output reaches `limit`. This is above 0.
    pub full_at_degrees: f32,
    pub limit: f32,
}

impl GazeRange {
    /// The output has the sign of the gaze.
    pub fn output(self, gaze_degrees: f32) -> f32 {
        (gaze_degrees / self.full_at_degrees).clamp(-1.0, 1.0) * self.limit
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GazeRanges {
    /// Towards the nose.
    pub inner: GazeRange,
    pub outer: GazeRange,
    pub up: GazeRange,
    pub down: GazeRange,
}

impl GazeRanges {
    /// The eye turns as far as the gaze does, up to some degrees in any direction.
    pub fn up_to(degrees: f32) -> Self {
        let range = GazeRange {
            full_at_degrees: degrees,
            limit: degrees,
        };
        Self {
            inner: range,
            outer: range,
            up: range,
            down: range,
        }
    }

    /// The yaw and pitch of one eye, for those of the gaze. All are in degrees.
    pub fn turn(self, side: Side, gaze: Vec2) -> Vec2 {
        let is_outward = gaze.x * side.sign() > 0.0;
        let horizontal = if is_outward { self.outer } else { self.inner };
        let vertical = if gaze.y > 0.0 { self.up } else { self.down };
        Vec2::new(horizontal.output(gaze.x), vertical.output(gaze.y))
    }

    pub fn allow_motion(self) -> bool {
        let all = [self.inner, self.outer, self.up, self.down];
        all.iter().any(|range| range.limit > 0.0)
    }
}
