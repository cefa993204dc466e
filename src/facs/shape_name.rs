//! Reads the name of a shape, a joint or a mesh: its words and its side.
//!
//! Riggers write one name in many ways, such as `mouthSmileLeft`, `mouthSmile_L` and
//! `blendShape1.MouthSmileLeft`. So a name is first split into words, and all rules work on those.

use std::collections::HashSet;

use heck::ToSnakeCase;

use super::side::Side;
use super::units::Unit;

/// Words that riggers add to say what kind of object something is.
const TAGS: [&str; 11] = [
    "jnt", "joint", "bone", "bind", "def", "geo", "mesh", "grp", "pose", "face", "shape",
];

/// What exporters and programs put after a shape's name, apart from numbers.
const ENDINGS: [&str; 5] = ["h", "div", "shape", "geo", "mesh"];
/// Things that move along with the skin.
const FOLLOWER_WORDS: [&str; 13] = [
    "teeth",
    "tooth",
    "gum",
    "gums",
    "lash",
    "lashes",
    "eyelash",
    "eyelashes",
    "beard",
    "moustache",
    "mustache",
    "tearline",
    "saliva",
];
/// What ends the name of a deformer or a mesh, where an exporter puts that in front of a shape's.
const NAMESPACE_MARKS: [&str; 4] = [".", ":", "|", "__"];

#[derive(Debug, Clone, PartialEq)]
pub struct ShapeName {
    lower_case: String,
    words_with_side: Vec<String>,
    /// How many of the words, from the first, are the name of a deformer or a mesh.
    namespace_length: usize,
    /// The name's words in lower case, without the word for the side.
    words: Vec<String>,
    pub side: Option<Side>,
}

impl ShapeName {
    pub fn new(name: &str) -> Self {
        let words_with_side = split_into_words(name);
        let mut words = words_with_side.clone();
        let side = remove_side_word(&mut words).or_else(|| remove_side_ending(&mut words));
        Self {
            lower_case: name.to_lowercase(),
            namespace_length: Self::namespace_words(name),
            words_with_side,
            words,
            side,
        }
    }

    /// Also finds a side that is glued to a word, as in `Lsmile`, if the set has the other side
    /// too.
    pub(super) fn of_set<S: AsRef<str>>(names: &[S]) -> Vec<Self> {
        let all: HashSet<&str> = names.iter().map(AsRef::as_ref).collect();
        let mut set = Vec::new();
        for name in names {
            let mut parsed = Self::new(name.as_ref());
            if parsed.side.is_none()
                && let Some(parted) = with_glued_side_parted(name.as_ref(), &all)
            {
                parsed = Self {
                    words_with_side: parsed.words_with_side,
                    lower_case: parsed.lower_case,
                    ..Self::new(&parted)
                };
            }
            set.push(parsed);
        }
        set
    }

    /// A mark counts only if a real word follows it, which in `smile.L` and `Key.001` none does.
    fn namespace_words(name: &str) -> usize {
        let mut length = 0;
        for mark in NAMESPACE_MARKS {
            for (at, _) in name.match_indices(mark) {
                let mut after = split_into_words(&name[at..]);
                remove_side_word(&mut after);
                if !after.iter().all(|word| Self::is_an_ending(word)) {
                    let mut before = split_into_words(&name[..at]);
                    remove_side_word(&mut before);
                    length = length.max(before.len());
                }
            }
        }
        length
    }

