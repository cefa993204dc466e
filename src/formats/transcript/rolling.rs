//! Takes out the words that captions show more than once.
//!
//! Captions that scroll begin each cue with the end of the one before. Karaoke repeats a line for
//! each word that lights up, and ASS repeats it for each layer of an effect.

use itertools::Itertools;

use super::cues::Cue;

/// In seconds. A cue that does not scroll carries on from another only if it follows this closely.
const MAX_GAP: f64 = 0.25;
/// In seconds. A briefer cue is too short for its words to be spoken again.
const MIN_SPOKEN: f64 = 0.1;
/// No screen shows more words of captions at once.
const MAX_CARRIED_WORDS: usize = 200;

pub fn without_repeats(cues: &[Cue]) -> String {
    let cues = Vec::from_iter(cues.iter().filter(|cue| words(&cue.text).next().is_some()));
    let pairs = || cues.iter().tuple_windows();
    let carried = Vec::from_iter(pairs().map(|(before, cue)| carried_words(before, cue)));
    // People repeat themselves too, but not in every other cue of a text that moves on.
    let repeat_count = carried.iter().filter(|&&count| count > 0).count();
    let moves_on = pairs().any(|(before, cue)| words(&before.text).ne(words(&cue.text)));
    let is_rolling = moves_on && repeat_count > 1 && 2 * repeat_count >= carried.len();

    let mut spoken = Vec::from_iter(cues.first().into_iter().flat_map(|cue| words(&cue.text)));
    for ((before, cue), carried) in pairs().zip(carried) {
        let is_too_brief = [before, cue]
            .iter()
            .any(|cue| cue.end - cue.start < MIN_SPOKEN);
        let is_shown_together = cue.start < before.end - MAX_GAP;
        let has_scrolled = carried > 2 && scrolls(cue, carried);
        let is_repeat = is_rolling || is_too_brief || is_shown_together || has_scrolled;
        spoken.extend(words(&cue.text).skip(if is_repeat { carried } else { 0 }));
    }
    spoken.join(" ")
}

/// How many of a cue's first words are the last words of the cue before.
fn carried_words(before: &Cue, cue: &Cue) -> usize {
    let [earlier, own] = [before, cue].map(|cue| Vec::from_iter(words(&cue.text).map(letters)));
    let mut counts = (1..=own.len().min(MAX_CARRIED_WORDS)).rev();
    let count = counts.find(|&count| earlier.ends_with(&own[..count]));
    let follows_closely = cue.start - before.end <= MAX_GAP;
    count
        .filter(|&count| follows_closely || scrolls(cue, count))
        .unwrap_or(0)
}

/// Whether the carried words fill the cue's first line, and new ones follow them.
fn scrolls(cue: &Cue, carried: usize) -> bool {
    let first_line = cue.text.trim().lines().next().unwrap_or_default();
    (words(first_line).count()..words(&cue.text).count()).contains(&carried)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split_whitespace()
}

/// A repeat may have other punctuation and capitals, as when a recogniser has heard more.
fn letters(word: &str) -> String {
    word.to_lowercase()
        .replace(|sign: char| !sign.is_alphanumeric(), "")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_that_are_said_again_are_kept() {
        let texts = ["Mama!", "Mama!", "Come here.", "No.", "No. Never."];
        let cues = (0..).zip(texts).map(|(index, text)| Cue {
            start: f64::from(index) + if index == 4 { 0.5 } else { 0.0 },
            end: f64::from(index) + 1.0,
            text: text.to_owned(),
        });
        assert_eq!(without_repeats(&Vec::from_iter(cues)), texts.join(" "));
    }
}
