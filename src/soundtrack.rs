//! Mixes the sounds of a scene's tracks, for the window and for videos alike.

use std::path::Path;
use std::sync::Arc;

use crate::error::Result;
use crate::files::Files;
use crate::formats::media::sound::{Frame, SoundReader};
use crate::scene::{Scene, Timing};

pub struct Soundtrack {
    /// The sample rate. It is that of the first sound, which then needs no resampling.
    pub rate: u32,
    sounds: Vec<TrackSound>,
}

struct TrackSound {
    stream: SoundStream,
    timing: Timing,
    /// The sound's length in seconds.
    duration: f64,
}

/// A sound file, of which only the part near the last frame that was asked for is in memory.
struct SoundStream {
    files: Arc<dyn Files>,
    reader: SoundReader,
    /// The decoded frames, which end at the reader's position.
    frames: Vec<Frame>,
    has_ended: bool,
}

impl Soundtrack {
    /// `None` for a scene with no sound.
    pub fn of(scene: &Scene, files: Arc<dyn Files>) -> Result<Option<Self>> {
        let mut sounds = Vec::new();
        for layer in &scene.timeline.tracks {
            if let Some(sound) = &layer.sound {
                sounds.push(TrackSound {
                    stream: SoundStream::open(files.clone(), &sound.file)?,
                    timing: layer.timing,
                    duration: layer.duration,
                });
            }
        }
        let rate = sounds.first().map(|sound| sound.stream.reader.rate);
        Ok(rate.map(|rate| Self { rate, sounds }))
    }

    /// The mixed stereo sample at a scene time. Times should mostly increase, as seeking is slow.
    pub fn at(&mut self, time: f64) -> Frame {
        let mut sum = [0.0; 2];
        for sound in &mut self.sounds {
            let local_time = sound.timing.local_time(time, sound.duration);
            if (0.0..sound.duration).contains(&local_time) {
                let position = local_time * f64::from(sound.stream.reader.rate);
                let [left, right] = sound.stream.interpolate(position);
                sum = [sum[0] + left, sum[1] + right];
            }
        }
        sum.map(|sample| sample.clamp(-1.0, 1.0))
    }
}

impl SoundStream {
    /// How many frames are kept from before the one that was asked for.
    const HISTORY: usize = 4096;

    fn open(files: Arc<dyn Files>, file: &Path) -> Result<Self> {
        Ok(Self {
            reader: SoundReader::open(&*files, file)?,
            files,
            frames: Vec::new(),
            has_ended: false,
        })
    }

    /// The sound at a position that is counted in frames, and may lie between two.
    fn interpolate(&mut self, position: f64) -> Frame {
        let t = position.fract() as f32;
        let frames = [-1, 0, 1, 2].map(|offset| self.frame(position as i64 + offset));
        [0, 1].map(|channel| catmull_rom(frames.map(|frame| frame[channel]), t))
    }

    /// A file that has been damaged since it was loaded plays as silence, until it is loaded again.
    fn frame(&mut self, number: i64) -> Frame {
        if number < 0 {
            return [0.0; 2];
        }
        let is_far_ahead =
            !self.has_ended && number > self.reader.position + i64::from(self.reader.rate);
        if number < self.first_number() || is_far_ahead {
            self.frames.clear();
            self.has_ended = self.reader.seek(&*self.files, number).is_err();
            if self.has_ended {
                self.reader.position = 0;
            }
        }
        while number >= self.reader.position && !self.has_ended {
            self.frames
                .drain(..self.frames.len().saturating_sub(Self::HISTORY));
            self.has_ended = !self.reader.read_into(&mut self.frames).unwrap_or(false);
        }
        let frame = usize::try_from(number - self.first_number())
            .ok()
            .and_then(|index| self.frames.get(index));
        frame.copied().unwrap_or_default()
    }

    fn first_number(&self) -> i64 {
        self.reader.position - self.frames.len() as i64
    }
}

/// Interpolates four evenly spaced samples, from `b` where `t` is 0 to `c` where it is 1.
fn catmull_rom([a, b, c, d]: [f32; 4], t: f32) -> f32 {
    b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
}
