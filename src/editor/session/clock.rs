//! The scene's time in the window, which the user can pause, step, speed up and loop.

use crate::curve::Span;
use crate::scene::Timeline;

/// The latest frame's weight in the exponential moving average of the frame time.
const FRAME_TIME_SMOOTHING: f64 = 0.1;

#[derive(Debug, Clone, PartialEq)]
pub struct Clock {
    /// The scene's time, in seconds.
    pub time: f64,
    pub is_playing: bool,
    pub speed: f64,
    /// Whether to go back at the end of the range or of the scene, instead of running on.
    pub loops: bool,
    /// The part of the scene that loops, if the user has marked one.
    pub range: Option<Span>,
    pub frames: FrameGrid,
    /// How many real seconds a frame takes, averaged over recent frames in which something moved.
    pub mean_frame_time: f64,
}

/// The frames that the playhead steps by, and that keys and takes snap to.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FrameGrid {
    pub fps: f64,
    pub snaps: bool,
}

impl Clock {
    pub fn new(loops: bool) -> Self {
        Self {
            time: 0.0,
            is_playing: true,
            speed: 1.0,
            loops,
            range: None,
            frames: FrameGrid::default(),
            mean_frame_time: 0.0,
        }
    }

    /// The times that play over and over, if any do.
    pub fn looped_span(&self, scene_length: f64) -> Option<Span> {
        let span = self.range.unwrap_or(Span {
            first: 0.0,
            last: scene_length,
        });
        (self.loops && span.first < span.last).then_some(span)
    }

    pub fn advance(&mut self, real_seconds: f64, scene_length: f64) {
        if !self.is_playing {
            return;
        }
        self.time += real_seconds * self.speed;
        if let Some(span) = self.looped_span(scene_length) {
            self.time = span.wrap(self.time.max(span.first));
        }
    }

    pub fn measure_frame(&mut self, real_seconds: f64) {
        self.mean_frame_time += FRAME_TIME_SMOOTHING * (real_seconds - self.mean_frame_time);
    }

    pub fn pause_at(&mut self, time: f64) {
        self.time = time.max(0.0);
        self.is_playing = false;
    }

    /// Pauses, and steps by `frames` from the nearest whole frame. A negative number steps back.
    pub fn step(&mut self, frames: f64) {
        self.pause_at((self.frames.number_at(self.time) + frames) / self.frames.fps);
    }

    /// Goes to the start of the range, or else of the scene.
    pub fn rewind(&mut self) {
        self.time = self.range.map_or(0.0, |range| range.first);
    }

    /// Loops between two times, in either order. If they are on one frame, the range is cleared.
    pub fn loop_between(&mut self, ends: [f64; 2]) {
        let ends = ends.map(|end| Span::at(self.frames.snap(end.max(0.0))));
        self.range = Some(Span::union(ends.into_iter())).filter(|span| span.first < span.last);
        self.loops |= self.range.is_some();
    }
}

impl Default for FrameGrid {
    fn default() -> Self {
        Self {
            fps: Timeline::DEFAULT_FPS,
            snaps: true,
        }
    }
}

impl FrameGrid {
    /// Times are written to the millisecond. Two that are nearer than this are the same moment.
    pub const TOLERANCE: f64 = 1.5e-3;

    /// The number of the nearest frame.
    pub fn number_at(self, time: f64) -> f64 {
        (time * self.fps).round()
    }

    pub fn snap(self, time: f64) -> f64 {
        if self.snaps {
            self.number_at(time) / self.fps
        } else {
            time
        }
    }

    /// A frame's exact time, for a time that is within [`Self::TOLERANCE`] of it. Any other time
    /// stays as it is.
    pub fn exact(self, time: f64) -> f64 {
        let frame = self.snap(time);
        let is_on_a_frame = (time - frame).abs() < Self::TOLERANCE;
        if is_on_a_frame { frame } else { time }
    }

    /// A time as it is written in the file. It is rounded down, so that a key which steps has
    /// done so by its own frame.
    pub fn written(self, time: f64) -> f64 {
        const SLACK: f64 = 1e-6;
        (self.exact(time) * 1000.0 + SLACK).floor() / 1000.0
    }
}
