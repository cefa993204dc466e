//! Normalises a spectrogram for the networks: takes logarithms, and subtracts means.
//!
//! The means are over the few seconds round each frame, so a recording may change speakers.

use super::spectrum::Bands;

/// Each moving mean covers this many frames on each side.
const NEIGHBOURHOOD: usize = 300;
/// A frame with less energy than this is silent, whatever is round it. It is about 80 dB below a
/// tone at full scale.
const MIN_ENERGY: f32 = 2e-4;
/// This fraction of the mean energy is added to each band, so that an empty one has a logarithm.
/// The networks were trained with this and the next three, as in tools/speech/features.py.
const NOISE_FLOOR: f32 = 1e-6;
/// A frame of this loudness has half weight in the bands' means.
const HALF_ACTIVE: f32 = 0.03;
/// The logarithm of a typical band's share of the energy.
const USUAL_LOG_SHARE: f32 = -6.0;
/// The logarithms are divided by this.
const LOG_SCALE: f32 = 4.0;

pub struct Features {
    /// The logarithm of each band's power.
    logs: Vec<Bands>,
    /// The mean energy round each frame.
    levels: Vec<f32>,
    /// Each frame's energy over the mean of those round it.
    pub loudness: Vec<f32>,
}

impl Features {
    pub fn new(mut frames: Vec<Bands>) -> Self {
        let energies: Vec<[f32; 1]> = frames.iter().map(|bands| [bands.iter().sum()]).collect();
        let means = moving_means(&energies, |_| 1.0);
        let levels = Vec::from_iter(means.iter().map(|[mean]| mean.max(0.0) + 1e-9));
        for (bands, level) in frames.iter_mut().zip(&levels) {
            *bands = bands.map(|power| (power + NOISE_FLOOR * level).ln());
        }
        let energies = energies.iter().zip(&levels);
        Self {
            logs: frames,
            loudness: energies.map(|([energy], level)| energy / level).collect(),
            levels,
        }
    }

    /// Whether there is hardly any sound for seconds round this frame.
    pub fn is_quiet(&self, frame: usize) -> bool {
        self.levels[frame] < MIN_ENERGY
    }

    /// The voice network's input, which is the same however loud the sound is.
    pub fn without_level(&self) -> Vec<Bands> {
        let relative = |(bands, level): (&Bands, &f32)| {
            let usual = level.ln() + USUAL_LOG_SHARE;
            bands.map(|log| (log - usual) / LOG_SCALE)
        };
        self.logs.iter().zip(&self.levels).map(relative).collect()
    }

    /// The viseme network's input. Taking away each band's mean also removes the frequency response
    /// of the microphone. It leaves nothing of a single held note, so it cannot tell what holds it.
    pub fn without_colour(&self) -> Vec<Bands> {
        // Pauses hardly count towards the bands' means.
        let loudness = &self.loudness;
        let activity = |frame: usize| loudness[frame] / (loudness[frame] + HALF_ACTIVE) + 1e-6;
        let mut frames = moving_means(&self.logs, activity);
        for (means, bands) in frames.iter_mut().zip(&self.logs) {
            *means = std::array::from_fn(|band| (bands[band] - means[band]) / LOG_SCALE);
        }
        frames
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
