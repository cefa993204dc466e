//! The everyday names that riggers give to shapes, and the action units that they mean.
//! These are the last resort, for a name that no convention has.

use super::au;
use super::meaning::{OPEN_JAW, PUFFED_CHEEKS, SHUT_EYE, UnitGain};
use super::shape_name::ShapeName;

/// A name that ends in one of these is the opposite of what its words say, or a corrective or an
/// in-between.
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
/// A smile or a frown with one of these is not the mouth's.
const UPPER_FACE: &str = "eye|brow|lid|nose";

pub struct PlainName {
    /// The stems of words that a name must have, in any order. Spaces separate the words, and `|`
    /// the alternatives for one word.
    pattern: &'static str,
    /// Stems that a name must not have, separated by `|`.
    unless: Option<&'static str>,
    pub shows: &'static [UnitGain],
}

/// The first row that fits a name gives its meaning.
pub const PLAIN_NAMES: [PlainName; 39] = [
    row(
        "inner brow rais|up",
        &[UnitGain::full(au::INNER_BROW_RAISER)],
    ),
    row(
        "outer brow rais|up",
        &[UnitGain::full(au::OUTER_BROW_RAISER)],
    ),
    row(
        "brow rais|up",
        &[
            UnitGain::full(au::OUTER_BROW_RAISER),
            UnitGain::new(au::INNER_BROW_RAISER, 0.6),
        ],
    ),
    row(
        "brow lower|down|narrow|furrow|squeez|frown|drop",
        &[UnitGain::full(au::BROW_LOWERER)],
    ),
    row(
        "upper lid|eye rais|open",
        &[UnitGain::full(au::UPPER_LID_RAISER)],
    ),
    row("eye wide", &[UnitGain::full(au::UPPER_LID_RAISER)]).unless("brow|pupil|iris"),
    row("cheek rais|up|squint", &[UnitGain::full(au::CHEEK_RAISER)]),
    row("lid tight", &[UnitGain::full(au::LID_TIGHTENER)]),
    row("squint", &[UnitGain::full(au::LID_TIGHTENER)]),
    row("eye|lid clos|shut", SHUT_EYE),
    row("blink", SHUT_EYE),
    row("nose wrinkl|scrunch", &[UnitGain::full(au::NOSE_WRINKLER)]),
    row("sneer", &[UnitGain::full(au::NOSE_WRINKLER)]),
    row("upper lip rais", &[UnitGain::full(au::UPPER_LIP_RAISER)]),
    row("nasolabial", &[UnitGain::full(au::NASOLABIAL_DEEPENER)]),
    row("corner pull|up", &[UnitGain::full(au::LIP_CORNER_PULLER)]).unless(UPPER_FACE),
    row("dimpl", &[UnitGain::full(au::DIMPLER)]),
    row(
        "corner depress|down",
        &[UnitGain::full(au::LIP_CORNER_DEPRESSOR)],
    )
    .unless(UPPER_FACE),
    row(
        "lower lip depress|down",
        &[UnitGain::full(au::LOWER_LIP_DEPRESSOR)],
    ),
    row("chin rais|up", &[UnitGain::full(au::CHIN_RAISER)]),
    row("pucker|kiss", &[UnitGain::full(au::LIP_PUCKER)]),
    row("tongue out|show", &[UnitGain::full(au::TONGUE_SHOW)]),
    row("lip stretch", &[UnitGain::full(au::LIP_STRETCHER)]),
    row("funnel", &[UnitGain::full(au::LIP_FUNNELER)]),
    row("lip tight", &[UnitGain::full(au::LIP_TIGHTENER)]),
    row("lip press", &[UnitGain::full(au::LIP_PRESSOR)]),
    row("lip part", &[UnitGain::full(au::LIPS_PART)]),
    row("jaw drop", &[UnitGain::full(au::JAW_DROP)]),
    row("jaw open", OPEN_JAW),
    row("lip suck|roll", &[UnitGain::full(au::LIP_SUCK)]).unless("out"),
    row("jaw thrust|forward", &[UnitGain::full(au::JAW_THRUST)]),
    row("puff", PUFFED_CHEEKS).unless(UPPER_FACE),
    row("suck", &[UnitGain::full(au::CHEEK_SUCK)]).unless("mouth|nos"),
    row("nostril dilat|flar", &[UnitGain::full(au::NOSTRIL_DILATOR)]),
    // Whole expressions come last. They stand in for a unit only where the rig has nothing more
    // exact, and an open smile is too much to stand in for any.
    row("smile open", &[]),
    row("smile", &[UnitGain::full(au::LIP_CORNER_PULLER)]).unless(UPPER_FACE),
    row("frown", &[UnitGain::full(au::LIP_CORNER_DEPRESSOR)]).unless(UPPER_FACE),
    row("sad", &[UnitGain::full(au::LIP_CORNER_DEPRESSOR)]).unless(UPPER_FACE),
    row("mouth open", OPEN_JAW),
];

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
