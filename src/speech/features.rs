//! Normalises a spectrogram for the network: takes logarithms, and subtracts each band's mean. That
//! removes the loudness of the voice and the frequency response of the microphone.
//!
//! The means are over the few seconds round each frame, so a recording may change speakers.

use super::spectrum::Bands;

/// Each moving mean covers this many frames on each side.
const NEIGHBOURHOOD: usize = 300;
/// A frame with less energy than this is silent, whatever is round it. It is about 80 dB below a
/// tone at full scale.
const MIN_ENERGY: f32 = 2e-4;
/// This fraction of the mean energy is added to each band, so that an empty one has a logarithm.
/// The network was trained with this and the next two, which are also in tools/speech/features.py.
const NOISE_FLOOR: f32 = 1e-6;
/// A frame of this loudness has half weight in the bands' means.
const HALF_ACTIVE: f32 = 0.03;
/// The logarithms are divided by this.
const LOG_SCALE: f32 = 4.0;

pub struct Features {
    /// The network's input.
    pub frames: Vec<Bands>,
    /// Each frame's energy over the mean of those round it.
    pub loudness: Vec<f32>,
    /// Whether there is hardly any sound for seconds round each frame.
    pub is_quiet: Vec<bool>,
}

impl Features {
    pub fn new(mut frames: Vec<Bands>) -> Self {
        let energies: Vec<[f32; 1]> = frames.iter().map(|bands| [bands.iter().sum()]).collect();
        let mut loudness = Vec::with_capacity(frames.len());
        let mut is_quiet = Vec::with_capacity(frames.len());
        for (frame, [mean_energy]) in moving_means(&energies, |_| 1.0).into_iter().enumerate() {
            let level = mean_energy.max(0.0) + 1e-9;
            frames[frame] = frames[frame].map(|power| (power + NOISE_FLOOR * level).ln());
            loudness.push(energies[frame][0] / level);
            is_quiet.push(level < MIN_ENERGY);
        }

        // Pauses hardly count towards the bands' means.
        let activity = |frame: usize| loudness[frame] / (loudness[frame] + HALF_ACTIVE) + 1e-6;
        let means = moving_means(&frames, activity);
        for (bands, means) in frames.iter_mut().zip(means) {
            *bands = std::array::from_fn(|band| (bands[band] - means[band]) / LOG_SCALE);
        }
        Self {
            frames,
            loudness,
            is_quiet,
        }
    }
}

/// For each frame, the weighted mean of the values in its neighbourhood.
fn moving_means<const N: usize>(
    values: &[[f32; N]],
    weight: impl Fn(usize) -> f32,
) -> Vec<[f32; N]> {
    let mut means = Vec::with_capacity(values.len());
    let mut sums = [0.0_f64; N];
    let mut total_weight = 0.0;
    for newest in 0..values.len() + NEIGHBOURHOOD {
        let entering = (newest < values.len()).then_some(newest);
        let leaving = newest.checked_sub(2 * NEIGHBOURHOOD + 1);
        for (frame, sign) in [(entering, 1.0), (leaving, -1.0)] {
            let Some(frame) = frame else { continue };
            let weight = sign * f64::from(weight(frame));
            for (sum, value) in sums.iter_mut().zip(values[frame]) {
                *sum += weight * f64::from(value);
            }
            total_weight += weight;
        }
        if newest >= NEIGHBOURHOOD {
            means.push(sums.map(|sum| (sum / total_weight) as f32));
        }
    }
    means
}
