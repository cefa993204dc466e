//! Works out what blendshape names mean, for a rig's targets and a take's columns alike.
//!
//! A name is read by the action unit's number in it, or else by the table of its naming
//! convention, or else by its everyday words.

use indexmap::IndexMap;
use itertools::Itertools;

use super::arkit_shape::Arkit;
use super::au;
use super::conventions::{self, CONVENTIONS, Look, Match, Row, Sense};
use super::emotions::{emotion_named, nearest_emotion};
use super::meaning::{Certainty, Choice, Meaning, UnitGain};
use super::plain_names::{self, PLAIN_NAMES};
use super::shape_name::ShapeName;
use super::side::Side;
use super::units::Unit;
use super::viseme::Viseme;

/// A shape with one of these words in its name moves part of the face, and is no whole emotion.
const PART_WORDS: &str = "eye|brow|brw|lid|mouth|mth|lip|cheek|nose|jaw";

/// The preset expressions of VRM 1.0.
#[rustfmt::skip]
const PRESETS: [&str; 17] = [
    "happy", "angry", "sad", "relaxed", "surprised",
    "aa", "ih", "ou", "ee", "oh",
    "blink", "blinkLeft", "blinkRight",
    "lookUp", "lookDown", "lookLeft", "lookRight",
];

/// How one name is understood.
#[derive(Debug, Clone)]
pub struct Reading {
    pub name: ShapeName,
    pub side: Option<Side>,
    basis: Basis,
}

/// What a name was recognised by.
#[derive(Debug, Clone, PartialEq)]
enum Basis {
    Number(Unit),
    Table {
        convention: usize,
        rows: Vec<&'static Row>,
    },
    /// An index into [`PLAIN_NAMES`].
    Words(usize),
    Nothing,
}

/// Reads a whole set of names at once, since a convention can be told only from many of them.
pub fn read_names<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> Vec<Reading> {
    let written: Vec<S> = names.into_iter().collect();
    let names = ShapeName::of_set(&written.iter().map(AsRef::as_ref).collect_vec());
    let matches = conventions::recognise(&names);
    let pairs = names.into_iter().zip(matches);
    pairs
        .map(|(name, found)| Reading::new(name, found))
        .collect()
}

/// Reads a VRM preset's name among all the presets, so that it is recognised even alone.
pub fn read_preset(name: &str) -> Option<Reading> {
    let index = PRESETS.iter().position(|&preset| preset == name)?;
    Some(read_names(PRESETS).swap_remove(index))
}

/// The conventions that the names follow, each with its number of names, the commonest first.
pub fn conventions_of(readings: &[Reading]) -> IndexMap<&'static str, usize> {
    let mut counts = IndexMap::new();
    for name in readings.iter().filter_map(Reading::convention) {
        *counts.entry(name).or_insert(0) += 1;
    }
    counts.sort_by(|_, first, _, second| second.cmp(first));
    counts
}

impl Reading {
    fn new(name: ShapeName, found: Option<Match>) -> Self {
        let side = found.as_ref().map_or(name.side, |found| found.side);
        let basis = if let Some(found) = found {
            let (convention, rows) = (found.convention, found.rows);
            Basis::Table { convention, rows }
        } else if let Some(unit) = name.numbered_unit() {
            Basis::Number(unit)
        } else {
            plain_names::row_for(&name).map_or(Basis::Nothing, Basis::Words)
        };
        Self { name, side, basis }
    }

    /// What a convention's table says that the shape is. This is empty for a name in no table.
    fn senses(&self) -> impl Iterator<Item = Sense> {
        let rows = match &self.basis {
            Basis::Table { rows, .. } => &rows[..],
            _ => &[],
        };
        rows.iter().map(|row| row.sense)
    }

