//! Periodic curves, and noise.

use std::f64::consts::TAU;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Random, lerp};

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
    /// Seconds; positive.
    pub period: f64,
    pub min: f64,
    pub max: f64,
    /// In periods.
    pub phase: f64,
    pub random: Random,
}

impl Wave {
    pub fn at(&self, time: f64) -> f64 {
        let cycles = time / self.period + self.phase;
        let within = cycles - cycles.floor();
        let level = match self.form {
            Waveform::Sine => (1.0 - (TAU * within).cos()) / 2.0,
            Waveform::Triangle => 1.0 - (2.0 * within - 1.0).abs(),
            Waveform::Square => f64::from(within >= 0.5),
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

    #[test]
    fn periodic_waves_start_at_min_and_peak_half_way() {
        for (form, quarter) in [
            (Waveform::Sine, 1.0),
            (Waveform::Triangle, 1.0),
            (Waveform::Square, -1.0),
        ] {
            for (time, expected) in [
                (0.0, -1.0),
                (0.5, quarter),
                (1.0, 3.0),
                (-1.0, 3.0),
                (2000.0, -1.0),
            ] {
                assert!(
                    (wave(form, 0).at(time) - expected).abs() < 1e-9,
                    "{form:?} at {time}"
                );
            }
        }
    }

    #[test]
    fn noise_fills_its_range_without_jumps_and_follows_its_seed() {
        let samples = |seed| {
            (0..20_000)
                .map(|i| wave(Waveform::Noise, seed).at(f64::from(i) / 50.0))
                .collect()
        };
        let noise: Vec<f64> = samples(1);
        assert!(noise.iter().all(|value| (-1.0..=3.0).contains(value)));
        assert!(noise.iter().any(|&value| value < -0.8) && noise.iter().any(|&value| value > 2.8));
        assert!(
            noise
                .windows(2)
                .all(|pair| (pair[1] - pair[0]).abs() < 0.07)
        );
        assert_ne!(noise, samples(2));
    }
}
