//! Mixes the sounds of a scene's tracks, for the window and for videos alike.

use std::ops::Range;
use std::sync::Arc;

use crate::error::Result;
use crate::files::Files;
use crate::formats::media::sound::{Frame, SoundStream};
use crate::model::Sound;
use crate::scene::{Scene, Timing};
use crate::shared::Shared;

/// The list of the sounds that are playing is made for this many seconds at a time.
const WINDOW_SECONDS: f64 = 1.0;

pub struct Soundtrack {
    /// The sample rate. It is that of the first sound, which then needs no resampling.
    pub rate: u32,
    files: Arc<dyn Files>,
    sounds: Vec<TrackSound>,
    /// The scene times for which `playing` holds.
    window: Range<f64>,
    /// Indices into `sounds`. Only these have their files open, as a scene may have thousands.
    playing: Vec<usize>,
}

struct TrackSound {
    sound: Shared<Sound>,
    stream: Option<SoundStream>,
    timing: Timing,
    /// The length of the part that plays, in the sound's own seconds.
    duration: f64,
}

impl Soundtrack {
    /// `None` for a scene with no sound. It is an error if a sound's file can no longer be opened.
    pub fn of(scene: &Scene, files: Arc<dyn Files>) -> Result<Option<Self>> {
        let mut sounds = Vec::new();
        for layer in scene.timeline.unmuted_tracks() {
            if let Some(sound) = &layer.sound {
                SoundStream::open(&*files, sound.clone())?;
                sounds.push(TrackSound {
                    sound: sound.clone(),
                    stream: None,
                    timing: layer.timing,
                    duration: layer.duration,
                });
            }
        }
        let rate = sounds.first().map(|track| track.sound.rate);
        Ok(rate.map(|rate| Self {
            rate,
            files,
            sounds,
            window: 0.0..0.0,
            playing: Vec::new(),
        }))
    }

    /// The mixed stereo sample at a scene time. Times should mostly increase, as seeking is slow.
    pub fn at(&mut self, time: f64) -> Frame {
        if !self.window.contains(&time) {
            self.move_window(time);
        }
        let mut sum = [0.0; 2];
        for &index in &self.playing {
            let track = &mut self.sounds[index];
            let Some(file_time) = track.timing.file_time(time, track.duration) else {
                continue;
            };
            let frame = track
                .stream
                .as_mut()
                .and_then(|stream| stream.at(file_time));
            let [left, right] = frame.unwrap_or_default();
            let volume = track.timing.volume(time, track.duration) as f32;
            sum = [sum[0] + volume * left, sum[1] + volume * right];
        }
        sum.map(|sample| sample.clamp(-1.0, 1.0))
    }

    fn move_window(&mut self, time: f64) {
        self.window = time..time + WINDOW_SECONDS;
        self.playing.clear();
        for (index, track) in self.sounds.iter_mut().enumerate() {
            let timing = track.timing;
            let is_over = !timing.loops && time > timing.end(track.duration);
            if is_over || timing.start > self.window.end {
                track.stream = None;
                continue;
            }
            if track.stream.is_none() {
                track.stream = SoundStream::open(&*self.files, track.sound.clone()).ok();
            }
            self.playing.push(index);
        }
    }
}
