//! The two neural networks of lip sync. One gives the probability of each viseme in each frame of
//! sound, and the other that the sound is a voice. Each is a stack of dilated convolutions over
//! time, with ReLU and residual connections. tools/speech/train.py makes their weights.
//!
//! A .bin file holds the number of layers, the layers, and then the class of each output, a byte
//! each. A layer has a byte each for its tap count, dilation, input count and output count. Then
//! each output has a scale and a bias as little-endian `f32`, and an `i8` for each tap and input.

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

use super::spectrum::{BANDS, Bands};
use crate::facs::Viseme;

const VISEME_WEIGHTS: &[u8] = include_bytes!("visemes.bin");
const VOICE_WEIGHTS: &[u8] = include_bytes!("voice.bin");
/// This many frames are worked on together. They should fit a processor's cache.
const CHUNK: usize = 500;

/// A probability for each of [`Viseme::ALL`].
pub type Probabilities = [f32; Viseme::ALL.len()];

struct Network {
    layers: Vec<Layer>,
    /// Several outputs may share a class, as several phones (speech sounds) share a viseme.
    class_of_output: &'static [u8],
}

struct Layer {
    /// Each tap's weights, with a row for each output and a column for each input.
    taps: Vec<DMatrix<f32>>,
    /// The dilation: the number of frames from one tap to the next.
    spacing: usize,
    bias: DVector<f32>,
}

/// Each frame's result depends on the 0.2 s to each side of it.
pub fn hear_visemes(frames: &[Bands]) -> Vec<Probabilities> {
    Network::read(VISEME_WEIGHTS).hear(frames)
}

/// The probability that each frame's sound is someone speaking or singing. It depends on the 0.65 s
/// to each side, and means nothing in a pause.
pub fn hear_voice(frames: &[Bands]) -> Vec<f32> {
    let heard = Network::read(VOICE_WEIGHTS).hear(frames);
    heard.into_iter().map(|[_, voice]| voice).collect()
}

impl Network {
    fn read(mut bytes: &'static [u8]) -> Self {
        let layer_count = take::<1>(&mut bytes)[0];
        Self {
            layers: (0..layer_count).map(|_| Layer::read(&mut bytes)).collect(),
            class_of_output: bytes,
        }
    }

    /// The probability of each of the network's `N` classes in each frame.
    fn hear<const N: usize>(&self, frames: &[Bands]) -> Vec<[f32; N]> {
        let mut heard = vec![[0.0; N]; frames.len()];
        let chunks = heard.par_chunks_mut(CHUNK).enumerate();
        chunks.for_each(|(index, chunk)| self.hear_chunk(frames, index * CHUNK, chunk));
        heard
    }

    /// Runs the network on the frames from `first` on, and writes the results to `heard`.
    fn hear_chunk<const N: usize>(&self, frames: &[Bands], first: usize, heard: &mut [[f32; N]]) {
        let context: usize = self.layers.iter().map(Layer::reach).sum();
        let mut values = DMatrix::from_fn(BANDS, heard.len() + 2 * context, |band, column| {
            let frame = (first + column).saturating_sub(context);
            frames[frame.min(frames.len() - 1)][band]
        });
        for (index, layer) in self.layers.iter().enumerate() {
            let mut next = layer.convolve(&values);
            if index + 1 < self.layers.len() {
                next.apply(|sum| *sum = sum.max(0.0));
                if index > 0 {
                    next += values.columns(layer.reach(), next.ncols());
                }
            }
            values = next;
        }

        // A softmax, in which the outputs of one class are summed.
        for (scores, probabilities) in values.column_iter().zip(heard) {
            let highest = scores.max();
            for (score, &class) in scores.iter().zip(self.class_of_output) {
                probabilities[usize::from(class)] += (score - highest).exp();
            }
            let total: f32 = probabilities.iter().sum();
            *probabilities = probabilities.map(|share| share / total);
        }
    }
}

impl Layer {
    fn read(bytes: &mut &[u8]) -> Self {
        let [taps, spacing, inputs, outputs] = take(bytes).map(usize::from);
        let mut layer = Self {
            taps: vec![DMatrix::zeros(outputs, inputs); taps],
            spacing,
            bias: DVector::zeros(outputs),
        };
        for output in 0..outputs {
            let scale = f32::from_le_bytes(take(bytes));
            layer.bias[output] = f32::from_le_bytes(take(bytes));
            for tap in &mut layer.taps {
                for input in 0..inputs {
                    tap[(output, input)] = scale * f32::from(i8::from_le_bytes(take(bytes)));
                }
            }
        }
        layer
    }

    /// How many frames the convolution loses at each end.
    fn reach(&self) -> usize {
        self.taps.len() / 2 * self.spacing
    }

    /// The input and the result have a column for each frame.
    fn convolve(&self, values: &DMatrix<f32>) -> DMatrix<f32> {
        let length = values.ncols() - 2 * self.reach();
        let mut sums = DMatrix::from_fn(self.bias.len(), length, |output, _| self.bias[output]);
        for (index, tap) in self.taps.iter().enumerate() {
            sums.gemm(1.0, tap, &values.columns(index * self.spacing, length), 1.0);
        }
        sums
    }
}

fn take<const N: usize>(bytes: &mut &[u8]) -> [u8; N] {
    let (taken, rest) = bytes.split_first_chunk().expect("the weights are whole");
    *bytes = rest;
    *taken
}
