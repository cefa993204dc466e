//! Turns each frame's probabilities of visemes into timed cues. The Viterbi algorithm (1967) picks
//! the likeliest series of visemes in which none is too short to see.

use std::ops::Range;

use itertools::Itertools;

use super::network::Probabilities;
use super::spectrum::FRAME_SECONDS;
use crate::facs::Viseme;
use crate::model::Cue;

/// No viseme lasts fewer frames than this.
pub const MIN_FRAMES: usize = 3;
/// The cost of a change of viseme, in natural logarithms of probability. This and the next two
/// were tuned on speakers outside the network's training set.
const CHANGE_COST: f32 = 2.0;
/// The lips close only briefly, and a missed closure is noticed, so a change to one is nearly free.
const CLOSURE_COST: f32 = 0.1;
/// Each frame adds this to the logarithm of a closure's probability. More would shut the lips on
/// more of p, b and m, and wrongly on more of the other consonants.
const CLOSURE_BONUS: f32 = 0.2;
/// In a pause of fewer frames than this, the mouth does not go to rest.
const MIN_PAUSE_FRAMES: usize = 20;
/// A noise of fewer frames than this, with a pause on each side, is not a word.
const MIN_WORD_FRAMES: usize = 9;
/// A held vowel gets a new cue about this often, so that the jaw follows its loudness.
const HELD_VOWEL_FRAMES: usize = 15;

const COUNT: usize = Viseme::ALL.len();

/// Consecutive frames that have one viseme.
#[derive(Clone)]
struct Run {
    viseme: Viseme,
    frames: Range<usize>,
}

/// What the Viterbi algorithm keeps of one frame, to trace the best path back through it.
#[derive(Clone, Copy, Default)]
struct Step {
    /// For each viseme, whether its best path changed to it exactly [`MIN_FRAMES`] ago.
    has_just_begun: [bool; COUNT],
    best_viseme: u8,
    best_score: f64,
}

/// `loudness` is each frame's energy, relative to that of the frames round it.
pub fn from_probabilities(heard: &[Probabilities], loudness: &[f32]) -> Vec<Cue> {
    let runs = without_noises(likeliest_runs(heard));
    let mut cues = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        let is_inside = index > 0 && index + 1 < runs.len();
        let is_a_breath =
            run.viseme == Viseme::Silence && is_inside && run.frames.len() < MIN_PAUSE_FRAMES;
        let viseme = if is_a_breath { Viseme::Dd } else { run.viseme };
        let Range { start, end } = run.frames;
        let parts = if viseme.is_a_vowel() {
            (run.frames.len() / HELD_VOWEL_FRAMES).max(1)
        } else {
            1
        };
        let bounds = (0..=parts).map(|part| start + (end - start) * part / parts);
        cues.extend(bounds.tuple_windows().map(|(from, to)| Cue {
            time: from as f64 * FRAME_SECONDS,
            viseme,
            stress: stress(viseme, &loudness[from..to]),
        }));
    }
    let end = heard.len() as f64 * FRAME_SECONDS;
    cues.push(Cue::new(end, Viseme::Silence));
    cues
}

fn score(probabilities: &Probabilities, viseme: usize) -> f64 {
    let bonus = CLOSURE_BONUS * f32::from(Viseme::ALL[viseme] == Viseme::Pp);
    ((probabilities[viseme] + 1e-6).ln() + bonus).into()
}

fn cost_of_beginning(viseme: usize) -> f64 {
    match Viseme::ALL[viseme] {
        Viseme::Pp => CLOSURE_COST.into(),
        _ => CHANGE_COST.into(),
    }
}

