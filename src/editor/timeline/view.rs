//! The span of time that the timeline shows, and where a time is on the screen.

use egui::Rangef;

/// The seconds to show of a scene that has no length of its own.
const DEFAULT_LENGTH: f64 = 10.0;
const MIN_LENGTH: f64 = 0.1;
const MAX_LENGTH: f64 = 1e5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TimeView {
    pub start: f64,
    pub length: f64,
}

/// A view, laid over some of the screen's width.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TimeAxis {
    pub view: TimeView,
    pub x: Rangef,
}

impl TimeView {
    pub fn of_scene(length: f64) -> Self {
        let length = if length > 0.0 { length } else { DEFAULT_LENGTH };
        Self {
            start: 0.0,
            length: length.clamp(MIN_LENGTH, MAX_LENGTH),
        }
    }

    /// A factor above 1 zooms in. The time `pivot` stays where it is.
    pub fn zoom(&mut self, factor: f64, pivot: f64) {
        let length = (self.length / factor).clamp(MIN_LENGTH, MAX_LENGTH);
        self.start = (pivot - (pivot - self.start) * length / self.length).max(0.0);
        self.length = length;
    }

    pub fn pan(&mut self, seconds: f64) {
        self.start = (self.start + seconds).max(0.0);
    }

    /// Turns whole pages until the time is in sight.
    pub fn turn_to(&mut self, time: f64) {
        if !(self.start..=self.start + self.length).contains(&time) {
            self.pan(((time - self.start) / self.length).floor() * self.length);
        }
    }
}

impl TimeAxis {
    pub fn seconds_per_point(self) -> f64 {
        self.view.length / f64::from(self.x.span().max(1.0))
    }

    pub fn time_at(self, x: f32) -> f64 {
        self.view.start + f64::from(x - self.x.min) * self.seconds_per_point()
    }

    pub fn x_at(self, time: f64) -> f32 {
        self.x.min + ((time - self.view.start) / self.seconds_per_point()) as f32
    }
}
