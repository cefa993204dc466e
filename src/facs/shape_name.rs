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

/// Suffixes that exporters add to a shape's name. Numbers are such suffixes too.
const SUFFIXES: [&str; 5] = ["h", "div", "shape", "geo", "mesh"];
/// Followers are meshes that have their own copies of the skin's shapes, so as to move with it.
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
/// An exporter may put a deformer's or a mesh's name, and one of these, in front of a shape's name.
const NAMESPACE_MARKS: [&str; 4] = [".", ":", "|", "__"];

#[derive(Debug, Clone, PartialEq)]
pub struct ShapeName {
    lower_case: String,
    /// All of the name's words, in lower case.
    pub(super) words_with_side: Vec<String>,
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
            namespace_length: namespace_length(name),
            words_with_side,
            words,
            side,
        }
    }

    /// Reads a set of names. A side that is joined to a word, as in `Lsmile`, is found too if the
    /// set also has the other side.
    pub(super) fn of_set(names: &[&str]) -> Vec<Self> {
        let all: HashSet<&str> = names.iter().copied().collect();
        let mut set: Vec<Self> = names.iter().copied().map(Self::new).collect();
        for (parsed, name) in set.iter_mut().zip(names) {
            if parsed.side.is_none()
                && let Some(separated) = separate_side_letter(name, &all)
            {
                let separated = Self::new(&separated);
                parsed.namespace_length = separated.namespace_length;
                parsed.words = separated.words;
                parsed.side = separated.side;
            }
        }
        set
    }

    /// Whether the name as it was written holds `text`, which must be in lower case.
    pub(super) fn contains(&self, text: &str) -> bool {
        self.lower_case.contains(text)
    }

    /// The words that name the shape itself, whichever mesh it is on. They are the same for
    /// `skin.MouthOpen` and `teeth.t_MouthOpen`.
    pub fn core_words(&self) -> &[String] {
        let mut core = &self.words[self.namespace_length.min(self.words.len())..];
        while core.len() > 1 && (core[0] == "t" || is_a_follower(&core[0])) {
            core = &core[1..];
        }
        while core.len() > 1 && is_a_follower(&core[core.len() - 1]) {
            core = &core[..core.len() - 1];
        }
        core
    }

    /// Whether the name says that the shape is for the teeth, the lashes or the like.
    pub fn names_a_follower(&self) -> bool {
        self.words.iter().any(|word| is_a_follower(word))
    }

    pub fn words(&self) -> &[String] {
        &self.words
    }

    /// The name without its side, as one word. It is the same for both shapes of a pair.
    pub fn sideless(&self) -> String {
        self.words.concat()
    }

    /// The side by which the shape has a partner. A name with two sides in it, such as
    /// `Eye_Left_Right`, has none.
    pub fn pair_side(&self) -> Option<Side> {
        let has_another = remove_side_word(&mut self.words.clone()).is_some();
        self.side.filter(|_| !has_another)
    }

    /// As [`Self::sideless`], without the serial number that some exporters put in the middle of
    /// a name, as in `AK_09_EyeBlinkLeft`. The number of an action unit stays.
    pub fn pair_key(&self) -> String {
        match &self.words[..] {
            [tag, number, rest @ ..]
                if tag != "au"
                    && !rest.is_empty()
                    && number.parse::<u32>().is_ok()
                    && tag.len() == 2 =>
            {
                format!("{tag}{}", rest.concat())
            }
            _ => self.sideless(),
        }
    }

    /// Whether any word, anywhere in the name, starts with one of the `|`-separated `stems`. A
    /// leading `eye` may be skipped, so `eyelid_jnt` has both `eye` and `lid`.
    pub fn has(&self, stems: &str) -> bool {
        self.words.iter().any(|word| {
            let after_eye = word.strip_prefix("eye").unwrap_or(word);
            let is_start = |stem: &str| word.starts_with(stem) || after_eye.starts_with(stem);
            stems.split('|').any(is_start)
        })
    }

    /// Whether the last word, ignoring the side, numbers and `TAGS`, is exactly one of `nouns`.
    /// Unlike [`Self::has`], this tells what is named: `eye_lid_jnt` is about `lid`, not `eye`.
    pub fn is_about(&self, nouns: &[&str]) -> bool {
        let mut words = self.words.iter().map(String::as_str);
        let last = words.rfind(|word| word.parse::<u32>().is_err() && !TAGS.contains(word));
        last.is_some_and(|word| nouns.contains(&word))
    }

    /// The unit whose number follows the word `au`.
    pub(super) fn numbered_unit(&self) -> Option<Unit> {
        let [_, number] = self.words.array_windows().find(|[word, _]| word == "au")?;
        Unit::new(number.parse().ok()?)
    }
}

