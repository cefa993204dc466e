//! Plays the scene's sound in step with the window's clock.
//!
//! The sound's speed is nudged to keep up with the clock. It seeks only if it is far out of step.
//! While the clock is paused, each move of the playhead plays a short *grain* of the sound there.

use std::cell::OnceCell;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use crate::curve::{Span, smoothstep};
use crate::editor::Session;
use crate::error::{Error, Result};
use crate::formats::media::sound::Frame;
use crate::platform::{Disk, SoundDevice};
use crate::scene::Scene;
use crate::shared::locked;
use crate::soundtrack::Soundtrack;

/// The display latency in frames: one to draw, half to present, and half of the time on screen.
const FRAMES_UNTIL_SEEN: f64 = 2.0;
/// That delay is capped at this many seconds.
const MAX_DELAY_UNTIL_SEEN: f64 = 0.3;
/// The sound jumps when it is more than this many seconds out of step.
const MAX_DRIFT: f64 = 0.06;
/// The most that the sound's speed is changed to catch up. That is a third of a semitone.
const MAX_NUDGE: f64 = 0.02;
/// A grain lasts about as long as one sound of speech, and fades in and out so as not to click.
const GRAIN_SECONDS: f64 = 0.08;
const GRAIN_FADE_SECONDS: f64 = 0.008;

#[derive(Default)]
pub struct Speaker {
    /// The clock's time at the last frame, if it was paused then.
    paused_at: Option<f64>,
    /// The scene whose sound is playing.
    scene: Option<Arc<Scene>>,
    /// Opening it is tried once, when a scene first has a sound.
    device: OnceCell<Option<SoundDevice>>,
    /// Whether the device was lost when it was last looked at.
    was_lost: bool,
    playback: Arc<Mutex<Playback>>,
}

/// What the window and the device's thread share.
#[derive(Default)]
struct Playback {
    soundtrack: Option<Soundtrack>,
    /// `None` while paused.
    motion: Option<Motion>,
    /// The scene's time at the next sample.
    position: Option<f64>,
    /// Where the playhead has been moved to since the last grain began.
    scrubbed_to: Option<f64>,
    grain: Option<Grain>,
}

/// The short piece of sound that is heard when the playhead is dragged. Its times are in seconds.
struct Grain {
    start: f64,
    played: f64,
}

/// The latest reading of the clock, from which the sound's thread extrapolates.
#[derive(Clone, Copy)]
struct Motion {
    /// The scene's time that is on the screen at `seen_at`.
    time: f64,
    seen_at: Instant,
    speed: f64,
    looped: Option<Span>,
}

impl Speaker {
    /// `now` is when the clock was advanced. An error is returned once, and the scene plays muted.
    pub fn follow(&mut self, session: &Session, now: Instant) -> Result<()> {
        let (scene, clock) = (session.stage.scene(), &session.clock);
        let until_seen = (FRAMES_UNTIL_SEEN * clock.mean_frame_time).min(MAX_DELAY_UNTIL_SEEN);
        let motion = Motion {
            time: clock.time - until_seen * clock.speed,
            seen_at: now,
            speed: clock.speed,
            looped: clock.looped_span(session.length()),
        };
        let is_heard = !session.overrides().rest;
        locked(&self.playback).motion = (is_heard && clock.is_playing).then_some(motion);
        let paused_at = (!clock.is_playing).then_some(clock.time);
        let was_paused_at = std::mem::replace(&mut self.paused_at, paused_at);
        if is_heard && was_paused_at.is_some() && was_paused_at != paused_at {
            locked(&self.playback).scrubbed_to = paused_at;
        }
        let previous = self.scene.replace(scene.clone());
        if previous.is_some_and(|previous| Arc::ptr_eq(&previous, scene)) {
            return self.check_device();
        }

        locked(&self.playback).soundtrack = None;
        let Some(soundtrack) = Soundtrack::of(scene, Arc::new(Disk))? else {
            return Ok(());
        };
        locked(&self.playback).soundtrack = Some(soundtrack);
        let playback = self.playback.clone();
        let open = || SoundDevice::open(move |samples| locked(&playback).fill(samples));
        if self.device.get().is_none() && self.device.get_or_init(open).is_none() {
            let message = "there is no sound device, so the sound is not heard";
            return Err(Error::new(message));
        }
        Ok(())
    }

    fn check_device(&mut self) -> Result<()> {
        let device = self.device.get().and_then(Option::as_ref);
        let is_lost = device.is_some_and(SoundDevice::is_lost);
        let was_lost = std::mem::replace(&mut self.was_lost, is_lost);
        if is_lost && !was_lost {
            let message = "the sound device has gone, so the sound is not heard until it is back";
            return Err(Error::new(message));
        }
        Ok(())
    }
}

impl Playback {
    fn fill(&mut self, samples: &mut [f32]) {
        let (Some(soundtrack), Some(motion)) = (&mut self.soundtrack, self.motion) else {
            self.position = None;
            for frame in samples.as_chunks_mut().0 {
                *frame = self.next_frame_of_grain().unwrap_or_default();
            }
            return;
        };
        self.grain = None;
        let until_heard = motion.seen_at.elapsed().as_secs_f64() + SoundDevice::DELAY;
        let wanted = motion.time + until_heard * motion.speed;
        let (mut position, nudge) = motion.catch_up(self.position, wanted);
        for frame in samples.as_chunks_mut().0 {
            *frame = soundtrack.at(motion.looped.map_or(position, |span| span.wrap(position)));
            position += (1.0 + nudge) * motion.speed / SoundDevice::RATE;
        }
        self.position = Some(position);
    }

    fn next_frame_of_grain(&mut self) -> Option<Frame> {
        self.grain.take_if(|grain| grain.played >= GRAIN_SECONDS);
        if self.grain.is_none() {
            let start = self.scrubbed_to.take()?;
            self.grain = Some(Grain { start, played: 0.0 });
        }
        let Grain { start, played } = self.grain.as_mut()?;
        let loudness = smoothstep(played.min(GRAIN_SECONDS - *played) / GRAIN_FADE_SECONDS) as f32;
        let frame = self.soundtrack.as_mut()?.at(*start + *played);
        *played += SoundDevice::RATE.recip();
        Some(frame.map(|sample| loudness * sample))
    }
}

impl Motion {
    /// The scene's time to go on from, and the fraction to add to the sound's speed.
    fn catch_up(self, position: Option<f64>, wanted: f64) -> (f64, f64) {
        let Some(position) = position else {
            return (wanted, 0.0);
        };
        let mut behind = wanted - position;
        if let Some(length) = self.looped.map(Span::length) {
            behind = (behind + length / 2.0).rem_euclid(length) - length / 2.0;
        }
        let drift = behind / self.speed / MAX_DRIFT;
        if drift.abs() > 1.0 {
            return (wanted, 0.0);
        }
        // Counting from `wanted` keeps the position in the same pass of the loop as the clock.
        (wanted - behind, MAX_NUDGE * drift)
    }
}
