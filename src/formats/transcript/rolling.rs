//! Takes out the words that captions show more than once.
//!
//! Captions that scroll begin each cue with the end of the one before. Karaoke repeats a line for
//! each word that lights up, and ASS repeats it for each layer of an effect.

use itertools::Itertools;

use super::cues::Cue;

/// In seconds. A cue can carry on from the one before only if it follows this closely.
const MAX_GAP: f64 = 0.25;
/// In seconds. A briefer cue is too short for its words to be spoken again.
const MIN_SPOKEN: f64 = 0.1;
/// No screen shows more lines of captions at once.
const MAX_CARRIED_LINES: usize = 8;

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
        let scrolls = cue.text.trim().contains('\n') && carried < words(&cue.text).count();
        let is_repeat = is_rolling || is_too_brief || is_shown_together || (scrolls && carried > 2);
        spoken.extend(words(&cue.text).skip(if is_repeat { carried } else { 0 }));
    }
    spoken.join(" ")
}

/// How many of a cue's first words are the last lines of the cue before.
fn carried_words(before: &Cue, cue: &Cue) -> usize {
    let follows_closely = cue.start - before.end <= MAX_GAP;
    if !follows_closely {
        return 0;
    }
    let own = Vec::from_iter(words(&cue.text));
    let lines = before.text.lines().filter(|line| !line.trim().is_empty());
    let lines = Vec::from_iter(lines);
    let firsts = lines.len().saturating_sub(MAX_CARRIED_LINES)..lines.len();
    let mut tails =
        firsts.map(|first| Vec::from_iter(lines[first..].iter().flat_map(|line| words(line))));
    tails
        .find(|tail| own.starts_with(tail))
        .map_or(0, |tail| tail.len())
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split_whitespace()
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
