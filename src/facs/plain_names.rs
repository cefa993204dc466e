//! The everyday names that riggers give to shapes, and the action units that they mean.
//! These are the last resort, for a name that no convention has.

use super::au::*;
use super::meaning::{OPEN_JAW, PUFFED_CHEEKS, SHUT_EYE, UnitGain};
use super::shape_name::ShapeName;
use super::units::Unit;

/// These endings mark a negative shape, a corrective or an in-between, which no row should match.
const DISQUALIFYING_ENDINGS: [&str; 8] = [
    "inbetween",
    "min",
    "neg",
    "negative",
    "minus",
    "cor",
    "corrective",
    "tgt",
];
/// A smile or a frown whose name has one of these words is not a shape of the mouth.
const UPPER_FACE: &str = "eye|brow|lid|nose";

const RAISED_BROW: &[UnitGain] = &[
    full(OUTER_BROW_RAISER),
    UnitGain::new(INNER_BROW_RAISER, 0.6),
];

pub struct PlainName {
    /// The stems of words that a name must have, in any order. Spaces separate the words, and `|`
    /// the alternatives for one word.
    pattern: &'static str,
    /// Stems that a name must not have, separated by `|`.
    unless: Option<&'static str>,
    pub shows: &'static [UnitGain],
}

/// The first row that fits a name gives its meaning. `full` is a unit at gain 1.
pub const PLAIN_NAMES: [PlainName; 39] = [
    row("inner brow rais|up", &[full(INNER_BROW_RAISER)]),
    row("outer brow rais|up", &[full(OUTER_BROW_RAISER)]),
    row("brow rais|up", RAISED_BROW),
    row(
        "brow lower|down|narrow|furrow|squeez|frown|drop",
        &[full(BROW_LOWERER)],
    ),
    row("upper lid|eye rais|open", &[full(UPPER_LID_RAISER)]),
    row("eye wide", &[full(UPPER_LID_RAISER)]).unless("brow|pupil|iris"),
    row("cheek rais|up|squint", &[full(CHEEK_RAISER)]),
    row("lid tight", &[full(LID_TIGHTENER)]),
    row("squint", &[full(LID_TIGHTENER)]),
    row("eye|lid clos|shut", SHUT_EYE),
    row("blink", SHUT_EYE),
    row("nose wrinkl|scrunch", &[full(NOSE_WRINKLER)]),
    row("sneer", &[full(NOSE_WRINKLER)]),
    row("upper lip rais", &[full(UPPER_LIP_RAISER)]),
    row("nasolabial", &[full(NASOLABIAL_DEEPENER)]),
    row("corner pull|up", &[full(LIP_CORNER_PULLER)]).unless(UPPER_FACE),
    row("dimpl", &[full(DIMPLER)]),
    row("corner depress|down", &[full(LIP_CORNER_DEPRESSOR)]).unless(UPPER_FACE),
    row("lower lip depress|down", &[full(LOWER_LIP_DEPRESSOR)]),
    row("chin rais|up", &[full(CHIN_RAISER)]),
    row("pucker|kiss", &[full(LIP_PUCKER)]),
    row("tongue out|show", &[full(TONGUE_SHOW)]),
    row("lip stretch", &[full(LIP_STRETCHER)]),
    row("funnel", &[full(LIP_FUNNELER)]),
    row("lip tight", &[full(LIP_TIGHTENER)]),
    row("lip press", &[full(LIP_PRESSOR)]),
    row("lip part", &[full(LIPS_PART)]),
    row("jaw drop", &[full(JAW_DROP)]),
    row("jaw open", OPEN_JAW),
    row("lip suck|roll", &[full(LIP_SUCK)]).unless("out"),
    row("jaw thrust|forward", &[full(JAW_THRUST)]),
    row("puff", PUFFED_CHEEKS).unless(UPPER_FACE),
    row("suck", &[full(CHEEK_SUCK)]).unless("mouth|nos"),
    row("nostril dilat|flar", &[full(NOSTRIL_DILATOR)]),
    // Whole expressions come last. They stand in for a unit only where the rig has nothing more
    // exact, and an open smile is too much to stand in for any.
    row("smile open", &[]),
    row("smile", &[full(LIP_CORNER_PULLER)]).unless(UPPER_FACE),
    row("frown", &[full(LIP_CORNER_DEPRESSOR)]).unless(UPPER_FACE),
    row("sad", &[full(LIP_CORNER_DEPRESSOR)]).unless(UPPER_FACE),
    row("mouth open", OPEN_JAW),
];

const fn full(unit: Unit) -> UnitGain {
    UnitGain::full(unit)
}

const fn row(pattern: &'static str, shows: &'static [UnitGain]) -> PlainName {
    PlainName {
        pattern,
        unless: None,
        shows,
    }
}

impl PlainName {
    const fn unless(self, stems: &'static str) -> Self {
        Self {
            unless: Some(stems),
            ..self
        }
    }

    fn fits(&self, name: &ShapeName) -> bool {
        let is_ruled_out = self.unless.is_some_and(|stems| name.has(stems));
        !is_ruled_out && self.pattern.split(' ').all(|stems| name.has(stems))
    }
}

/// The index of the first row that fits a name.
pub fn row_for(name: &ShapeName) -> Option<usize> {
    if name.is_about(&DISQUALIFYING_ENDINGS) {
        return None;
    }
    PLAIN_NAMES.iter().position(|row| row.fits(name))
}
