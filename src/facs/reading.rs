//! What each of a set of names is taken to mean, for a rig's targets and a take's columns alike.
//!
//! A name is read by the unit's number in it, or else by the table of its convention, or else by
//! its everyday words.

use indexmap::IndexMap;

use super::arkit_shape::Arkit;
use super::conventions::{self, CONVENTIONS, Entry, Look, Row, Sense};
use super::emotions::emotion_named;
use super::meaning::{Certainty, Choice, Meaning, UnitGain};
use super::plain_names::{self, PLAIN_NAMES};
use super::shape_name::ShapeName;
use super::side::Side;
use super::units::Unit;
use super::viseme::Viseme;

/// A shape with one of these in its name is no whole emotion.
const PART_WORDS: &str = "eye|brow|brw|lid|mouth|mth|lip|cheek|nose|jaw";

/// Those of VRM 1.0.
#[rustfmt::skip]
const PRESETS: [&str; 17] = [
    "happy", "angry", "sad", "relaxed", "surprised",
    "aa", "ih", "ou", "ee", "oh",
    "blink", "blinkLeft", "blinkRight",
    "lookUp", "lookDown", "lookLeft", "lookRight",
];

#[derive(Debug, Clone)]
pub struct Reading {
    pub name: ShapeName,
    pub side: Option<Side>,
    basis: Basis,
}

/// What a reading rests on.
#[derive(Debug, Clone, PartialEq)]
enum Basis {
    Number(Unit),
    Table {
        convention: usize,
        rows: Vec<&'static Row>,
    },
    /// An index of [`PLAIN_NAMES`].
    Words(usize),
    Nothing,
}

/// A reading for each name.
pub fn read_names<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> Vec<Reading> {
    let written: Vec<S> = names.into_iter().collect();
    let names = ShapeName::of_set(&written);
    let entries = conventions::entries(&names);
    names
        .into_iter()
        .zip(entries)
        .map(|(name, entry)| Reading::new(name, entry))
        .collect()
}

/// An avatar's preset expression means what its standard says, however few others the avatar has.
pub fn read_preset(name: &str) -> Option<Reading> {
    let index = PRESETS.iter().position(|&preset| preset == name)?;
    Some(read_names(PRESETS).swap_remove(index))
}

/// The name of each convention that the readings rest on, with how many of them do.
pub fn conventions_of(readings: &[Reading]) -> IndexMap<&'static str, usize> {
    let mut counts = IndexMap::new();
    for name in readings.iter().filter_map(Reading::convention) {
        *counts.entry(name).or_insert(0) += 1;
    }
    counts.sort_by(|_, first, _, second| second.cmp(first));
    counts
}

impl Reading {
    fn new(name: ShapeName, entry: Option<Entry>) -> Self {
        if let Some(Entry { convention, found }) = entry {
            return Self {
                name,
                side: found.side,
                basis: Basis::Table {
                    convention,
                    rows: found.rows,
                },
            };
        }
        let basis = match name.numbered_unit() {
            Some(unit) => Basis::Number(unit),
            None => plain_names::row_for(&name).map_or(Basis::Nothing, Basis::Words),
        };
        Self {
            side: name.side,
            name,
            basis,
        }
    }

    fn rows(&self) -> &[&'static Row] {
        match &self.basis {
            Basis::Table { rows, .. } => rows,
            _ => &[],
        }
    }

