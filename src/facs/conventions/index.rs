//! Looks a shape's name up in one convention's table, whatever prefixes and suffixes an exporter
//! has added to it.

use std::collections::HashMap;

use super::row::{Row, Sense};
use super::tables::CONVENTIONS;
use crate::facs::shape_name::{ShapeName, is_a_suffix};
use crate::facs::side::Side;

/// What a pattern's `*` may stand for.
const SIDE_SPELLINGS: [(&str, Option<Side>); 7] = [
    ("", None),
    ("l", Some(Side::Left)),
    ("r", Some(Side::Right)),
    ("left", Some(Side::Left)),
    ("right", Some(Side::Right)),
    ("左", Some(Side::Left)),
    ("右", Some(Side::Right)),
];

/// A one-word row, such as `Blink`, does not match a name that has one of these just before it.
const PART_WORDS: [&str; 10] = [
    "brow", "eyebrow", "cheek", "nose", "ear", "neck", "tongue", "eye", "eyes", "lid",
];

/// Every spelling of every row of one table, as letters and digits in lower case.
pub struct Index {
    convention: usize,
    spellings: HashMap<String, Spelling>,
}

struct Spelling {
    rows: Vec<&'static Row>,
    side: Option<Side>,
    /// The byte offset of a one-letter side. The letter must begin a word or be in a pair such as
    /// `UL`, or else `CheekRaiser` would be the right side of `CheekRaise`.
    side_letter_at: Option<usize>,
}

/// The rows of one table that a name matches.
#[derive(Clone)]
pub struct Match {
    /// The table's index in [`CONVENTIONS`].
    pub convention: usize,
    /// There is at least one row, and all have the same pattern.
    pub rows: Vec<&'static Row>,
    pub side: Option<Side>,
}

impl Index {
    pub fn new(convention: usize) -> Self {
        let table = CONVENTIONS[convention];
        let inherited = table.extends.map_or(&[][..], |parent| parent.rows);
        let mut spellings = HashMap::new();
        for row in inherited.iter().chain(table.rows) {
            let pattern = normalise(row.pattern);
            let star_at = pattern.find('*');
            let count = star_at.map_or(1, |_| SIDE_SPELLINGS.len());
            for (letters, side) in &SIDE_SPELLINGS[..count] {
                let entry = spellings.entry(pattern.replace('*', letters));
                let Spelling { rows, .. } = entry.or_insert(Spelling {
                    rows: Vec::new(),
                    side: side.or(row.side),
                    side_letter_at: star_at.filter(|_| letters.len() == 1),
                });
                // Where two patterns give one spelling, the first keeps it.
                if rows.is_empty() || rows[0].pattern == row.pattern {
                    rows.push(row);
                }
            }
        }
        Self {
            convention,
            spellings,
        }
    }

    /// Tries the name with its side word in place, and then with that word taken out.
    pub fn find(&self, name: &ShapeName) -> Option<Match> {
        let in_place = self.find_words(&name.words_with_side, name.side);
        let found = in_place.or_else(|| self.find_words(name.words(), name.side))?;
        match found.rows[0].sense {
            Sense::Arkit(shape) if shape.needs_a_side() && found.side.is_none() => None,
            _ => Some(found),
        }
    }

    /// Finds the longest run of words that spells a row and is followed only by exporters'
    /// suffixes. `named_side` is the side that was found in the whole name.
    fn find_words(&self, words: &[String], named_side: Option<Side>) -> Option<Match> {
        let last_needed = words.iter().rposition(|word| !is_a_suffix(word));
        for start in 0..words.len() {
            for last in (last_needed.unwrap_or(0).max(start)..words.len()).rev() {
                let (prefix, run) = (&words[..start], &words[start..=last]);
                if let Some(spelling) = self.spellings.get(&run.concat())
                    && spelling.fits(prefix, run)
                {
                    // In `eyesLookLeft` and in the viseme `L`, the side's word belongs to the row.
                    let has_taken_the_side = ShapeName::new(&run.join("_")).side.is_some();
                    let side = spelling.side.or(named_side.filter(|_| !has_taken_the_side));
                    return Some(Match {
                        convention: self.convention,
                        rows: spelling.rows.clone(),
                        side,
                    });
                }
            }
        }
        None
    }
}

impl Spelling {
    fn fits(&self, prefix: &[String], run: &[String]) -> bool {
        let side_fits = self.side_letter_at.is_none_or(|at| stands_apart(run, at));
        let is_one_word = run.len() - usize::from(self.side.is_some() && run.len() > 1) == 1;
        let follows_a_part = matches!(prefix, [.., word] if PART_WORDS.contains(&word.as_str()));
        side_fits && !(is_one_word && follows_a_part)
    }
}

/// Whether this byte of the joined words starts a word, or is in a word of two letters.
fn stands_apart(words: &[String], byte: usize) -> bool {
    let mut start = 0;
    for word in words {
        if start == byte || (word.len() == 2 && start + 1 == byte) {
            return true;
        }
        start += word.len();
    }
    false
}

/// Keeps only a pattern's letters, digits and `*`, in lower case.
fn normalise(pattern: &str) -> String {
    let is_kept = |letter: &char| letter.is_alphanumeric() || *letter == '*';
    let kept = pattern.chars().filter(is_kept);
    kept.flat_map(char::to_lowercase).collect()
}
