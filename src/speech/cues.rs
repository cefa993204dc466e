//! Picks the likeliest series of visemes in which none is too short to see (Viterbi 1967).

use super::network::Probabilities;
use super::spectrum::FRAME_SECONDS;
use crate::facs::Viseme;
use crate::model::Cue;

/// Frames.
pub const SHORTEST: usize = 3;
/// In natural logarithms of probability, as is the next. Both were chosen on speakers whom the
/// network was not trained on.
const COST_OF_A_CHANGE: f32 = 2.0;
/// Closures are brief, and a missed one is noticed, so a change to one is nearly free.
const COST_OF_A_CLOSURE: f32 = 0.1;
/// Frames. Within a shorter pause, the mouth does not go to rest.
const SHORTEST_PAUSE: usize = 20;
/// A noise that is shorter than this many frames, with a pause on each side, is no word.
const SHORTEST_WORD: usize = 9;

const COUNT: usize = Viseme::ALL.len();

/// Some frames with one viseme.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Run {
    viseme: Viseme,
    start: usize,
    end: usize,
}

/// How the best paths to one frame got there.
#[derive(Clone, Copy, Default)]
struct Step {
    /// For each viseme, whether its path has only just had it for the shortest time.
    has_just_begun: [bool; COUNT],
    best_viseme: u8,
    best_score: f64,
}

/// `loudness` is relative, for each frame.
pub fn from_probabilities(heard: &[Probabilities], loudness: &[f32]) -> Vec<Cue> {
    let runs = without_blips(likeliest_runs(heard));
    let mut cues = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        let is_inside = index > 0 && index + 1 < runs.len();
        let is_a_breath =
            run.viseme == Viseme::Silence && is_inside && run.end - run.start < SHORTEST_PAUSE;
        let viseme = if is_a_breath { Viseme::Dd } else { run.viseme };
        cues.push(Cue {
            time: run.start as f64 * FRAME_SECONDS,
            viseme,
            stress: stress(viseme, &loudness[run.start..run.end]),
        });
    }
    cues.push(Cue::new(
        heard.len() as f64 * FRAME_SECONDS,
        Viseme::Silence,
    ));
    cues
}

fn score(probabilities: &Probabilities, viseme: usize) -> f64 {
    (probabilities[viseme] + 1e-6).ln().into()
}

fn cost_of_beginning(viseme: usize) -> f64 {
    match Viseme::ALL[viseme] {
        Viseme::Pp => COST_OF_A_CLOSURE.into(),
        _ => COST_OF_A_CHANGE.into(),
    }
}

fn likeliest_runs(heard: &[Probabilities]) -> Vec<Run> {
    // There is a step for each border between frames, and those before the first whole run are empty.
    let mut steps = vec![Step::default(); SHORTEST];
    let mut totals = [f64::NEG_INFINITY; COUNT];
    for latest in heard.windows(SHORTEST) {
        let before = steps[steps.len() - SHORTEST].best_score;
        let mut step = Step {
            best_score: f64::NEG_INFINITY,
            ..Step::default()
        };
        for (viseme, total) in totals.iter_mut().enumerate() {
            let going_on = *total + score(&latest[SHORTEST - 1], viseme);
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
    while end >= SHORTEST {
        let viseme = usize::from(steps[end].best_viseme);
        let begun_by = (SHORTEST..=end)
            .rev()
            .find(|&border| steps[border].has_just_begun[viseme]);
        let start = begun_by.map_or(0, |border| border - SHORTEST);
        let start = if start < SHORTEST { 0 } else { start };
        runs.push(Run {
            viseme: Viseme::ALL[viseme],
            start,
            end,
        });
        end = start;
    }
    runs.reverse();
    runs
}

/// Silences whatever lies between two pauses and is too short, or has no vowel.
fn without_blips(runs: Vec<Run>) -> Vec<Run> {
    let is_a_pause = |run: &Run| {
        run.viseme == Viseme::Silence && (run.end - run.start >= SHORTEST_PAUSE || run.start == 0)
    };
    let mut kept: Vec<Run> = Vec::new();
    for phrase in runs.chunk_by(|a, b| is_a_pause(a) == is_a_pause(b)) {
        let (start, end) = (phrase[0].start, phrase[phrase.len() - 1].end);
        if end - start >= SHORTEST_WORD && phrase.iter().any(|run| run.viseme.is_a_vowel()) {
            kept.extend(phrase);
        } else if let Some(pause) = kept
            .last_mut()
            .filter(|last| last.viseme == Viseme::Silence)
        {
            pause.end = end;
        } else {
            kept.push(Run {
                viseme: Viseme::Silence,
                start,
                end,
            });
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
        let found: Vec<_> = cues
            .iter()
            .map(|cue| (cue.viseme, (cue.time * 100.0).round() as u32))
            .collect();
        assert_eq!(
            found,
            [
                (Silence, 0),
                (Pp, 65),
                (Aa, 71),
                (Silence, 92),
                (Silence, 122)
            ]
        );
    }
}
