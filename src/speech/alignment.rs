//! Finds when each sound of a transcript is spoken, by the Viterbi algorithm within a moving window.

use std::collections::VecDeque;

use super::cues::SHORTEST;
use super::network::Probabilities;
use super::spelling::Slot;
use crate::facs::Viseme;

/// How many slots are kept in view. Memory then grows only with the length of the sound.
const WINDOW: usize = 96;
/// The furthest that one step goes, leaving out the slots between.
const LONGEST_STEP: usize = 5;
/// What a frame loses in a slot that allows anything. Otherwise that would swallow its neighbours.
const COST_OF_ANYTHING: f32 = 0.9;
/// Of the visemes that a slot does not allow, this share of the probability is left.
const LEAK: f32 = 1e-4;
/// Added to those that it allows, so that they win even where the network rules them out.
const BOOST: f32 = 10.0 * LEAK;
/// What words may lose against a free choice, in each frame that is not silent. On speakers whom the
/// network was not trained on, a sentence's own words lose less, and another's mostly more.
const LARGEST_LOSS: f64 = 0.25;
/// What they may lose besides, so that one odd word does not rule a short sentence out.
const SPARE_LOSS: f64 = 20.0;

/// The best paths to one border between frames.
#[derive(Clone)]
struct Column {
    /// The first slot in view.
    first: usize,
    scores: [f64; WINDOW],
}

/// For each slot in view, how many slots back its path was [`SHORTEST`] frames ago, if it has only
/// just arrived. Otherwise 0.
struct Trace {
    first: usize,
    steps_back: [u8; WINDOW],
}

/// Leaves each frame only the visemes that the words allow there. If the words do not fit the sound,
/// it changes nothing, and returns false.
pub fn narrow_to_words(heard: &mut [Probabilities], slots: &[Slot]) -> bool {
    let (path, score) = align(heard, slots);
    let mut free_score = 0.0;
    let mut spoken_frames = 0.0;
    for probabilities in heard.iter() {
        free_score += f64::from(probabilities.iter().copied().fold(0.0, f32::max).ln());
        spoken_frames += f64::from(1.0 - probabilities[Viseme::Silence as usize]);
    }
    if free_score - score > LARGEST_LOSS * spoken_frames + SPARE_LOSS {
        return false;
    }
    for (probabilities, slot) in heard.iter_mut().zip(path) {
        for (probability, viseme) in probabilities.iter_mut().zip(Viseme::ALL) {
            if slots[slot].visemes.contains(&viseme) {
                *probability += BOOST;
            } else {
                *probability *= LEAK;
            }
        }
    }
    true
}

fn score(probabilities: &Probabilities, slot: &Slot) -> f64 {
    if slot.visemes.len() == Viseme::ALL.len() {
        return (-COST_OF_ANYTHING).into();
    }
    let allowed = slot
        .visemes
        .iter()
        .map(|&viseme| probabilities[viseme as usize]);
    (allowed.sum::<f32>() + LEAK).ln().into()
}

/// Each frame's slot, and the score of that path.
fn align(heard: &[Probabilities], slots: &[Slot]) -> (Vec<usize>, f64) {
    // It starts in the first slot, which is a pause, as if it had always been there.
    let mut start = Column {
        first: 0,
        scores: [f64::NEG_INFINITY; WINDOW],
    };
    start.scores[0] = 0.0;
    let mut columns = VecDeque::from(vec![start; SHORTEST]);
    let mut traces = Vec::with_capacity(heard.len());
    for frame in 0..heard.len() {
        let latest = &heard[(frame + 1).saturating_sub(SHORTEST)..=frame];
        let (column, trace) = advance(&columns[0], &columns[SHORTEST - 1], latest, slots);
        columns.pop_front();
        columns.push_back(column);
        traces.push(trace);
    }

    let last = &columns[SHORTEST - 1];
    let final_score = |slot: usize| last.score(slot) - cost_of_skipping(&slots[slot + 1..]);
    let in_view = last.first..slots.len().min(last.first + WINDOW);
    let end = in_view
        .max_by(|&a, &b| final_score(a).total_cmp(&final_score(b)))
        .unwrap_or_default();
    (trace_back(&traces, end), final_score(end))
}

/// `oldest` is from before the `latest` frames, and `newest` from before the last of them.
fn advance(
    oldest: &Column,
    newest: &Column,
    latest: &[Probabilities],
    slots: &[Slot],
) -> (Column, Trace) {
    let first = newest
        .first
        .max(newest.best_slot().saturating_sub(WINDOW / 2));
    let mut column = Column {
        first,
        scores: [f64::NEG_INFINITY; WINDOW],
    };
    let mut steps_back = [0; WINDOW];
    for (index, slot) in slots.iter().enumerate().skip(first).take(WINDOW) {
        let in_last_frame = score(&latest[latest.len() - 1], slot);
        let mut best = newest.score(index) + in_last_frame;
        if latest.len() == SHORTEST {
            let arriving = in_last_frame
                + latest[..SHORTEST - 1]
                    .iter()
                    .map(|frame| score(frame, slot))
                    .sum::<f64>();
            for back in 1..=LONGEST_STEP.min(index) {
                let total = oldest.score(index - back)
                    - cost_of_skipping(&slots[index - back + 1..index])
                    + arriving;
                if total > best {
                    best = total;
                    steps_back[index - first] = back as u8;
                }
            }
        }
        column.scores[index - first] = best;
    }
    (column, Trace { first, steps_back })
}

fn cost_of_skipping(slots: &[Slot]) -> f64 {
    slots
        .iter()
        .map(|slot| f64::from(slot.cost_of_skipping))
        .sum()
}

fn trace_back(traces: &[Trace], mut slot: usize) -> Vec<usize> {
    let mut path = Vec::with_capacity(traces.len());
    while path.len() < traces.len() {
        let trace = &traces[traces.len() - 1 - path.len()];
        let back = slot
            .checked_sub(trace.first)
            .and_then(|index| trace.steps_back.get(index));
        match back {
            None | Some(0) => path.push(slot),
            Some(&back) => {
                path.extend([slot; SHORTEST]);
                slot -= usize::from(back);
            }
        }
    }
    path.reverse();
    path
}

impl Column {
    fn score(&self, slot: usize) -> f64 {
        let score = slot
            .checked_sub(self.first)
            .and_then(|index| self.scores.get(index));
        score.copied().unwrap_or(f64::NEG_INFINITY)
    }

    fn best_slot(&self) -> usize {
        let best = (0..WINDOW).max_by(|&a, &b| self.scores[a].total_cmp(&self.scores[b]));
        self.first + best.unwrap_or_default()
    }
}
