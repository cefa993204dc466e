//! Turns a series of mouth shapes into curves of action units, so that any rig can speak it.
//! The shapes are those of Rhubarb Lip Sync, which names them by letter.

use indexmap::IndexSet;

use crate::curve::{Ease, Key};
use crate::facs::{Unit, UnitGain, au};
use crate::model::{Column, Take};

/// Each action unit of a shape, with its strength. These were tuned by eye.
pub type MouthShape = &'static [UnitGain];

pub const AT_REST: MouthShape = &[];
/// P, B and M.
const CLOSED: MouthShape = &[UnitGain::new(au::LIP_PRESSOR, 0.6)];
const TEETH_TOGETHER: MouthShape = &[
    UnitGain::new(au::LIPS_PART, 0.8),
    UnitGain::new(au::LIP_STRETCHER, 0.2),
    UnitGain::new(au::JAW_DROP, 0.1),
];
const OPEN: MouthShape = &[
    UnitGain::new(au::LIPS_PART, 0.7),
    UnitGain::new(au::JAW_DROP, 0.55),
];
const WIDE_OPEN: MouthShape = &[
    UnitGain::new(au::LIPS_PART, 0.7),
    UnitGain::new(au::MOUTH_STRETCH, 0.55),
];
const ROUNDED: MouthShape = &[
    UnitGain::new(au::LIP_FUNNELER, 0.5),
    UnitGain::new(au::JAW_DROP, 0.35),
];
const PUCKERED: MouthShape = &[
    UnitGain::new(au::LIP_PUCKER, 0.8),
    UnitGain::new(au::JAW_DROP, 0.15),
];
/// F and V.
const TEETH_ON_LIP: MouthShape = &[
    UnitGain::new(au::LIP_SUCK, 0.35),
    UnitGain::new(au::UPPER_LIP_RAISER, 0.35),
];
/// L.
const TONGUE_RAISED: MouthShape = &[
    UnitGain::new(au::LIPS_PART, 0.6),
    UnitGain::new(au::JAW_DROP, 0.7),
    UnitGain::new(au::TONGUE_SHOW, 0.1),
];

/// Seconds from a cue until the mouth has reached its shape.
const TRANSITION: f64 = 0.05;

/// From this time until the next cue, the mouth has this shape.
pub struct Cue {
    pub time: f64,
    pub shape: MouthShape,
}

/// By Rhubarb's letter, in either case.
pub fn mouth_shape(letter: &str) -> Option<MouthShape> {
    match letter.trim().to_ascii_uppercase().as_str() {
        "A" => Some(CLOSED),
        "B" => Some(TEETH_TOGETHER),
        "C" => Some(OPEN),
        "D" => Some(WIDE_OPEN),
        "E" => Some(ROUNDED),
        "F" => Some(PUCKERED),
        "G" => Some(TEETH_ON_LIP),
        "H" => Some(TONGUE_RAISED),
        "X" => Some(AT_REST),
        _ => None,
    }
}

/// `cues` are in order of time.
pub fn take(cues: &[Cue]) -> Take {
    let mut units: IndexSet<Unit> = cues
        .iter()
        .flat_map(|cue| cue.shape)
        .map(|part| part.unit)
        .collect();
    // Even a silence has a column, so that it is not taken for a file with nothing in it.
    units.insert(au::JAW_DROP);

    let mut take = Take {
        has_header: true,
        duration: cues.last().map_or(0.0, |cue| cue.time + TRANSITION),
        ..Take::default()
    };
    for unit in units {
        take.columns.push(Column {
            name: unit.to_string(),
            keys: Ok(keys_of(unit, cues)),
            ease: Ease::Smooth,
        });
    }
    take
}

/// Two keys for each cue: one that holds the old strength until the cue, and one at the new.
fn keys_of(unit: Unit, cues: &[Cue]) -> Vec<Key> {
    let mut keys = Vec::with_capacity(2 * cues.len());
    let mut strength = 0.0;
    for (index, cue) in cues.iter().enumerate() {
        keys.push(Key {
            time: cue.time,
            value: strength,
        });

        // A short cue still has to reach its shape, so its transition is shorter too.
        let mut arrival = cue.time + TRANSITION;
        if let Some(next) = cues.get(index + 1) {
            arrival = arrival.min(cue.time.midpoint(next.time));
        }
        strength = match cue.shape.iter().find(|part| part.unit == unit) {
            Some(part) => part.gain.into(),
            None => 0.0,
        };
        keys.push(Key {
            time: arrival,
            value: strength,
        });
    }
    keys
}