fn likeliest_runs(heard: &[Probabilities]) -> Vec<Run> {
    // `steps[n]` is the state after n frames. The first `MIN_FRAMES` steps are empty.
    let mut steps = vec![Step::default(); MIN_FRAMES];
    let mut totals = [f64::NEG_INFINITY; COUNT];
    for latest in heard.windows(MIN_FRAMES) {
        let before = steps[steps.len() - MIN_FRAMES].best_score;
        let mut step = Step {
            best_score: f64::NEG_INFINITY,
            ..Step::default()
        };
        for (viseme, total) in totals.iter_mut().enumerate() {
            let going_on = *total + score(&latest[MIN_FRAMES - 1], viseme);
            let beginning = before - cost_of_beginning(viseme)
                + latest.iter().map(|frame| score(frame, viseme)).sum::<f64>();
            step.has_just_begun[viseme] = beginning > going_on;
            *total = beginning.max(going_on);
            if *total > step.best_score {
                step.best_viseme = viseme as u8;
                step.best_score = *total;
            }
        }
        steps.push(step);
    }

    let mut runs = Vec::new();
    let mut end = heard.len();
    while end >= MIN_FRAMES {
        let viseme = usize::from(steps[end].best_viseme);
        let begun_by = (MIN_FRAMES..=end).rfind(|&step| steps[step].has_just_begun[viseme]);
        let start = begun_by.map_or(0, |step| step - MIN_FRAMES);
        let start = if start < MIN_FRAMES { 0 } else { start };
        runs.push(Run {
            viseme: Viseme::ALL[viseme],
            frames: start..end,
        });
        end = start;
    }
    runs.reverse();
    runs
}

/// Silences whatever lies between two pauses and is too short, or has no vowel.
fn without_noises(runs: Vec<Run>) -> Vec<Run> {
    let is_a_pause = |run: &Run| {
        run.viseme == Viseme::Silence
            && (run.frames.len() >= MIN_PAUSE_FRAMES || run.frames.start == 0)
    };
    let mut kept: Vec<Run> = Vec::new();
    for phrase in runs.chunk_by(|a, b| is_a_pause(a) == is_a_pause(b)) {
        let frames = phrase[0].frames.start..phrase[phrase.len() - 1].frames.end;
        if frames.len() >= MIN_WORD_FRAMES && phrase.iter().any(|run| run.viseme.is_a_vowel()) {
            kept.extend_from_slice(phrase);
        } else if let Some(pause) = kept.last_mut().filter(|run| run.viseme == Viseme::Silence) {
            pause.frames.end = frames.end;
        } else {
            let viseme = Viseme::Silence;
            kept.push(Run { viseme, frames });
        }
    }
    kept
}

/// A long, loud vowel opens the jaw furthest. The numbers were tuned by eye.
fn stress(viseme: Viseme, loudness: &[f32]) -> f32 {
    if !viseme.is_a_vowel() {
        return 0.4;
    }
    let peak = loudness.iter().copied().fold(1e-3, f32::max);
    let fullness = (loudness.len() as f32 / 12.0).min(1.0).sqrt();
    (0.66 + 0.12 * peak.ln()).clamp(0.35, 0.95) * fullness
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flickers_and_clicks_do_not_move_the_mouth() {
        use Viseme::{Aa, Kk, Pp, Silence};
        let series = [
            (Silence, 30),
            (Kk, 5),
            (Silence, 30),
            (Pp, 6),
            (Aa, 10),
            (Kk, 1),
            (Aa, 10),
            (Silence, 30),
        ];
        let mut heard = Vec::new();
        for (viseme, frames) in series {
            let probabilities = Viseme::ALL.map(|one| if one == viseme { 0.86 } else { 0.01 });
            heard.extend(std::iter::repeat_n(probabilities, frames));
        }
        let cues = from_probabilities(&heard, &vec![1.0; heard.len()]);
        let visemes: Vec<_> = cues.iter().map(|cue| cue.viseme).collect();
        let frames: Vec<_> = cues.iter().map(|cue| (cue.time * 100.0).round()).collect();
        assert_eq!(visemes, [Silence, Pp, Aa, Silence, Silence]);
        assert_eq!(frames, [0.0, 65.0, 71.0, 92.0, 122.0]);
    }
}
