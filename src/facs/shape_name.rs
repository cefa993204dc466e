//! Reads the name of a shape, a joint or a mesh: its side, and the action units that it shows.
//!
//! Riggers write one name in many ways, such as `mouthSmileLeft`, `mouthSmile_L` and
//! `blendShape1.MouthSmileLeft`. So a name is first split into words, and all rules work on those.

use heck::ToSnakeCase;

use super::arkit::Arkit;
use super::meaning::{Certainty, Meaning, UnitGain};
use super::plain_names::PLAIN_NAMES;
use super::side::Side;
use super::units::Unit;

/// Words that riggers add to say what kind of object something is.
const TAGS: [&str; 11] = [
    "jnt", "joint", "bone", "bind", "def", "geo", "mesh", "grp", "pose", "face", "shape",
];

#[derive(Debug, Clone, PartialEq)]
pub struct ShapeName {
    /// The name's words in lower case, without the word for the side.
    words: Vec<String>,
    pub side: Option<Side>,
}

impl ShapeName {
    pub fn new(name: &str) -> Self {
        let mut words = split_into_words(name);
        let side = remove_side_word(&mut words).or_else(|| remove_side_ending(&mut words));
        Self { words, side }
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

    /// The ARKit shape that the name ends in. What comes before is an exporter's prefix.
    pub fn arkit(&self) -> Option<&'static Arkit> {
        for prefix_length in 0..self.words.len() {
            if let Some(shape) = Arkit::named(&self.words[prefix_length..].concat())
                && (self.side.is_some() || !shape.needs_a_side())
            {
                return Some(shape);
            }
        }
        None
    }

    /// ARKit's `mouthClose` only undoes an open jaw. Alone, it pushes the lips through each other.
    pub fn needs_an_open_jaw(&self) -> bool {
        self.arkit().is_some_and(|shape| shape.name == "mouthClose")
    }

    /// The units that a shape of this name shows. The first is the one that it stands for.
    pub fn meanings(&self) -> Vec<Meaning> {
        if let Some(unit) = self.numbered_unit() {
            return Meaning::list(&[UnitGain::full(unit)], Certainty::Numbered);
        }
        if let Some(shape) = self.arkit() {
            let mut meanings = Meaning::list(shape.shows, Certainty::Arkit);
            meanings.extend(Meaning::list(shape.approximates, Certainty::Approximate));
            return meanings;
        }
        for (row, plain_name) in PLAIN_NAMES.iter().enumerate() {
            if plain_name.pattern.split(' ').all(|stems| self.has(stems)) {
                let words = self.words.len();
                return Meaning::list(plain_name.shows, Certainty::Plain { row, words });
            }
        }
        Vec::new()
    }

    /// The unit whose number follows the word `au`.
    fn numbered_unit(&self) -> Option<Unit> {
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
    use crate::facs::au;

    fn main_unit(name: &str) -> Option<Unit> {
        ShapeName::new(name)
            .meanings()
            .first()
            .map(|meaning| meaning.unit)
    }

    #[test]
    fn every_spelling_of_a_left_smile_is_au12_left() {
        for name in [
            "mouthSmileLeft",
            "MouthSmileLeft",
            "mouthSmile_L",
            "blendShapes.MouthSmileLeft",
            "blendShape1.mouthSmile_L",
            "mouthsmileleft",
            "MOUTH_SMILE_LEFT",
            "AU12L",
            "au_12_left",
            "Face_AU12_L",
            "Ann_l_smile",
            "LeftLipCornerPuller",
            "smile.L",
        ] {
            assert_eq!(main_unit(name), Some(au::LIP_CORNER_PULLER), "{name}");
            assert_eq!(ShapeName::new(name).side, Some(Side::Left), "{name}");
        }
    }

    #[test]
    fn plain_names_find_their_units() {
        for (name, unit) in [
            ("Head_InnerBrowRaise", au::INNER_BROW_RAISER),
            ("EyebrowLower", au::BROW_LOWERER),
            ("LowerLipDepress", au::LOWER_LIP_DEPRESSOR),
            ("eyes_closed", au::BLINK),
        ] {
            assert_eq!(main_unit(name), Some(unit), "{name}");
            assert_eq!(ShapeName::new(name).side, None, "{name}");
        }
    }

    #[test]
    fn other_names_find_none() {
        for name in ["14", "jaw", "eyeLookUp", "AU3", "beau12", "", "é"] {
            assert_eq!(main_unit(name), None, "{name}");
            assert_eq!(ShapeName::new(name).side, None, "{name}");
        }
    }

    #[test]
    fn a_name_is_about_its_last_word_that_is_no_tag_or_number() {
        assert!(ShapeName::new("L_eye_jnt_01").is_about(&["eye"]));
        assert!(!ShapeName::new("eye_lid_jnt").is_about(&["eye"]));
        assert!(!ShapeName::new("mesh_2").is_about(&["eye"]));
    }
}
