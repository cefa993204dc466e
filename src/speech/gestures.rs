//! What the rest of the head does in speech: brows and nods mark emphasis, and blinks fall in pauses.

use super::articulation::smooth_column;
use crate::curve::Key;
use crate::facs::{Viseme, au};
use crate::model::{Column, Cue};

/// Seconds.
const BETWEEN_BEATS: f64 = 1.0;
const BETWEEN_BLINKS: f64 = 1.5;
const MIN_STRESS: f32 = 0.7;

/// A movement there and back, in seconds from the moment that it marks.
struct Pulse {
    start: f64,
    peak: f64,
    peak_end: f64,
    end: f64,
}

/// Brows lead the voice.
const BROW_RAISE: Pulse = Pulse {
    start: -0.25,
    peak: -0.02,
    peak_end: 0.15,
    end: 0.6,
};
const NOD: Pulse = Pulse {
    start: -0.15,
    peak: 0.12,
    peak_end: 0.12,
    end: 0.65,
};
const BLINK: Pulse = Pulse {
    start: 0.0,
    peak: 0.075,
    peak_end: 0.12,
    end: 0.255,
};

pub fn from_cues(cues: &[Cue]) -> Vec<Column> {
    let beats = beats(cues);
    let pauses = pauses(cues);
    vec![
        BROW_RAISE.column(au::INNER_BROW_RAISER.to_string(), &beats, 0.2),
        BROW_RAISE.column(au::OUTER_BROW_RAISER.to_string(), &beats, 0.4),
        NOD.column("head_pitch".to_owned(), &beats, -2.5),
        BLINK.column(au::BLINK.to_string(), &pauses, 1.0),
    ]
}

/// The starts of the silences that get a blink.
fn pauses(cues: &[Cue]) -> Vec<f64> {
    let mut pauses: Vec<f64> = Vec::new();
    for pair in cues.windows(2) {
        let is_due = pauses
            .last()
            .is_none_or(|last| pair[1].time - last > BETWEEN_BLINKS);
        if pair[0].viseme != Viseme::Silence && pair[1].viseme == Viseme::Silence && is_due {
            pauses.push(pair[1].time);
        }
    }
    let last_time = cues.last().map_or(0.0, |cue| cue.time);
    pauses.retain(|pause| pause + BLINK.end < last_time);
    pauses
}

/// The times of the vowels that are more stressed than any near them.
fn beats(cues: &[Cue]) -> Vec<f64> {
    let mut beats: Vec<Cue> = Vec::new();
    for &cue in cues
        .iter()
        .filter(|cue| cue.viseme.is_a_vowel() && cue.stress > MIN_STRESS)
    {
        match beats.last_mut() {
            Some(last) if cue.time - last.time < BETWEEN_BEATS => {
                if cue.stress > last.stress {
                    *last = cue;
                }
            }
            _ => beats.push(cue),
        }
    }
    beats.iter().map(|beat| beat.time).collect()
}

impl Pulse {
    fn column(&self, name: String, moments: &[f64], height: f64) -> Column {
        let mut keys = Vec::new();
        for moment in moments {
            for (offset, value) in [
                (self.start, 0.0),
                (self.peak, height),
                (self.peak_end, height),
                (self.end, 0.0),
            ] {
                keys.push(Key {
                    time: moment + offset,
                    value,
                });
            }
        }
        smooth_column(name, keys)
    }
}
