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
/// A movement that the sound's end cuts short needs this many seconds to return, or is left out.
const MIN_RETURN: f64 = 0.25;

/// When a movement starts, reaches its peak, leaves it and ends, in seconds from what it marks.
type Pulse = [f64; 4];

/// Brows lead the voice.
const BROW_RAISE: Pulse = [-0.25, -0.02, 0.15, 0.6];
const NOD: Pulse = [-0.15, 0.12, 0.12, 0.65];
const BLINK: Pulse = [0.0, 0.075, 0.12, 0.255];

pub fn from_cues(cues: &[Cue]) -> Vec<Column> {
    let accents = accent_times(cues);
    let end = cues.last().map_or(0.0, |cue| cue.time);
    let column =
        |name, pulse, times: &[f64], height| smooth_column(name, pulses(pulse, times, height, end));
    vec![
        column(au::INNER_BROW_RAISER.to_string(), BROW_RAISE, &accents, 0.2),
        column(au::OUTER_BROW_RAISER.to_string(), BROW_RAISE, &accents, 0.4),
        column("head_pitch".to_owned(), NOD, &accents, -2.5),
        column(au::BLINK.to_string(), BLINK, &blink_times(cues), 1.0),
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

/// Keys that rise to `height` and fall back to 0 at each of the times. They lie between 0 and `end`,
/// so the face is at rest where the sound starts, stops or loops.
fn pulses(pulse: Pulse, times: &[f64], height: f64, end: f64) -> Vec<Key> {
    let mut keys: Vec<Key> = Vec::new();
    for time in times {
        let earliest = keys.last().map_or(0.0, |key| key.time);
        let time = time.max(earliest - pulse[0]);
        let [start, peak, release, stop] = pulse.map(|offset| time + offset);
        if stop > end && end - release < MIN_RETURN {
            continue;
        }
        keys.extend([
            Key::new(start.max(earliest), 0.0),
            Key::new(peak, height),
            Key::new(release, height),
            Key::new(stop.min(end), 0.0),
        ]);
    }
    keys
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gestures_at_the_ends_of_a_sound_lie_within_it_and_are_not_abrupt() {
        for (last_accent, count) in [(1.5, 2), (1.9, 1)] {
            for pulse in [BROW_RAISE, NOD] {
                let keys = pulses(pulse, &[0.02, last_accent], 1.0, 2.0);
                assert_eq!(keys.len(), 4 * count);
                assert!(keys[0].time >= 0.0 && keys[keys.len() - 1].time <= 2.0);
                for [from, to] in keys.array_windows() {
                    assert!(from.time <= to.time);
                    assert!(from.value == to.value || to.time - from.time > 0.2);
                }
            }
        }
    }
}
