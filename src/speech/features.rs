//! Takes the loudness of the voice and the colour of the microphone out of a spectrogram.
//!
//! Both are measured over the few seconds round each frame, so a recording may change speakers.

use super::spectrum::{BANDS, Bands};

/// Frames to each side.
const NEIGHBOURHOOD: usize = 300;
/// A frame with less energy than this is silent, whatever is round it. It is about 80 dB below a
/// tone at full scale.
const FAINTEST_ENERGY: f32 = 2e-4;
/// The share of the level that is added to each band, so that an empty one has a logarithm. The
/// network was trained with this and the next two, which are also in tools/speech/features.py.
const NOISE_FLOOR: f32 = 1e-6;
/// A frame of this loudness counts half towards the colour.
const HALF_ACTIVE: f32 = 0.03;
/// The logarithms are divided by this.
const LOG_SCALE: f32 = 4.0;

pub struct Features {
    /// What the network hears.
    pub frames: Vec<Bands>,
    /// Each frame's energy over the mean of those round it.
    pub loudness: Vec<f32>,
    /// Whether there is hardly any sound for seconds round each frame.
    pub is_quiet: Vec<bool>,
}

impl Features {
    pub fn new(mut powers: Vec<Bands>) -> Self {
        let energies: Vec<f32> = powers.iter().map(|bands| bands.iter().sum()).collect();
        let mut levels = Vec::with_capacity(energies.len());
        means_around(
            energies.len(),
            |frame| [energies[frame]],
            |_| 1.0,
            |[level]| levels.push(level.max(0.0) + 1e-9),
        );
        for (bands, level) in powers.iter_mut().zip(&levels) {
            *bands = bands.map(|power| (power + NOISE_FLOOR * level).ln());
        }
        let logs = powers;
        let loudness: Vec<f32> = energies
            .iter()
            .zip(&levels)
            .map(|(energy, level)| energy / level)
            .collect();

        // Pauses hardly count towards the colour.
        let activity = |frame: usize| loudness[frame] / (loudness[frame] + HALF_ACTIVE) + 1e-6;
        let mut frames: Vec<Bands> = Vec::with_capacity(logs.len());
        means_around(
            logs.len(),
            |frame| logs[frame],
            activity,
            |means: [f32; BANDS]| {
                let own = logs[frames.len()];
                frames.push(std::array::from_fn(|band| {
                    (own[band] - means[band]) / LOG_SCALE
                }));
            },
        );
        Self {
            frames,
            loudness,
            is_quiet: levels
                .iter()
                .map(|&level| level < FAINTEST_ENERGY)
                .collect(),
        }
    }
}

/// Gives each frame in turn the weighted mean of the values in its neighbourhood.
fn means_around<const N: usize>(
    count: usize,
    value: impl Fn(usize) -> [f32; N],
    weight: impl Fn(usize) -> f32,
    mut give: impl FnMut([f32; N]),
) {
    let mut sums = [0.0_f64; N];
    let mut total_weight = 0.0;
    for newest in 0..count + NEIGHBOURHOOD {
        let entering = (newest < count).then_some((newest, 1.0));
        let leaving = newest
            .checked_sub(2 * NEIGHBOURHOOD + 1)
            .map(|frame| (frame, -1.0));
        for (frame, sign) in entering.into_iter().chain(leaving) {
            let weight = sign * f64::from(weight(frame));
            for (sum, value) in sums.iter_mut().zip(value(frame)) {
                *sum += weight * f64::from(value);
            }
            total_weight += weight;
        }
        if newest >= NEIGHBOURHOOD {
            give(sums.map(|sum| (sum / total_weight) as f32));
        }
    }
}
