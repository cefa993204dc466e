//! Forced alignment: finds when each sound of a transcript is spoken.
//!
//! It is the Viterbi algorithm over the transcript's sounds, within a window that moves along them.
//! Scores are natural logarithms of probability, and no sound is shorter than [`MIN_FRAMES`].

use std::collections::VecDeque;

use super::cues::MIN_FRAMES;
use super::network::Probabilities;
use super::spectrum::FRAME_SECONDS;
use super::spelling::{Slot, Spelling, SpeltWord};
use crate::facs::Viseme;
use crate::model::Word;

/// The window's length in sounds. Memory then grows only with the length of the recording.
const WINDOW: usize = 96;
/// A path may advance by this many sounds at once, skipping those between.
const MAX_STEP: usize = 5;
/// The cost of each frame in a sound that allows any viseme. At no cost it would take every frame.
const WILDCARD_COST: f32 = 0.9;
/// The probability of a viseme that the aligned sound does not allow is multiplied by this.
const LEAK: f32 = 1e-4;
/// This is added to the visemes that it allows, so that they win even if the network rules them out.
const BOOST: f32 = 10.0 * LEAK;
/// How far a transcript may score below the best viseme, in each frame that is not silent. On
/// speakers outside the training set, the right words lose less, and wrong ones mostly more.
const MAX_LOSS_PER_FRAME: f64 = 0.25;
/// A transcript may lose this much more, so that one odd word does not rule a short sentence out.
const EXTRA_LOSS: f64 = 20.0;

/// One column of the Viterbi table: the score of the best path to each slot, after some frame.
#[derive(Clone)]
struct Column {
    /// The first slot in the window.
    first: usize,
    scores: [f64; WINDOW],
}

/// The back pointers of one column. For each slot in the window, it holds how far the best path
/// stepped to enter the slot [`MIN_FRAMES`] ago, or 0 if the path was in the slot already.
struct Trace {
    first: usize,
    steps_back: [u8; WINDOW],
}

/// Suppresses, in each frame, the visemes that the transcript does not allow there, and returns the
/// words with their times. If they do not fit the recording, it changes nothing, and returns `None`.
pub fn narrow_to_words(heard: &mut [Probabilities], spelling: Spelling) -> Option<Vec<Word>> {
    let Spelling { slots, words } = spelling;
    let (path, score) = align(heard, &slots);
    let mut free_score = 0.0;
    let mut spoken_frames = 0.0;
    for probabilities in heard.iter() {
        free_score += f64::from(probabilities.iter().copied().fold(0.0, f32::max).ln());
        spoken_frames += f64::from(1.0 - probabilities[Viseme::Silence as usize]);
    }
    if free_score - score > MAX_LOSS_PER_FRAME * spoken_frames + EXTRA_LOSS {
        return None;
    }
    for (probabilities, &slot) in heard.iter_mut().zip(&path) {
        for (probability, viseme) in probabilities.iter_mut().zip(Viseme::ALL) {
            if slots[slot].visemes.contains(&viseme) {
                *probability += BOOST;
            } else {
                *probability *= LEAK;
            }
        }
    }
    Some(words.into_iter().map(|word| timed(word, &path)).collect())
}

/// `path` has each frame's slot. A word that it skips gets no length.
fn timed(word: SpeltWord, path: &[usize]) -> Word {
    let time_of = |slot: usize| path.partition_point(|&own| own < slot) as f64 * FRAME_SECONDS;
    Word {
        start: time_of(word.slots.start),
        end: time_of(word.slots.end),
        text: word.text,
    }
}

fn score(probabilities: &Probabilities, slot: &Slot) -> f64 {
    if slot.visemes.len() == Viseme::ALL.len() {
        return (-WILDCARD_COST).into();
    }
    let probability_of = |&viseme: &Viseme| probabilities[viseme as usize];
    let allowed: f32 = slot.visemes.iter().map(probability_of).sum();
    (allowed + LEAK).ln().into()
}

/// Each frame's slot, and the score of that path.
fn align(heard: &[Probabilities], slots: &[Slot]) -> (Vec<usize>, f64) {
    // Every path starts in the first slot, which is a pause, as if it had always been there.
    let mut start = Column::unreached(0);
    start.scores[0] = 0.0;
    let mut columns = VecDeque::from(vec![start; MIN_FRAMES]);
    let mut traces = Vec::with_capacity(heard.len());
    for frame in 0..heard.len() {
        let latest = &heard[(frame + 1).saturating_sub(MIN_FRAMES)..=frame];
        let (column, trace) = advance(&columns[0], &columns[MIN_FRAMES - 1], latest, slots);
        columns.pop_front();
        columns.push_back(column);
        traces.push(trace);
    }

    let last = &columns[MIN_FRAMES - 1];
    let final_score = |slot: usize| last.score(slot) - cost_of_skipping(&slots[slot + 1..]);
    let in_view = last.first..slots.len().min(last.first + WINDOW);
    let end = in_view.max_by(|&a, &b| final_score(a).total_cmp(&final_score(b)));
    let end = end.unwrap_or_default();
    (trace_back(&traces, end), final_score(end))
}

/// Makes the next column. `oldest` is the column before all of the `latest` frames, and `newest`
/// is the one before the last of them.
fn advance(
    oldest: &Column,
    newest: &Column,
    latest: &[Probabilities],
    slots: &[Slot],
) -> (Column, Trace) {
    let centred = newest.best_slot().saturating_sub(WINDOW / 2);
    let first = newest.first.max(centred);
    let mut column = Column::unreached(first);
    let mut steps_back = [0; WINDOW];
    for (index, slot) in slots.iter().enumerate().skip(first).take(WINDOW) {
        let in_last_frame = score(&latest[latest.len() - 1], slot);
        let mut best = newest.score(index) + in_last_frame;
        if latest.len() == MIN_FRAMES {
            let earlier = latest[..MIN_FRAMES - 1].iter();
            let arriving = in_last_frame + earlier.map(|frame| score(frame, slot)).sum::<f64>();
            for back in 1..=MAX_STEP.min(index) {
                let skipped = &slots[index - back + 1..index];
                let total = oldest.score(index - back) - cost_of_skipping(skipped) + arriving;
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
    slots.iter().map(|slot| f64::from(slot.skip_cost)).sum()
}

fn trace_back(traces: &[Trace], mut slot: usize) -> Vec<usize> {
    let mut path = Vec::with_capacity(traces.len());
    while path.len() < traces.len() {
        let trace = &traces[traces.len() - 1 - path.len()];
        let index = slot.checked_sub(trace.first);
        match index.and_then(|index| trace.steps_back.get(index)) {
            None | Some(0) => path.push(slot),
            Some(&back) => {
                path.extend([slot; MIN_FRAMES]);
                slot -= usize::from(back);
            }
        }
    }
    path.reverse();
    path
}

impl Column {
    fn unreached(first: usize) -> Self {
        let scores = [f64::NEG_INFINITY; WINDOW];
        Self { first, scores }
    }

    fn score(&self, slot: usize) -> f64 {
        let index = slot.checked_sub(self.first);
        let score = index.and_then(|index| self.scores.get(index));
        score.copied().unwrap_or(f64::NEG_INFINITY)
    }

    fn best_slot(&self) -> usize {
        let best = (0..WINDOW).max_by(|&a, &b| self.scores[a].total_cmp(&self.scores[b]));
        self.first + best.unwrap_or_default()
    }
}