    /// The name of what the reading rests on.
    pub fn convention(&self) -> Option<&'static str> {
        match self.basis {
            Basis::Number(_) => Some("AU numbers"),
            Basis::Table { convention, .. } => Some(CONVENTIONS[convention].name),
            Basis::Words(_) => Some("plain words"),
            Basis::Nothing => None,
        }
    }

    /// Whether it rests on nothing surer than everyday words.
    pub fn is_a_guess(&self) -> bool {
        matches!(self.basis, Basis::Words(_))
    }

    /// Whether it is known to be a shape of the face.
    pub fn is_facial(&self) -> bool {
        !self.meanings().is_empty() || self.viseme().is_some() || self.emotion().is_some()
    }

    /// Whether both are one row of one table, or one unit's number, whatever their sides.
    pub fn has_the_same_basis_as(&self, other: &Self) -> bool {
        self.basis == other.basis && matches!(self.basis, Basis::Number(_) | Basis::Table { .. })
    }

    /// The units that the shape shows. The first is the one that it stands for.
    pub fn meanings(&self) -> Vec<Meaning> {
        match &self.basis {
            Basis::Number(unit) => Meaning::list(&[UnitGain::full(*unit)], Certainty::Numbered),
            Basis::Table { convention, rows } => rows
                .iter()
                .flat_map(|row| meanings_of_row(row, *convention))
                .collect(),
            &Basis::Words(row) => {
                let words = self.name.core_words().len();
                Meaning::list(PLAIN_NAMES[row].shows, Certainty::Plain { row, words })
            }
            Basis::Nothing => Vec::new(),
        }
    }

    /// ARKit's shapes that this one is, or is made of.
    pub fn arkit_shapes(&self) -> Vec<Arkit> {
        let shape_of = |row: &&Row| match row.sense {
            Sense::Arkit(shape) => Some(shape),
            _ => None,
        };
        self.rows().iter().filter_map(shape_of).collect()
    }

    /// How surely the shape is that one of ARKit's. `None` if it is not.
    pub fn certainty_of_being(&self, shape: Arkit) -> Option<Certainty> {
        let Basis::Table { convention, rows } = &self.basis else {
            return None;
        };
        let row = rows.iter().find(|row| row.sense == Sense::Arkit(shape))?;
        (row.choice != Choice::Rough).then(|| row.choice.certainty(*convention))
    }

    pub fn needs_an_open_jaw(&self) -> bool {
        self.arkit_shapes() == [Arkit::MouthClose]
    }

    /// Up, down, left or right.
    pub fn look(&self) -> Option<Look> {
        self.rows().iter().find_map(|row| match row.sense {
            Sense::Look(look) => look.of_eye(self.side),
            _ => None,
        })
    }

    pub fn viseme(&self) -> Option<Viseme> {
        self.rows().iter().find_map(|row| match row.sense {
            Sense::Viseme(viseme) => Some(viseme),
            _ => None,
        })
    }

    /// The position in [`super::EMOTIONS`] of the emotion that the shape is the whole of.
    pub fn emotion(&self) -> Option<usize> {
        if let Basis::Table { rows, .. } = &self.basis {
            return rows.iter().find_map(|row| match row.sense {
                Sense::Emotion(name) => emotion_named(name),
                _ => None,
            });
        }
        if self.side.is_some() || self.name.has(PART_WORDS) {
            return None;
        }
        emotion_named(self.name.core_words().last()?)
    }
}

fn meanings_of_row(row: &Row, convention: usize) -> Vec<Meaning> {
    let (shown, approximated) = match row.sense {
        Sense::Arkit(shape) => (shape.shows(), shape.approximates()),
        Sense::Unit(unit) => (vec![UnitGain::full(unit)], Vec::new()),
        Sense::Viseme(viseme) => (Vec::new(), viseme.approximates()),
        Sense::Look(_) | Sense::Emotion(_) | Sense::Unused => return Vec::new(),
    };
    let mut meanings = Meaning::list(&shown, row.choice.certainty(convention));
    if row.choice != Choice::Rough {
        let certainty = Certainty::Approximate {
            convention,
            choice: row.choice,
        };
        meanings.extend(Meaning::list(&approximated, certainty));
    }
    for meaning in &mut meanings {
        meaning.gain *= row.gain;
    }
    meanings
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::facs::au;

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
            assert_eq!(
                main_unit(&read(name)),
                Some(au::LIP_CORNER_PULLER),
                "{name}"
            );
            assert_eq!(read(name).side, Some(Side::Left), "{name}");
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
    fn a_name_is_read_by_the_company_that_it_keeps() {
        let among =
            |others: [&str; 2]| main_unit(&read_names(["MouthStretch", others[0], others[1]])[0]);
        assert_eq!(among(["jawOpen", "mouthSmile"]), Some(au::LIP_STRETCHER));
        assert_eq!(among(["JawDrop", "LipStretcher"]), Some(au::MOUTH_STRETCH));
    }
}
