//! Turns a transcript into the series of sounds that it calls for, by rules of English spelling.
//! It needs no dictionary, so no word is unknown. Other alphabets are first written in Latin letters.
//!
//! Spelling shows reliably where the lips close, and little else. So each group of letters allows
//! several visemes, and the recording chooses among them.

use std::ops::Range;

use any_ascii::any_ascii_char;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{canonical_combining_class, is_combining_mark};

use crate::facs::Viseme::{self, *};
use crate::formats::transcript::UNSURE;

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
/// A wildcard, which stands for a number, a symbol, or a word whose sound is not known.
const WILDCARD: Slot = often_silent(&Viseme::ALL);

/// In a word that has been put into Latin letters, this marks where a vowel may be spoken.
const UNWRITTEN_VOWEL: &str = "_";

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
    (UNWRITTEN_VOWEL, &[often_silent(VOWELS)]),
];

/// The sounds that a transcript calls for, and its words.
pub struct Spelling {
    pub slots: Vec<Slot>,
    pub words: Vec<SpeltWord>,
}

pub struct SpeltWord {
    /// As the transcript has it, with its punctuation.
    pub text: String,
    /// Its sounds, without the pause that may follow them.
    pub slots: Range<usize>,
}

pub fn spell(transcript: &str) -> Spelling {
    // Han characters are transliterated as Mandarin, which is not how Japanese reads them.
    let is_japanese = transcript
        .nfkc()
        .any(|letter| matches!(letter, 'ぁ'..='ヺ'));
    let mut slots = vec![PAUSE];
    let mut words: Vec<SpeltWord> = Vec::new();
    for run in transcript.split_whitespace() {
        for (index, written) in run.split_inclusive(is_han).enumerate() {
            let first = slots.len();
            add_written(written, is_japanese, &mut slots);
            let text = written.replace(UNSURE, "");
            if slots.len() > first {
                let slots = first..slots.len() - 1;
                words.push(SpeltWord { text, slots });
            } else if let Some(last) = words.last_mut() {
                // A dash has no sound, and the % of "42 %" shares that of the number.
                last.text += if index == 0 { " " } else { "" };
                last.text += &text;
            }
        }
    }
    Spelling { slots, words }
}

/// Adds the sounds of what is written between two spaces, which may be several words, as in "x-ray".
fn add_written(written: &str, is_japanese: bool, slots: &mut Vec<Slot>) {
    let mut plain: String = written.nfkc().flat_map(char::to_lowercase).collect();
    plain.retain(|letter| !"'’".contains(letter));
    let is_in_word = |letter: char| {
        let is_spoken_sign = letter == UNSURE || "$£€%&@+=".contains(letter);
        letter.is_alphanumeric() || is_combining_mark(letter) || is_spoken_sign
    };
    // Chinese has no spaces, so a pause may follow any character.
    let words = plain.split(|letter| !is_in_word(letter));
    for word in words.flat_map(|run| run.split_inclusive(is_han)) {
        add_word(&in_latin_letters(word, is_japanese), slots);
    }
}

fn is_han(letter: char) -> bool {
    matches!(letter, '々' | '\u{3400}'..='\u{9fff}' | '\u{20000}'..='\u{3ffff}')
}

