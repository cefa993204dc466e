//! Curves that go on for ever between a least and a greatest value: periodic waves, and noise.

use std::f64::consts::TAU;

use schemars::JsonSchema;
use serde::Deserialize;

use super::interpolate::lerp;
use super::random::Random;

/// The shape of a wave. The periodic ones start at `min`.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Waveform {
    Sine,
    Triangle,
    /// `min` for the first half of each period, then `max`.
    Square,
    /// Eases to a new random value once a period.
    Noise,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Wave {
    pub form: Waveform,
    /// The period in seconds, which is above 0.
    pub period: f64,
    pub min: f64,
    pub max: f64,
    /// How far into its cycle the wave starts, in periods.
    pub phase: f64,
    /// The random numbers of a noise wave. The other forms ignore them.
    pub random: Random,
}

impl Wave {
    pub fn at(&self, time: f64) -> f64 {
        let cycles = time / self.period + self.phase;
        let progress = cycles - cycles.floor();
        let level = match self.form {
            Waveform::Sine => (1.0 - (TAU * progress).cos()) / 2.0,
            Waveform::Triangle => 1.0 - (2.0 * progress - 1.0).abs(),
            Waveform::Square if progress >= 0.5 => 1.0,
            Waveform::Square => 0.0,
            Waveform::Noise => self.random.noise(cycles),
        };
        lerp(self.min, self.max, level)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wave(form: Waveform, seed: u64) -> Wave {
        Wave {
            form,
            period: 2.0,
            min: -1.0,
            max: 3.0,
            phase: 0.0,
            random: Random(seed),
        }
    }

    fn noise_samples(seed: u64) -> Vec<f64> {
        let noise = wave(Waveform::Noise, seed);
        let times = (0..20_000).map(|index| f64::from(index) / 50.0);
        times.map(|time| noise.at(time)).collect()
    }

    #[test]
    fn periodic_waves_start_at_min_and_peak_half_way() {
        for (form, a_sixth_through) in [
            (Waveform::Sine, 0.0),
            (Waveform::Triangle, 1.0 / 3.0),
            (Waveform::Square, -1.0),
        ] {
            for (time, expected) in [
                (0.0, -1.0),
                (1.0 / 3.0, a_sixth_through),
                (1.0, 3.0),
                (-1.0, 3.0),
                (2000.0, -1.0),
            ] {
                let found = wave(form, 0).at(time);
                assert!((found - expected).abs() < 1e-9, "{form:?} at {time}");
            }
        }
    }

    #[test]
    fn phase_starts_a_wave_part_of_the_way_through() {
        let shifted = Wave {
            phase: 0.25,
            ..wave(Waveform::Triangle, 0)
        };
        assert_eq!(shifted.at(0.5), 3.0);
    }

    #[test]
    fn noise_fills_its_range_without_jumps_and_follows_its_seed() {
        let noise = noise_samples(1);
        assert!(noise.iter().all(|value| (-1.0..=3.0).contains(value)));
        assert!(noise.iter().any(|&value| value < -0.8));
        assert!(noise.iter().any(|&value| value > 2.8));
        for [before, after] in noise.array_windows() {
            assert!((after - before).abs() < 0.07);
        }
        assert_ne!(noise, noise_samples(2));
    }
}
