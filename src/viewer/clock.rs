//! The scene's time in the window.

#[derive(Debug, Clone, PartialEq)]
pub struct Clock {
    /// Seconds.
    pub time: f64,
    pub is_playing: bool,
    pub speed: f64,
    /// Go back to 0 at the end of the scene, instead of running on.
    pub loops: bool,
    /// A running mean over frames in which something moved.
    pub frame_seconds: f64,
}

impl Default for Clock {
    fn default() -> Self {
        Self {
            time: 0.0,
            is_playing: true,
            speed: 1.0,
            loops: false,
            frame_seconds: 0.0,
        }
    }
}

impl Clock {
    /// `render`'s default frame rate.
    const STEPS_PER_SECOND: f64 = 30.0;

    pub fn advance(&mut self, seconds: f64, length: f64) {
        if self.is_playing {
            self.time += seconds * self.speed;
            if self.loops && length > 0.0 {
                self.time %= length;
            }
        }
    }

    /// Pauses on a frame before or after.
    pub fn step(&mut self, frames: f64) {
        self.is_playing = false;
        self.time = ((self.time * Self::STEPS_PER_SECOND).round() + frames).max(0.0)
            / Self::STEPS_PER_SECOND;
    }
}