/// A word that was in Latin letters already gets a space on each side. Only then do the rules for
/// English's silent letters match.
fn in_latin_letters(word: &str, is_japanese: bool) -> String {
    /// The combining class of the signs that take the vowel from an Indic consonant.
    const VIRAMA: u8 = 9;
    let mut latin = String::new();
    for letter in word.chars() {
        let spelling = match letter {
            _ if canonical_combining_class(letter) == VIRAMA => {
                latin.truncate(latin.trim_end_matches(UNWRITTEN_VOWEL).len());
                continue;
            }
            _ if is_han(letter) && is_japanese => "#".to_owned(),
            // Pinyin's q is close to ch.
            _ if is_han(letter) => any_ascii_char(letter).to_lowercase().replace('q', "ch"),
            // These only lengthen the next consonant.
            'っ' | 'ッ' => continue,
            // The anusvara of Hindi and its neighbours is m only before a closure.
            'ं' | 'ँ' | 'ং' | 'ਂ' | 'ੰ' | 'ં' => "n".to_owned(),
            // Hebrew writes b as v, and p as f. The rule for "ph" allows both sounds.
            'ב' | 'פ' => "ph".to_owned(),
            _ if letter.is_alphabetic() || is_combining_mark(letter) => {
                any_ascii_char(letter).to_lowercase()
            }
            _ => "#".to_owned(),
        };
        latin.extend(
            spelling
                .chars()
                .filter(|&sign| sign.is_ascii_alphanumeric() || sign == '#'),
        );
        // The scripts from Hebrew to Burmese leave many vowels unwritten.
        let is_a_letter = letter.is_alphabetic() && !is_combining_mark(letter);
        if is_a_letter && matches!(letter, '\u{590}'..='\u{109f}') {
            latin.push_str(UNWRITTEN_VOWEL);
        }
    }
    // The kana for n is spoken as m before the lips close.
    if is_japanese {
        latin = latin
            .replace("nb", "b")
            .replace("np", "p")
            .replace("nm", "m");
    }
    let was_latin = word.starts_with(|first| first < '\u{250}');
    if was_latin {
        format!(" {latin} ")
    } else {
        latin
    }
}

/// Adds a word's sounds, and the pause that may follow it.
fn add_word(word: &str, slots: &mut Vec<Slot>) {
    let mut sounds = Vec::new();
    let mut rest = word;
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
    if !sounds.iter().any(|slot| slot.visemes.contains(&Aa))
        || ["mr", "mrs", "dr"].contains(&word.trim())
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
    // So too with the vowel in "my best".
    if sounds.first() == Some(&CLOSURE) && slots.ends_with(&[CLOSURE, VOWEL, PAUSE]) {
        let vowel = slots.len() - 2;
        slots[vowel].skip_cost = CLOSURE.skip_cost;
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

    fn slots(transcript: &str) -> Vec<Slot> {
        spell(transcript).slots
    }

    #[test]
    fn words_keep_their_spelling() {
        let words = spell("Bob’s X-ray —\n42 % 妈妈。").words;
        let texts = Vec::from_iter(words.iter().map(|word| &word.text));
        assert_eq!(texts, ["Bob’s", "X-ray —", "42 %", "妈", "妈。"]);
    }

    #[test]
    fn only_the_closures_that_are_spoken_are_called_for() {
        let closures = |text: &str| slots(text).iter().filter(|&&slot| slot == CLOSURE).count();
        assert_eq!(closures("Maybe Bob’s café"), 4);
        assert_eq!(closures("happy number, lamb"), 3);
        assert_eq!(closures("psalter photo doubt"), 0);
        assert_eq!(slots("42 % ٤٢"), [PAUSE, WILDCARD, PAUSE]);
    }

    #[test]
    fn a_spoken_vowel_keeps_two_closures_apart_even_across_words() {
        let is_kept = |text: &str| slots(text)[2].skip_cost == CLOSURE.skip_cost;
        assert!(is_kept("maybe") && is_kept("my best"));
        assert!(!is_kept("my test"));
    }

    #[test]
    fn other_alphabets_call_for_their_closures() {
        for (text, count) in [
            ("ぱぱも ﾊﾞｽに いっぱい", 5),
            ("東京の馬も", 1),
            ("妈妈不怕", 4),
            ("바보 엄마", 3),
            ("Мама, птица и брат", 4),
            ("βιβλίο μπαμπάς", 2),
            ("مرحبا بكم", 4),
            ("मम्मी हिंदी पानी", 3),
            ("שלום אמא", 2),
        ] {
            let closures = slots(text).into_iter().filter(|&slot| slot == CLOSURE);
            assert_eq!(closures.count(), count, "{text}");
        }
    }
}
