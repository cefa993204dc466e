//! Cuts samples into frames, and measures each frame's power in bands of the mel scale.
//!
//! It works at the sound's own sample rate, so nothing is resampled. tools/speech/features.py does
//! the same for training.

use std::f32::consts::PI;
use std::sync::Arc;

use realfft::num_complex::Complex;
use realfft::{RealFftPlanner, RealToComplex};

pub const BANDS: usize = 40;
pub const FRAME_SECONDS: f64 = 0.01;
const WINDOW_SECONDS: f64 = 0.025;
const FFT_SECONDS: f64 = 0.032;
const MIN_HZ: f32 = 60.0;
const MAX_HZ: f32 = 7600.0;

pub type Bands = [f32; BANDS];

pub struct Spectrogram {
    /// Frame N is centred in the Nth 10 ms.
    frames: Vec<Bands>,
    rate: f64,
    window: Vec<f32>,
    /// For each bin of the transform, where it lies among the bands. Band N peaks at N + 1.
    positions: Vec<f32>,
    fft: Arc<dyn RealToComplex<f32>>,
    input: Vec<f32>,
    output: Vec<Complex<f32>>,
    /// The samples that are still needed, and the index of the first, which is negative in padding.
    pending: Vec<f32>,
    first_pending: i64,
}

impl Spectrogram {
    pub fn new(rate: u32) -> Self {
        let rate = f64::from(rate);
        let length = (WINDOW_SECONDS * rate).round() as usize;
        let size = ((FFT_SECONDS * rate) as usize).next_multiple_of(128);
        let fft = RealFftPlanner::new().plan_fft_forward(size);
        // The window is scaled so that powers are the same at any rate.
        let scale = 512.0 / ((length * size) as f32 * 1.28).sqrt();
        let hann = |index: usize| scale * (PI * (index as f32 + 0.5) / length as f32).sin().powi(2);
        let mel = |hertz: f32| (hertz / 700.0).ln_1p();
        let position = |bin: usize| {
            let hertz = bin as f32 * rate as f32 / size as f32;
            (mel(hertz) - mel(MIN_HZ)) / (mel(MAX_HZ) - mel(MIN_HZ)) * (BANDS + 1) as f32
        };
        let positions = (0..=size / 2).map(position);
        Self {
            frames: Vec::new(),
            rate,
            window: (0..length).map(hann).collect(),
            positions: positions
                .take_while(|&at| at < (BANDS + 1) as f32)
                .collect(),
            input: fft.make_input_vec(),
            output: fft.make_output_vec(),
            fft,
            pending: vec![0.0; length],
            first_pending: -(length as i64),
        }
    }

    pub fn add(&mut self, samples: impl Iterator<Item = f32>) {
        self.pending.extend(samples);
        while self.next_start() + self.window.len() <= self.pending.len() {
            let frame = self.measure(self.next_start());
            self.frames.push(frame);
        }
        let used = self.next_start().min(self.pending.len());
        self.pending.drain(..used);
        self.first_pending += used as i64;
    }

    pub fn finish(mut self) -> Vec<Bands> {
        let seconds = (self.first_pending + self.pending.len() as i64) as f64 / self.rate;
        self.add(std::iter::repeat_n(0.0, self.window.len()));
        self.frames.truncate((seconds / FRAME_SECONDS) as usize);
        self.frames
    }

    /// Where the next frame's window begins among the pending samples.
    fn next_start(&self) -> usize {
        let center = (self.frames.len() as f64 + 0.5) * FRAME_SECONDS;
        let first = ((center - WINDOW_SECONDS / 2.0) * self.rate).round() as i64;
        (first - self.first_pending) as usize
    }

    fn measure(&mut self, start: usize) -> Bands {
        self.input.fill(0.0);
        let samples = self.pending[start..].iter().zip(&self.window);
        for (input, (sample, weight)) in self.input.iter_mut().zip(samples) {
            *input = sample * weight;
        }
        self.fft
            .process(&mut self.input, &mut self.output)
            .expect("the buffers are the plan's own");

        // Each bin is shared between two triangular bands. There is a spare band at each end.
        let mut sums = [0.0; BANDS + 2];
        for (bin, &position) in self.output.iter().zip(&self.positions) {
            if position > 0.0 {
                let below = position as usize;
                let share_of_next = position - below as f32;
                sums[below] += bin.norm_sqr() * (1.0 - share_of_next);
                sums[below + 1] += bin.norm_sqr() * share_of_next;
            }
        }
        std::array::from_fn(|band| sums[band + 1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_gives_the_same_frames_at_any_rate_and_in_any_blocks() {
        let frames_at = |rate: u32, block: usize| {
            let tone = |index| (2.0 * PI * 1000.0 * index as f32 / rate as f32).sin();
            let samples: Vec<f32> = (0..rate / 2).map(tone).collect();
            let mut spectrogram = Spectrogram::new(rate);
            for block in samples.chunks(block) {
                spectrogram.add(block.iter().copied());
            }
            spectrogram.finish()
        };
        let expected = frames_at(16_000, 8000);
        assert_eq!(frames_at(16_000, 7), expected);
        let peak = expected[20].into_iter().fold(0.0, f32::max);
        for rate in [8000, 22_050, 44_100, 96_000] {
            let frames = frames_at(rate, 1152);
            assert_eq!(frames.len(), 50);
            for (ours, theirs) in frames[20].iter().zip(expected[20]) {
                assert!((ours - theirs).abs() < 0.02 * peak, "{rate}");
            }
        }
    }
}