    /// Whether a word at the end of a shape's name would be no part of the name itself.
    pub(super) fn is_an_ending(word: &str) -> bool {
        ENDINGS.contains(&word) || word.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// `text` is in lower case.
    pub(super) fn contains(&self, text: &str) -> bool {
        self.lower_case.contains(text)
    }

    pub(super) fn words_with_side(&self) -> &[String] {
        &self.words_with_side
    }

    /// The words that name the shape itself, whichever mesh it is on. They are the same for
    /// `skin.MouthOpen` and `teeth.t_MouthOpen`.
    pub fn core_words(&self) -> &[String] {
        let mut core = &self.words[self.namespace_length.min(self.words.len())..];
        while let [first, rest @ ..] = core
            && !rest.is_empty()
            && (first == "t" || FOLLOWER_WORDS.contains(&first.as_str()))
        {
            core = rest;
        }
        while let [rest @ .., last] = core
            && !rest.is_empty()
            && FOLLOWER_WORDS.contains(&last.as_str())
        {
            core = rest;
        }
        core
    }

    /// Whether it says that it is for the teeth, the lashes or the like.
    pub fn names_a_follower(&self) -> bool {
        self.words
            .iter()
            .any(|word| FOLLOWER_WORDS.contains(&word.as_str()))
    }

    pub fn words(&self) -> &[String] {
        &self.words
    }

    /// The name without its side, as one word. It is the same for both shapes of a pair.
    pub fn sideless(&self) -> String {
        self.words.concat()
    }

    /// Whether any word starts with one of `stems`, which are separated by `|`.
    /// An `eyebrow` counts as a `brow`, and an `eyelid` as a `lid`.
    pub fn has(&self, stems: &str) -> bool {
        for word in &self.words {
            let after_eye = word.strip_prefix("eye").unwrap_or(word);
            for stem in stems.split('|') {
                if word.starts_with(stem) || after_eye.starts_with(stem) {
                    return true;
                }
            }
        }
        false
    }

    /// Whether the name ends in one of `nouns`, apart from any numbers and tags.
    pub fn is_about(&self, nouns: &[&str]) -> bool {
        for word in self.words.iter().rev() {
            let is_number = word.parse::<u32>().is_ok();
            if !is_number && !TAGS.contains(&word.as_str()) {
                return nouns.contains(&word.as_str());
            }
        }
        false
    }

    /// The unit whose number follows the word `au`.
    pub(super) fn numbered_unit(&self) -> Option<Unit> {
        let [_, number] = self.words.array_windows().find(|[word, _]| word == "au")?;
        Unit::new(number.parse().ok()?)
    }
}

/// Splits at punctuation, at capital letters, and between letters and digits.
fn split_into_words(name: &str) -> Vec<String> {
    let is_same_kind = |a: &u8, b: &u8| a.is_ascii_digit() == b.is_ascii_digit();
    let mut words = Vec::new();
    for part in name.to_snake_case().split('_') {
        for run in part.as_bytes().chunk_by(is_same_kind) {
            words.push(String::from_utf8_lossy(run).into_owned());
        }
    }
    words
}

/// `Lsmile` as `L_smile`, if `all` has an `Rsmile`, and the other way round.
fn with_glued_side_parted(name: &str, all: &HashSet<&str>) -> Option<String> {
    for (at, letter) in name.match_indices(['L', 'R']) {
        let (before, after) = (&name[..at], &name[at + 1..]);
        let other_letter = if letter == "L" { 'R' } else { 'L' };
        if all.contains(format!("{before}{other_letter}{after}").as_str()) {
            return Some(format!("{before}_{letter}_{after}"));
        }
    }
    None
}

/// Takes out the last word that names a side.
fn remove_side_word(words: &mut Vec<String>) -> Option<Side> {
    for index in (0..words.len()).rev() {
        let side = match words[index].as_str() {
            "l" | "left" | "lf" => Side::Left,
            "r" | "right" | "rt" => Side::Right,
            _ => continue,
        };
        words.remove(index);
        return Some(side);
    }
    None
}

/// A name in one letter case has no breaks between its words, as in `eyeblinkleft`.
fn remove_side_ending(words: &mut [String]) -> Option<Side> {
    let last_word = words.last_mut()?;
    let side = Side::BOTH
        .into_iter()
        .find(|side| last_word.ends_with(side.name()))?;
    last_word.truncate(last_word.len() - side.name().len());
    Some(side)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_glued_letter_is_a_side_only_beside_its_partner() {
        let sides: Vec<_> = ShapeName::of_set(&["Lsmile", "Rsmile", "Lower"])
            .iter()
            .map(|name| name.side)
            .collect();
        assert_eq!(sides, [Some(Side::Left), Some(Side::Right), None]);
    }

    #[test]
    fn the_core_of_a_name_is_the_same_on_every_mesh() {
        for name in [
            "MouthOpen",
            "skin.MouthOpen",
            "teeth.t_MouthOpen",
            "Teeth_MouthOpen",
            "mouth_open_lashes",
        ] {
            assert_eq!(
                ShapeName::new(name).core_words(),
                ["mouth", "open"],
                "{name}"
            );
        }
    }

    #[test]
    fn a_name_is_about_its_last_word_that_is_no_tag_or_number() {
        assert!(ShapeName::new("L_eye_jnt_01").is_about(&["eye"]));
        assert!(!ShapeName::new("eye_lid_jnt").is_about(&["eye"]));
        assert!(!ShapeName::new("mesh_2").is_about(&["eye"]));
    }
}
