//! Plays the scene's sound in step with the window's clock.
//!
//! The clock leads. The sound's own position is nudged towards it, and jumps only when the clock does.

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use maudio::MaResult;
use maudio::audio::sample_rate::SampleRate;
use maudio::backend::Backend;
use maudio::device::Device;
use maudio::device::device_builder::{DeviceBuilder, DeviceBuilderOps};

use super::clock::Clock;
use crate::error::{Error, Result};
use crate::platform::Disk;
use crate::scene::Scene;
use crate::soundtrack::Soundtrack;

const RATE: f64 = 48_000.0;
const PERIOD_MILLISECONDS: u32 = 10;
/// Seconds from handing a sample over until it is heard, with periods of that length.
const OUTPUT_DELAY: f64 = 0.02;
/// From posing a frame to the middle of its stay on the screen: one frame to draw it, about half of
/// one to present it, and half of its stay.
const FRAMES_UNTIL_SEEN: f64 = 2.0;
const LONGEST_DELAY_UNTIL_SEEN: f64 = 0.3;
/// Seconds out of step beyond which the sound jumps.
const LARGEST_DRIFT: f64 = 0.06;
/// The most that its speed is changed to catch up. That is a third of a semitone.
const LARGEST_NUDGE: f64 = 0.02;

#[derive(Default)]
pub struct Speaker {
    /// The one whose sound is playing.
    scene: Option<Arc<Scene>>,
    /// `None` until a scene has a sound.
    device: Option<MaResult<Device<f32>>>,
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
}

/// How the scene's time was last seen to run.
#[derive(Clone, Copy)]
struct Motion {
    /// What is on the screen at `seen_at`.
    time: f64,
    seen_at: Instant,
    speed: f64,
    loop_length: Option<f64>,
}

impl Speaker {
    /// `now` is when the clock was advanced. An error is given once, and the window goes on in silence.
    pub fn follow(
        &mut self,
        scene: &Arc<Scene>,
        clock: &Clock,
        now: Instant,
        is_muted: bool,
    ) -> Result<()> {
        let length = scene.timeline.length();
        let until_seen = (FRAMES_UNTIL_SEEN * clock.mean_frame_time).min(LONGEST_DELAY_UNTIL_SEEN);
        let motion = Motion {
            time: clock.time - until_seen * clock.speed,
            seen_at: now,
            speed: clock.speed,
            loop_length: (clock.loops && length > 0.0).then_some(length),
        };
        let shared = self.playback.clone();
        let playback = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        playback().motion = (clock.is_playing && !is_muted).then_some(motion);
        if self
            .scene
            .as_ref()
            .is_some_and(|own| Arc::ptr_eq(own, scene))
        {
            return Ok(());
        }

        self.scene = Some(scene.clone());
        playback().soundtrack = None;
        let Some(soundtrack) = Soundtrack::of(scene, Arc::new(Disk))? else {
            return Ok(());
        };
        playback().soundtrack = Some(soundtrack);
        if self.device.is_none() && self.device.insert(open_device(shared.clone())).is_err() {
            return Err(Error::new(
                "there is no sound device, so the sound is not heard",
            ));
        }
        Ok(())
    }
}

fn open_device(playback: Arc<Mutex<Playback>>) -> MaResult<Device<f32>> {
    // Left to itself, it falls back on a device that plays nothing, and says that all is well.
    let mut backends = vec![
        Backend::Wasapi,
        Backend::WinMm,
        Backend::CoreAudio,
        Backend::PulseAudio,
    ];
    // With no sound card, ALSA fills the terminal with errors of its own.
    if Path::new("/dev/snd").exists() {
        backends.push(Backend::Alsa);
    }
    let mut device = DeviceBuilder::playback()
        .f32()
        .backends(&backends)
        .playback_channels(2)
        .sample_rate(SampleRate::Sr48000)
        .period_size_millis(PERIOD_MILLISECONDS)
        .with_callback(move |_, samples| {
            playback
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .fill(samples);
        })?;
    device.device_start()?;
    Ok(device)
}

impl Playback {
    fn fill(&mut self, samples: &mut [f32]) {
        let (Some(soundtrack), Some(motion)) = (&mut self.soundtrack, self.motion) else {
            self.position = None;
            samples.fill(0.0);
            return;
        };
        let wanted =
            motion.time + (motion.seen_at.elapsed().as_secs_f64() + OUTPUT_DELAY) * motion.speed;
        let (mut position, nudge) = motion.catch_up(self.position, wanted);
        for frame in samples.as_chunks_mut().0 {
            *frame = soundtrack.at(motion
                .loop_length
                .map_or(position, |length| position.rem_euclid(length)));
            position += (1.0 + nudge) * motion.speed / RATE;
        }
        self.position = Some(position);
    }
}

impl Motion {
    /// Where to go on from, and by what fraction to hurry.
    fn catch_up(self, position: Option<f64>, wanted: f64) -> (f64, f64) {
        let Some(position) = position else {
            return (wanted, 0.0);
        };
        let mut behind = wanted - position;
        if let Some(length) = self.loop_length {
            behind = (behind + length / 2.0).rem_euclid(length) - length / 2.0;
        }
        let drift = behind / self.speed / LARGEST_DRIFT;
        if drift.abs() > 1.0 {
            return (wanted, 0.0);
        }
        // Counting from `wanted` keeps the position within the clock's own lap.
        (wanted - behind, LARGEST_NUDGE * drift)
    }
}
