//! What the rest of the head does in speech: brows and nods mark emphasis, and blinks fall in pauses.

use super::articulation::smooth_column;
use crate::curve::Key;
use crate::facs::{Viseme, au};
use crate::model::{Column, Cue};

/// The least time between two nods, and between two blinks, in seconds.
const MIN_NOD_GAP: f64 = 1.0;
const MIN_BLINK_GAP: f64 = 1.5;
/// A vowel needs more stress than this, from 0 to 1, to be marked.
const MIN_STRESS: f32 = 0.7;

/// When a movement starts, reaches its peak, leaves it and ends, in seconds from what it marks.
type Pulse = [f64; 4];

/// Brows lead the voice.
const BROW_RAISE: Pulse = [-0.25, -0.02, 0.15, 0.6];
const NOD: Pulse = [-0.15, 0.12, 0.12, 0.65];
const BLINK: Pulse = [0.0, 0.075, 0.12, 0.255];

pub fn from_cues(cues: &[Cue]) -> Vec<Column> {
    let accents = accent_times(cues);
    vec![
        pulses(au::INNER_BROW_RAISER.to_string(), BROW_RAISE, &accents, 0.2),
        pulses(au::OUTER_BROW_RAISER.to_string(), BROW_RAISE, &accents, 0.4),
        pulses("head_pitch".to_owned(), NOD, &accents, -2.5),
        pulses(au::BLINK.to_string(), BLINK, &blink_times(cues), 1.0),
    ]
}

/// The starts of the silences that get a blink.
fn blink_times(cues: &[Cue]) -> Vec<f64> {
    let [.., blink_length] = BLINK;
    let mut times: Vec<f64> = Vec::new();
    for [before, cue] in cues.array_windows() {
        let starts_a_pause = before.viseme != Viseme::Silence && cue.viseme == Viseme::Silence;
        let since_blink = times.last().map_or(f64::INFINITY, |last| cue.time - last);
        let ends_in_time = cue.time + blink_length < cues[cues.len() - 1].time;
        if starts_a_pause && since_blink > MIN_BLINK_GAP && ends_in_time {
            times.push(cue.time);
        }
    }
    times
}

/// The times of the vowels that are more stressed than any near them.
fn accent_times(cues: &[Cue]) -> Vec<f64> {
    let is_stressed = |cue: &&Cue| cue.viseme.is_a_vowel() && cue.stress > MIN_STRESS;
    let mut accents: Vec<&Cue> = Vec::new();
    for cue in cues.iter().filter(is_stressed) {
        match accents.last_mut() {
            Some(last) if cue.time - last.time < MIN_NOD_GAP => {
                if cue.stress > last.stress {
                    *last = cue;
                }
            }
            _ => accents.push(cue),
        }
    }
    accents.iter().map(|cue| cue.time).collect()
}

/// A curve that rises to `height` and falls back to 0 at each of the times.
fn pulses(name: String, pulse: Pulse, times: &[f64], height: f64) -> Column {
    let mut keys = Vec::new();
    for time in times {
        for (offset, value) in pulse.into_iter().zip([0.0, height, height, 0.0]) {
            keys.push(Key::new(time + offset, value));
        }
    }
    smooth_column(name, keys)
}
