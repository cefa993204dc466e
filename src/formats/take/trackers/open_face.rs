//! The columns of the OpenFace tracker: action units, the head's rotation and the gaze.

use crate::error::{Error, Result};
use crate::facs::{Side, Unit};
use crate::formats::take::sheet::{DEGREES_PER_RADIAN, Mapping, Table};
use crate::model::Column;

/// `AU12_r` is a unit's intensity, from 0 to 5.
const INTENSITY: &str = "r";
const FULL_INTENSITY: f64 = 5.0;
/// `AU12_c` is a unit's presence, which is 0 or 1.
const PRESENCE: &str = "c";

/// OpenFace's axes are the camera's: right, down and away.
const HEAD: [Mapping; 3] = [
    ("posery", "head_yaw", -DEGREES_PER_RADIAN),
    ("poserx", "head_pitch", -DEGREES_PER_RADIAN),
    ("poserz", "head_roll", -DEGREES_PER_RADIAN),
];

/// OpenFace's gaze is relative to the camera, so the head's rotation is subtracted from it.
const GAZE: [Mapping; 4] = [
    ("gazeanglex", "gaze_yaw", DEGREES_PER_RADIAN),
    ("posery", "gaze_yaw", DEGREES_PER_RADIAN),
    ("gazeangley", "gaze_pitch", -DEGREES_PER_RADIAN),
    ("poserx", "gaze_pitch", DEGREES_PER_RADIAN),
];

/// `AU12_r` could also be a unit's right side, but such a table would have left sides too.
pub fn is_the_source_of(table: &Table) -> bool {
    let is_left = |name: &str| matches!(Unit::from_channel_name(name), Some((_, Some(Side::Left))));
    let has_sides = table.headings.iter().any(|heading| is_left(&heading.name));
    let has_units = |suffix: &str| !unit_columns(table, suffix).is_empty();
    !has_sides && (has_units(INTENSITY) || has_units(PRESENCE))
}

pub fn add_columns(table: &mut Table) -> Result<()> {
    let intensities = unit_columns(table, INTENSITY);
    // A unit's presence is used only if the table does not have its intensity.
    for (column, unit) in unit_columns(table, PRESENCE) {
        table.headings[column].is_used = true;
        if intensities.iter().all(|&(_, other)| other != unit) {
            table.add_column(column, &unit.to_string(), 1.0);
        }
    }
    add_intensities(table, &intensities)?;
    table.add_mapped(&HEAD);
    if table.has("gazeanglex") {
        table.add_mapped(&GAZE);
    }
    Ok(())
}

/// The index and the unit of each column that is named for an action unit, with this suffix.
fn unit_columns(table: &Table, suffix: &str) -> Vec<(usize, Unit)> {
    let mut columns = Vec::new();
    for (column, heading) in table.headings.iter().enumerate() {
        if let Some((unit_name, ending)) = heading.name.split_once(['_', ' '])
            && ending.eq_ignore_ascii_case(suffix)
            && let Some((unit, _)) = Unit::from_channel_name(unit_name)
        {
            columns.push((column, unit));
        }
    }
    columns
}

fn add_intensities(table: &mut Table, columns: &[(usize, Unit)]) -> Result<()> {
    let curves = columns.iter().map(|&(column, _)| table.keys(column, 1.0));
    let mut curves = curves.collect::<Result<Vec<_>>>()?;
    if curves.iter().flatten().any(|key| key.value > 1.0) {
        for key in curves.iter_mut().flatten() {
            key.value /= FULL_INTENSITY;
        }
    } else if !curves.is_empty() {
        // Some tools rescale OpenFace's output and keep its names.
        let warning = Error::new(
            "no intensity in this OpenFace file is above 1, so they are taken to run from 0 to 1",
        );
        let help = "if they run to 5, set `gain = 0.2` under [[track]]";
        table.take.warnings.push(warning.help(help));
    }
    for ((_, unit), keys) in columns.iter().zip(curves) {
        let column = Column::new(unit.to_string(), Ok(keys));
        table.take.columns.push(column);
    }
    Ok(())
}
