//! Turns a transcript into the series of sounds that it calls for, by rules of English spelling.
//! It needs no dictionary, so no word is unknown.
//!
//! Spelling shows reliably where the lips close, and little else. So each group of letters allows
//! several visemes, and the recording chooses among them.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::facs::Viseme::{self, *};

/// One sound of the transcript, with the visemes that it may be.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Slot {
    pub visemes: &'static [Viseme],
    /// What an alignment pays to leave the sound out, in natural logarithms of probability.
    pub skip_cost: f32,
}

const fn slot(visemes: &'static [Viseme], skip_cost: f32) -> Slot {
    Slot { visemes, skip_cost }
}

const fn sounded(visemes: &'static [Viseme]) -> Slot {
    slot(visemes, 5.0)
}

const fn often_silent(visemes: &'static [Viseme]) -> Slot {
    slot(visemes, 0.5)
}

const VOWELS: &[Viseme] = &[Aa, E, I, O, U, Rr];
const VOWEL: Slot = sounded(VOWELS);
/// The lips close, as for p, b and m.
const CLOSURE: Slot = slot(&[Pp], 25.0);
const PAUSE: Slot = slot(&[Silence], 0.0);
/// A wildcard, which stands for a number, a symbol, or a word in another script.
const WILDCARD: Slot = often_silent(&Viseme::ALL);

/// Letters and their sounds. The first rule that matches is used. A space matches a word boundary.
#[rustfmt::skip]
const RULES: &[(&str, &[Slot])] = &[
    (" ps", &[sounded(&[Ss])]), (" pn", &[sounded(&[Nn])]), (" pt", &[sounded(&[Dd])]),
    (" kn", &[sounded(&[Nn])]), (" wr", &[sounded(&[Rr])]), (" one", &[VOWEL, sounded(&[Nn])]),
    ("bt", &[often_silent(&[Pp]), sounded(&[Dd])]), ("mn ", &[CLOSURE]),
    ("pph", &[sounded(&[Ff])]), ("ph", &[sounded(&[Ff, Pp])]),
    ("th", &[sounded(&[Th, Dd])]), ("tch", &[sounded(&[Ch])]), ("sh", &[sounded(&[Ch])]),
    ("ch", &[sounded(&[Ch, Kk])]), ("gh", &[often_silent(&[Ff, Kk])]), ("ng", &[sounded(&[Nn, Kk, Ch])]),
    ("e ", &[often_silent(VOWELS)]), ("es ", &[often_silent(VOWELS), sounded(&[Ss])]),
    ("ed ", &[often_silent(VOWELS), sounded(&[Dd])]),
    ("p", &[CLOSURE]), ("b", &[CLOSURE]), ("m", &[CLOSURE]),
    ("f", &[sounded(&[Ff])]), ("v", &[sounded(&[Ff])]),
    ("t", &[sounded(&[Dd, Ch])]), ("d", &[sounded(&[Dd, Ch])]),
    ("s", &[sounded(&[Ss, Ch])]), ("z", &[sounded(&[Ss, Ch])]), ("j", &[sounded(&[Ch])]),
    ("c", &[sounded(&[Kk, Ss, Ch])]), ("g", &[sounded(&[Kk, Ch])]),
    ("k", &[sounded(&[Kk])]), ("q", &[sounded(&[Kk])]), ("x", &[often_silent(&[Kk]), sounded(&[Ss, Ch])]),
    ("n", &[sounded(&[Nn, Kk])]), ("l", &[sounded(&[Nn])]),
];

pub fn slots(transcript: &str) -> Vec<Slot> {
    let mut slots = vec![PAUSE];
    // Subtitles have their times on lines of their own.
    let spoken = transcript.lines().filter(|line| !line.contains("-->"));
    for line in spoken {
        let mut plain: String = line.to_lowercase().nfkd().collect();
        plain.retain(|letter| !is_combining_mark(letter) && !"'’".contains(letter));
        let words =
            plain.split(|letter: char| !letter.is_alphanumeric() && !"$£€%&@+=".contains(letter));
        for word in words.filter(|word| !word.is_empty()) {
            add_word(word, &mut slots);
        }
    }
    slots
}

/// Adds a word's sounds, and the pause that may follow it.
fn add_word(word: &str, slots: &mut Vec<Slot>) {
    let mut sounds = Vec::new();
    let padded = format!(" {word} ");
    let mut rest = padded.as_str();
    while let Some(letter) = rest.chars().next() {
        if let Some((letters, rule)) = RULES.iter().find(|(letters, _)| rest.starts_with(letters)) {
            sounds.extend(*rule);
            rest = &rest[letters.len()..];
            continue;
        }
        if letter.is_ascii_alphabetic() {
            sounds.push(VOWEL);
        } else if letter != ' ' {
            sounds.push(WILDCARD);
        }
        rest = &rest[letter.len_utf8()..];
    }
    // Letters with no vowel among them are short for something, as in Mr or BBC.
    if !sounds.iter().any(|slot| slot.visemes.contains(&Aa)) || ["mr", "mrs", "dr"].contains(&word)
    {
        sounds = vec![WILDCARD];
    }
    sounds.dedup_by(|later, earlier| later.visemes == earlier.visemes);
    // If the vowel in "maybe" were cheap to skip, both closures could land on the clearer one.
    for middle in 1..sounds.len().saturating_sub(1) {
        if sounds[middle - 1] == CLOSURE && sounds[middle + 1] == CLOSURE {
            sounds[middle].skip_cost = CLOSURE.skip_cost;
        }
    }

    // One closure may serve the end of one word and the start of the next.
    if sounds.first() == Some(&CLOSURE) && slots.ends_with(&[CLOSURE, PAUSE]) {
        sounds[0] = often_silent(&[Pp]);
    }
    if sounds == [WILDCARD] && slots.ends_with(&[WILDCARD, PAUSE]) {
        return;
    }
    slots.extend(sounds);
    slots.push(PAUSE);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_closures_that_are_spoken_are_called_for() {
        let closures = |text: &str| slots(text).iter().filter(|&&slot| slot == CLOSURE).count();
        assert_eq!(closures("Maybe Bob’s café"), 4);
        assert_eq!(closures("happy number, lamb"), 3);
        assert_eq!(closures("psalter photo doubt"), 0);
        assert_eq!(slots("42 % 東京"), [PAUSE, WILDCARD, PAUSE]);
    }
}
