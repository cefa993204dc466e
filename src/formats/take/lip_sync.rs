//! Turns a series of mouth shapes into curves, both of visemes and of action units, so that any
//! rig can speak it.

use indexmap::IndexSet;

use crate::curve::{Ease, Key};
use crate::facs::{Unit, Viseme, au};
use crate::model::{Column, Take};

/// Seconds from a cue until the mouth has reached its shape.
const TRANSITION: f64 = 0.05;

/// From this time until the next cue, the mouth has this shape.
pub struct Cue {
    pub time: f64,
    pub viseme: Viseme,
}

/// `cues` are in order of time.
pub fn take(cues: &[Cue]) -> Take {
    let mut visemes: IndexSet<Viseme> = cues.iter().map(|cue| cue.viseme).collect();
    visemes.shift_remove(&Viseme::Silence);
    let mut units: IndexSet<Unit> = visemes
        .iter()
        .flat_map(|viseme| viseme.units())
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
        take.columns.push(column(unit.to_string(), cues, |viseme| {
            strength_of(unit, viseme)
        }));
    }
    for own in visemes {
        take.visemes.push(column(own.shape_name(), cues, |viseme| {
            f32::from(viseme == own)
        }));
    }
    take
}

fn strength_of(unit: Unit, viseme: Viseme) -> f32 {
    let part = viseme.units().into_iter().find(|part| part.unit == unit);
    part.map_or(0.0, |part| part.gain)
}

/// Two keys for each cue: one that holds the old strength until the cue, and one at the new.
fn column(name: String, cues: &[Cue], strength_in: impl Fn(Viseme) -> f32) -> Column {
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
        strength = strength_in(cue.viseme).into();
        keys.push(Key {
            time: arrival,
            value: strength,
        });
    }
    Column {
        name,
        keys: Ok(keys),
        ease: Ease::Smooth,
    }
}
