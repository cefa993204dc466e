//! When a layer plays: which part of its file, how fast, and how it comes in and goes out.
//!
//! A method's `duration` is the length of the part that plays, in the file's seconds.

use crate::curve::smoothstep;

/// A cut comes this many seconds early. Where one take starts as another ends, rounding then
/// cannot give a frame to both or to neither.
const CUT_MARGIN: f64 = 1e-9;

/// When, how fast and how strongly a layer plays.
#[derive(Debug, Clone, Copy)]
pub struct Timing {
    /// The scene's time, in seconds, at which `from` plays.
    pub start: f64,
    /// The file's time, in seconds, at which the part that plays begins.
    pub from: f64,
    pub speed: f64,
    pub loops: bool,
    /// Multiplies every value.
    pub gain: f64,
    /// The scene's seconds to come in, to go out, and to blend across a loop's seam.
    pub fade: f64,
    pub outside: Outside,
    pub is_muted: bool,
}

/// What a layer does before and after the part that plays.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Outside {
    /// Each curve goes on by its own rule, which is usually to keep its first or last value.
    Extrapolates,
    /// The values at the ends of the part stay.
    Holds,
    /// It leaves its channels at rest.
    Rests,
}

/// A time of the file, and how much its values count.
#[derive(Debug, Clone, Copy)]
pub struct Moment {
    pub time: f64,
    pub weight: f64,
}

impl Default for Timing {
    fn default() -> Self {
        Self {
            start: 0.0,
            from: 0.0,
            speed: 1.0,
            loops: false,
            gain: 1.0,
            fade: 0.0,
            outside: Outside::Extrapolates,
            is_muted: false,
        }
    }
}

impl Timing {
    /// The scene's time at which the part has played once.
    pub fn end(&self, duration: f64) -> f64 {
        self.start + duration / self.speed
    }

    /// The time of the file for a time of the scene. It runs on beyond the part that plays.
    pub fn local_time(&self, scene_time: f64, duration: f64) -> f64 {
        self.from + self.time_in_part(scene_time, duration)
    }

    /// The time of the scene for a time of the file, in a loop's first pass.
    pub fn scene_time(&self, file_time: f64) -> f64 {
        self.start + (file_time - self.from) / self.speed
    }

    /// The time of the file that plays at a time of the scene, if any does. Muting makes no difference.
    pub fn file_time(&self, scene_time: f64, duration: f64) -> Option<f64> {
        let time = scene_time + CUT_MARGIN;
        let is_playing = time >= self.start && (self.loops || time < self.end(duration));
        is_playing.then(|| self.local_time(scene_time, duration).max(self.from))
    }

    /// The times of the file that are blended at a time of the scene. There are two near a loop's
    /// seam, where the end of the part eases into its first values, and none while the layer rests.
    pub fn moments(&self, scene_time: f64, duration: f64) -> impl Iterator<Item = Moment> {
        let mut time = self.local_time(scene_time, duration);
        if self.outside != Outside::Extrapolates {
            time = time.clamp(self.from, self.from + duration);
        }
        let strength = self.strength(scene_time, duration);
        let mut own_share = 1.0;
        if self.loops {
            own_share = self.fade_out(scene_time, duration);
        }
        let shares = [(time, own_share), (self.from, 1.0 - own_share)];
        let moments = shares.map(|(time, share)| Moment {
            time,
            weight: strength * share,
        });
        moments.into_iter().filter(|moment| moment.weight > 0.0)
    }

    /// How loud the sound is, from 0 to 1. A loop's sound fades out and in again at each seam.
    pub fn volume(&self, scene_time: f64, duration: f64) -> f64 {
        let seconds_played = self.time_in_part(scene_time, duration) / self.speed;
        self.ramp(seconds_played, duration) * self.fade_out(scene_time, duration)
    }

    /// How far the layer has come in, from 0 to 1. One that holds has no rest to come in from.
    fn strength(&self, scene_time: f64, duration: f64) -> f64 {
        if self.is_muted {
            return 0.0;
        }
        if self.outside != Outside::Rests {
            return 1.0;
        }
        if self.file_time(scene_time, duration).is_none() {
            return 0.0;
        }
        let fade_in = self.ramp(scene_time - self.start, duration);
        if self.loops {
            return fade_in;
        }
        fade_in * self.fade_out(scene_time, duration)
    }

    /// Falls from 1 to 0 at the end of the part, each time that it plays.
    fn fade_out(&self, scene_time: f64, duration: f64) -> f64 {
        let seconds_left = (duration - self.time_in_part(scene_time, duration)) / self.speed;
        self.ramp(seconds_left, duration)
    }

    /// Rises from 0 to 1 over the fade. It is symmetric, so a fade in and a fade out add up to 1.
    fn ramp(&self, seconds: f64, duration: f64) -> f64 {
        let fade = self.fade.min(duration / self.speed);
        if fade > 0.0 {
            smoothstep(seconds / fade)
        } else {
            1.0
        }
    }

    /// The file's seconds since `from`.
    fn time_in_part(&self, scene_time: f64, duration: f64) -> f64 {
        let time = (scene_time - self.start) * self.speed;
        if self.loops && duration > 0.0 && time > duration {
            return time % duration;
        }
        time
    }
}
