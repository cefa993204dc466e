//! Rhubarb Lip Sync's mouth shapes, as action units, so that any rig can speak them.

use indexmap::IndexSet;

use super::sheet::Sheet;
use crate::curve::{Ease, Key};
use crate::error::Result;
use crate::model::{Column, Take};

pub type MouthShape = &'static [(&'static str, f32)];

const SHAPES: [(&str, MouthShape); 9] = [
    ("A", &[("AU24", 0.6)]),                               // closed: P, B, M
    ("B", &[("AU25", 0.8), ("AU20", 0.2), ("AU26", 0.1)]), // teeth together
    ("C", &[("AU25", 0.7), ("AU26", 0.55)]),               // open
    ("D", &[("AU25", 0.7), ("AU27", 0.55)]),               // wide
    ("E", &[("AU22", 0.5), ("AU26", 0.35)]),               // rounded
    ("F", &[("AU18", 0.8), ("AU26", 0.15)]),               // puckered
    ("G", &[("AU28", 0.35), ("AU10", 0.35)]),              // F, V
    ("H", &[("AU25", 0.6), ("AU26", 0.7), ("AU19", 0.1)]), // L
    ("X", &[]),                                            // at rest
];

/// Seconds that the mouth takes to reach a shape, from its cue.
const TRAVEL: f64 = 0.05;

pub fn mouth_shape(letter: &str) -> Option<MouthShape> {
    SHAPES
        .iter()
        .find(|(own, _)| own.eq_ignore_ascii_case(letter.trim()))
        .map(|(_, shape)| *shape)
}

/// `seconds shape` on each row. `None` for any other table.
pub fn from_sheet(sheet: &Sheet<'_>) -> Option<Result<Take>> {
    let first = sheet
        .rows
        .iter()
        .position(|row| matches!(sheet.number(row, 0), Ok(Some(_))))?;
    let rows = &sheet.rows[first..];
    mouth_shape(rows[0].cell(1)).filter(|_| rows[0].width() == 2)?;
    let mut latest = f64::MIN;
    let cues = rows.iter().map(
        |row| match (sheet.number(row, 0)?, mouth_shape(row.cell(1))) {
            (Some(time), Some(shape))
                if crate::limits::is_usable(time)
                    && time >= std::mem::replace(&mut latest, time) =>
            {
                Ok((time, shape))
            }
            _ => Err(sheet.error(
                row,
                "a cue is a time, later than the last, and a shape from A to H or X",
            )),
        },
    );
    Some(cues.collect::<Result<Vec<_>>>().map(|cues| take(&cues)))
}

/// `cues` are in order of time, and each holds until the next.
pub fn take(cues: &[(f64, MouthShape)]) -> Take {
    let units: IndexSet<&str> = cues
        .iter()
        .flat_map(|(_, shape)| *shape)
        .map(|(unit, _)| *unit)
        .chain(["AU26"])
        .collect();
    let column = |unit: &str| {
        let mut keys: Vec<Key> = Vec::new();
        for (index, &(time, shape)) in cues.iter().enumerate() {
            let value = shape
                .iter()
                .find(|(own, _)| *own == unit)
                .map_or(0.0, |(_, amount)| (*amount).into());
            let arrival = cues.get(index + 1).map_or(time + TRAVEL, |(next, _)| {
                (time + TRAVEL).min(time.midpoint(*next))
            });
            keys.extend([
                Key {
                    time,
                    value: keys.last().map_or(0.0, |key| key.value),
                },
                Key {
                    time: arrival,
                    value,
                },
            ]);
        }
        Column {
            ease: Ease::Smooth,
            ..Column::new(unit, Ok(keys))
        }
    };
    Take {
        columns: units.into_iter().map(column).collect(),
        has_header: true,
        duration: cues.last().map_or(0.0, |(time, _)| time + TRAVEL),
        ..Take::default()
    }
}
