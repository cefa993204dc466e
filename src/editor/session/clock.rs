//! The scene's time in the window, which the user can pause, step, speed up and loop.

/// A step is one frame at `render`'s default rate.
const STEPS_PER_SECOND: f64 = 30.0;
/// The latest frame's weight in the exponential moving average of the frame time.
const FRAME_TIME_SMOOTHING: f64 = 0.1;

#[derive(Debug, Clone, PartialEq)]
pub struct Clock {
    /// The scene's time, in seconds.
    pub time: f64,
    pub is_playing: bool,
    pub speed: f64,
    /// Whether to go back to 0 at the end of the scene, instead of running on.
    pub loops: bool,
    /// How many real seconds a frame takes, averaged over recent frames in which something moved.
    pub mean_frame_time: f64,
}

impl Clock {
    pub fn new(loops: bool) -> Self {
        Self {
            time: 0.0,
            is_playing: true,
            speed: 1.0,
            loops,
            mean_frame_time: 0.0,
        }
    }

    pub fn advance(&mut self, real_seconds: f64, scene_length: f64) {
        if !self.is_playing {
            return;
        }
        self.time += real_seconds * self.speed;
        if self.loops && scene_length > 0.0 {
            self.time %= scene_length;
        }
    }

    pub fn measure_frame(&mut self, real_seconds: f64) {
        self.mean_frame_time += FRAME_TIME_SMOOTHING * (real_seconds - self.mean_frame_time);
    }

    /// Pauses, and steps by `frames` from the nearest whole frame. A negative number steps back.
    pub fn step(&mut self, frames: f64) {
        let nearest_frame = (self.time * STEPS_PER_SECOND).round();
        self.time = (nearest_frame + frames).max(0.0) / STEPS_PER_SECOND;
        self.is_playing = false;
    }
}