    /// The convention that the name was recognised by, as it is shown to the user.
    pub fn convention(&self) -> Option<&'static str> {
        match self.basis {
            Basis::Number(_) => Some("AU numbers"),
            Basis::Table { convention, .. } => Some(CONVENTIONS[convention].name),
            Basis::Words(_) => Some("plain words"),
            Basis::Nothing => None,
        }
    }

    /// Whether the name was recognised only by its everyday words.
    pub fn is_a_guess(&self) -> bool {
        matches!(self.basis, Basis::Words(_))
    }

    /// Whether the name is known to be that of a shape of the face.
    pub fn is_facial(&self) -> bool {
        !self.meanings().is_empty() || self.viseme().is_some() || self.emotion().is_some()
    }

    /// Whether both names match one row of one table, or have one unit's number, on any sides.
    pub fn has_the_same_basis_as(&self, other: &Self) -> bool {
        self.basis == other.basis && matches!(self.basis, Basis::Number(_) | Basis::Table { .. })
    }

    /// The action units that the shape shows, with the main one first.
    pub fn meanings(&self) -> Vec<Meaning> {
        match &self.basis {
            Basis::Number(unit) => meanings_of(&[UnitGain::full(*unit)], 1.0, Certainty::Numbered),
            Basis::Table { convention, rows } => rows
                .iter()
                .flat_map(|row| meanings_of_row(row, *convention))
                .collect(),
            &Basis::Words(row) => {
                let words = self.name.core_words().len();
                meanings_of(PLAIN_NAMES[row].shows, 1.0, Certainty::Plain { row, words })
            }
            Basis::Nothing => Vec::new(),
        }
    }

    /// ARKit's shapes that this one is, or is made of.
    pub fn arkit_shapes(&self) -> Vec<Arkit> {
        let shape_of = |sense| match sense {
            Sense::Arkit(shape) => Some(shape),
            _ => None,
        };
        self.senses().filter_map(shape_of).collect()
    }

    /// How certain it is that this is the given ARKit shape, or `None` if it is not that shape.
    pub fn certainty_of_being(&self, shape: Arkit) -> Option<Certainty> {
        let Basis::Table { convention, rows } = &self.basis else {
            return None;
        };
        let row = rows.iter().find(|row| row.sense == Sense::Arkit(shape))?;
        (row.choice != Choice::Rough).then(|| row.choice.certainty(*convention))
    }

    /// Whether the name's side says which way the shape moves, as in `jawLeft`, and not which half.
    pub fn is_a_direction(&self) -> bool {
        let moves_the_jaw = |meaning: &Meaning| meaning.unit == au::JAW_SIDEWAYS;
        self.arkit_shapes().into_iter().any(Arkit::needs_a_side)
            || self.meanings().iter().any(moves_the_jaw)
    }

    pub fn needs_an_open_jaw(&self) -> bool {
        self.arkit_shapes() == [Arkit::MouthClose]
    }

    /// Which way the shape turns the eyes: up, down, left or right, and never in or out.
    pub fn look(&self) -> Option<Look> {
        self.senses().find_map(|sense| match sense {
            Sense::Look(look) => look.of_eye(self.side),
            _ => None,
        })
    }

    pub fn viseme(&self) -> Option<Viseme> {
        self.senses().find_map(|sense| match sense {
            Sense::Viseme(viseme) => Some(viseme),
            _ => None,
        })
    }

    /// The index in [`super::EMOTIONS`] of the emotion, if the shape shows a whole one.
    pub fn emotion(&self) -> Option<usize> {
        if let Basis::Table { .. } = self.basis {
            return self.senses().find_map(|sense| match sense {
                Sense::Emotion(name) => emotion_named(name),
                _ => None,
            });
        }
        if self.side.is_some() || self.name.has(PART_WORDS) {
            return None;
        }
        emotion_named(self.name.core_words().last()?)
    }

    /// As [`Self::emotion`], but a take's column may also name an emotion that is only near to one.
    pub fn nearest_emotion(&self) -> Option<usize> {
        let nearest = || nearest_emotion(self.name.core_words().last()?);
        self.emotion().or_else(nearest)
    }
}

