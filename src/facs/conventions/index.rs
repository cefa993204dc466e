//! Finds a name in one convention's table, whatever an exporter has put round it.

use std::collections::HashMap;

use super::row::{Convention, Row, Sense};
use crate::facs::shape_name::ShapeName;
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

/// A row of one word, such as `Blink` or `E`, does not fit a name that has one of these in front.
const PART_WORDS: [&str; 10] = [
    "brow", "eyebrow", "cheek", "nose", "ear", "neck", "tongue", "eye", "eyes", "lid",
];

/// Every spelling of every row of one table, as letters and digits in lower case.
pub struct Index(HashMap<String, Spelling>);

struct Spelling {
    rows: Vec<&'static Row>,
    side: Option<Side>,
    /// Where the side is a single letter, the byte at which it stands. That has to begin a word or
    /// be in a pair of letters such as `UL`, or `CheekRaiser` would be the right side of
    /// `CheekRaise`.
    side_letter_at: Option<usize>,
}

/// What a table says of a name.
#[derive(Clone)]
pub struct Match {
    /// There is at least one, and all have the same pattern.
    pub rows: Vec<&'static Row>,
    pub side: Option<Side>,
}

impl Index {
    pub fn new(convention: &Convention) -> Self {
        let mut spellings: HashMap<String, Spelling> = HashMap::new();
        let inherited = convention.extends.map_or(&[][..], |parent| parent.rows);
        for row in inherited.iter().chain(convention.rows) {
            let pattern = squash(row.pattern);
            let star_at = pattern.find('*');
            let spelling_count = if star_at.is_some() {
                SIDE_SPELLINGS.len()
            } else {
                1
            };
            for (letters, side) in &SIDE_SPELLINGS[..spelling_count] {
                let spelling = spellings
                    .entry(pattern.replace('*', letters))
                    .or_insert(Spelling {
                        rows: Vec::new(),
                        side: side.or(row.side),
                        side_letter_at: star_at.filter(|_| letters.len() == 1),
                    });
                if spelling
                    .rows
                    .first()
                    .is_none_or(|first| first.pattern == row.pattern)
                {
                    spelling.rows.push(row);
                }
            }
        }
        Self(spellings)
    }

    /// The side is first looked for where the table has it, and then anywhere in the name.
    pub fn find(&self, name: &ShapeName) -> Option<Match> {
        let in_place = self.find_words(name.words_with_side(), name.side);
        let found = in_place.or_else(|| self.find_words(name.words(), name.side))?;
        match found.rows[0].sense {
            Sense::Arkit(shape) if shape.needs_a_side() && found.side.is_none() => None,
            _ => Some(found),
        }
    }

    /// The longest run of words that is a row, and that only exporters' tags follow. `named_side`
    /// is that of the whole name.
    fn find_words(&self, words: &[String], named_side: Option<Side>) -> Option<Match> {
        let tag_count = words
            .iter()
            .rev()
            .take_while(|word| ShapeName::is_an_ending(word))
            .count();
        for start in 0..words.len() {
            for end in (words.len() - tag_count..=words.len())
                .rev()
                .filter(|&end| end > start)
            {
                let (prefix, run) = (&words[..start], &words[start..end]);
                if let Some(spelling) = self.0.get(&run.concat())
                    && spelling.fits(prefix, run)
                {
                    // In `eyesLookLeft` and in the viseme `L`, that word is no side.
                    let has_taken_the_side = ShapeName::new(&run.join("_")).side.is_some();
                    let side = spelling.side.or(named_side.filter(|_| !has_taken_the_side));
                    return Some(Match {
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
        if let Some(byte) = self.side_letter_at
            && !stands_apart(run, byte)
        {
            return false;
        }
        let is_one_word = run.len() - usize::from(self.side.is_some() && run.len() > 1) == 1;
        let follows_a_part = prefix
            .last()
            .is_some_and(|word| PART_WORDS.contains(&word.as_str()));
        !(is_one_word && follows_a_part)
    }
}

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

fn squash(pattern: &str) -> String {
    let kept = pattern
        .chars()
        .filter(|&letter| letter.is_alphanumeric() || letter == '*');
    kept.flat_map(char::to_lowercase).collect()
}