/// Whether an exporter may have added this word to the end of a name.
pub(super) fn is_a_suffix(word: &str) -> bool {
    SUFFIXES.contains(&word) || word.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_a_follower(word: &str) -> bool {
    FOLLOWER_WORDS.contains(&word)
}

/// The number of words before the last namespace mark. A mark counts only if more than a side or a
/// suffix follows it, so the dots in `smile.L` and `Key.001` do not.
fn namespace_length(name: &str) -> usize {
    let sideless_words = |part: &str| {
        let mut words = split_into_words(part);
        remove_side_word(&mut words);
        words
    };
    let mut length = 0;
    for mark in NAMESPACE_MARKS {
        for (at, _) in name.match_indices(mark) {
            let after = sideless_words(&name[at..]);
            if !after.iter().all(|word| is_a_suffix(word)) {
                length = length.max(sideless_words(&name[..at]).len());
            }
        }
    }
    length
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

/// Rewrites `Lsmile` as `L_smile` if `all` has an `Rsmile`, and likewise for the right.
fn separate_side_letter(name: &str, all: &HashSet<&str>) -> Option<String> {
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

/// Takes a side off the end of the last word. A name such as `eyeblinkleft` is all one word.
fn remove_side_ending(words: &mut [String]) -> Option<Side> {
    let last_word = words.last_mut().filter(|word| !only_seems_sided(word))?;
    let side = Side::BOTH
        .into_iter()
        .find(|side| last_word.ends_with(side.name()))?;
    last_word.truncate(last_word.len() - side.name().len());
    Some(side)
}

/// Whether a word is one such as `cleft`, alone or joined to a part of the face, as in `chincleft`.
/// After anything else the ending is a side: `cheekpuffright` has no `fright` in it.
fn only_seems_sided(word: &str) -> bool {
    const WORDS: [&str; 4] = ["cleft", "bright", "fright", "wright"];
    const PARTS: [&str; 8] = [
        "chin", "lip", "lips", "nose", "eye", "eyes", "skin", "teeth",
    ];
    let mut stems = WORDS.iter().filter_map(|ending| word.strip_suffix(ending));
    stems.any(|stem| stem.is_empty() || PARTS.iter().any(|part| stem.ends_with(part)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_glued_letter_is_a_side_only_beside_its_partner() {
        let set = ShapeName::of_set(&["Lsmile", "Rsmile", "Lower"]);
        let sides: Vec<_> = set.iter().map(|name| name.side).collect();
        assert_eq!(sides, [Some(Side::Left), Some(Side::Right), None]);
    }

    #[test]
    fn a_word_that_ends_like_a_side_is_not_one() {
        for name in [
            "ChinCleft",
            "chincleft",
            "eyeBright",
            "EYES_BRIGHT",
            "Fright",
        ] {
            assert_eq!(ShapeName::new(name).side, None, "{name}");
        }
        for name in [
            "cheekpuffright",
            "mouthupperupright",
            "ChinCleft_R",
            "thumbright",
        ] {
            assert_eq!(ShapeName::new(name).side, Some(Side::Right), "{name}");
        }
        assert_eq!(ShapeName::new("zygomaticleft").side, Some(Side::Left));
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
            let parsed = ShapeName::new(name);
            assert_eq!(parsed.core_words(), ["mouth", "open"], "{name}");
        }
    }

    #[test]
    fn a_name_is_about_its_last_word_that_is_no_tag_or_number() {
        assert!(ShapeName::new("L_eye_jnt_01").is_about(&["eye"]));
        assert!(!ShapeName::new("eye_lid_jnt").is_about(&["eye"]));
        assert!(!ShapeName::new("mesh_2").is_about(&["eye"]));
    }
}