fn meanings_of_row(row: &Row, convention: usize) -> Vec<Meaning> {
    let (shown, approximated) = match row.sense {
        Sense::Arkit(shape) => (shape.shows(), shape.approximates()),
        Sense::Unit(unit) => (vec![UnitGain::full(unit)], Vec::new()),
        Sense::Viseme(viseme) => (Vec::new(), viseme.approximates()),
        Sense::Look(_) | Sense::Emotion(_) | Sense::Unused => return Vec::new(),
    };
    let choice = row.choice;
    let mut meanings = meanings_of(&shown, row.gain, choice.certainty(convention));
    if choice != Choice::Rough {
        let certainty = Certainty::Approximate { convention, choice };
        meanings.extend(meanings_of(&approximated, row.gain, certainty));
    }
    meanings
}

/// Each unit's gain is multiplied by `scale`.
fn meanings_of(shown: &[UnitGain], scale: f32, certainty: Certainty) -> Vec<Meaning> {
    let meaning = |part: &UnitGain| Meaning {
        unit: part.unit,
        gain: part.gain * scale,
        certainty,
    };
    shown.iter().map(meaning).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(name: &str) -> Reading {
        read_names([name]).remove(0)
    }

    fn main_unit(reading: &Reading) -> Option<Unit> {
        reading.meanings().first().map(|meaning| meaning.unit)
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
            "L_mouthSmile",
            "mouthSmileLeft.001",
            "AU12L",
            "au_12_left",
            "Face_AU12_L",
            "Ann_l_smile",
            "LeftLipCornerPuller",
            "smile.L",
            "Genesis9__facs_bs_MouthSmileLeft_div2",
            "CTRL_expressions_mouthCornerPullL",
            "Expressions_mouthSmileL_max",
            "h_expressions.LsmileClose_h",
        ] {
            let reading = read(name);
            assert_eq!(main_unit(&reading), Some(au::LIP_CORNER_PULLER), "{name}");
            assert_eq!(reading.side, Some(Side::Left), "{name}");
        }
    }

    #[test]
    fn plain_names_find_their_units() {
        for (name, unit) in [
            ("Head_InnerBrowRaise", au::INNER_BROW_RAISER),
            ("EyebrowLower", au::BROW_LOWERER),
            ("LowerLipDepress", au::LOWER_LIP_DEPRESSOR),
            ("CheekRaiser", au::CHEEK_RAISER),
            ("eyes_shut", au::BLINK),
        ] {
            assert_eq!(main_unit(&read(name)), Some(unit), "{name}");
            assert_eq!(read(name).side, None, "{name}");
        }
    }

    #[test]
    fn other_names_find_none() {
        for name in [
            "14",
            "jaw",
            "eyeLookUp",
            "AU3",
            "beau12",
            "",
            "é",
            "eye_sad",
            "smile_min",
            "lip_roll_out",
            "jaw_open_cor",
        ] {
            assert_eq!(main_unit(&read(name)), None, "{name}");
        }
    }

    #[test]
    fn the_left_half_of_a_pair_is_not_the_viseme_for_l() {
        let names = [
            "AI",
            "E",
            "O",
            "U",
            "MBP",
            "FV",
            "L",
            "Brow_Jito_L",
            "Brow_Jito_R",
        ];
        let readings = read_names(names);
        assert!(readings[6].viseme().is_some());
        assert_eq!(readings[7].viseme(), None);
    }

    #[test]
    fn an_ambiguous_name_follows_the_convention_of_the_others() {
        let among =
            |others: [&str; 2]| main_unit(&read_names(["MouthStretch", others[0], others[1]])[0]);
        assert_eq!(among(["jawOpen", "mouthSmile"]), Some(au::LIP_STRETCHER));
        assert_eq!(among(["JawDrop", "LipStretcher"]), Some(au::MOUTH_STRETCH));
    }
}
