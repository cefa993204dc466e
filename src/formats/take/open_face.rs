//! The columns of OpenFace: action units, the head's rotation and the gaze.

use super::arkit_angles::DEGREES_PER_RADIAN;
use super::table::{Mapping, Table};
use crate::curve::Key;
use crate::error::{Error, Result};
use crate::facs::{Side, Unit};
use crate::model::Column;

const FULL_INTENSITY: f64 = 5.0;

/// OpenFace's axes are the camera's: right, down and away.
const HEAD: [Mapping; 3] = [
    Mapping::new("posery", "head_yaw", -DEGREES_PER_RADIAN),
    Mapping::new("poserx", "head_pitch", -DEGREES_PER_RADIAN),
    Mapping::new("poserz", "head_roll", -DEGREES_PER_RADIAN),
];

/// Gaze is measured against the camera, so the head's part of it is taken out.
const GAZE: [Mapping; 4] = [
    Mapping::new("gazeanglex", "gaze_yaw", DEGREES_PER_RADIAN),
    Mapping::new("posery", "gaze_yaw", DEGREES_PER_RADIAN),
    Mapping::new("gazeangley", "gaze_pitch", -DEGREES_PER_RADIAN),
    Mapping::new("poserx", "gaze_pitch", DEGREES_PER_RADIAN),
];

#[derive(Clone, Copy, PartialEq)]
enum Measure {
    /// `AU12_r`, from 0 to 5.
    Intensity,
    /// `AU12_c`, which is 0 or 1.
    Presence,
}

#[derive(Clone, Copy)]
struct UnitColumn {
    index: usize,
    unit: Unit,
    measure: Measure,
}

/// `AU12_R` could also be the right side of a unit, but then the table would have a left.
pub fn is_the_source_of(table: &Table) -> bool {
    let is_a_left_unit =
        |name: &str| matches!(Unit::from_channel_name(name), Some((_, Some(Side::Left))));
    let has_sides = table
        .headings
        .iter()
        .any(|heading| is_a_left_unit(&heading.name));
    !has_sides && !unit_columns(table).is_empty()
}

pub fn add_columns(table: &mut Table) -> Result<()> {
    add_units(table)?;
    table.add_mapped(&HEAD);
    if table.has("gazeanglex") {
        table.add_mapped(&GAZE);
    }
    Ok(())
}

fn unit_columns(table: &Table) -> Vec<UnitColumn> {
    let headings = table.headings.iter().enumerate();
    headings
        .filter_map(|(index, heading)| unit_column(index, &heading.name))
        .collect()
}

fn unit_column(index: usize, name: &str) -> Option<UnitColumn> {
    let (unit_name, suffix) = name.split_once(['_', ' '])?;
    let measure = match suffix {
        "r" | "R" => Measure::Intensity,
        "c" | "C" => Measure::Presence,
        _ => return None,
    };
    let (unit, _) = Unit::from_channel_name(unit_name)?;
    Some(UnitColumn {
        index,
        unit,
        measure,
    })
}

/// A unit's presence is used only if the table does not have its intensity.
fn add_units(table: &mut Table) -> Result<()> {
    let (intensities, presences): (Vec<UnitColumn>, Vec<UnitColumn>) = unit_columns(table)
        .into_iter()
        .partition(|column| column.measure == Measure::Intensity);
    for presence in presences {
        table.headings[presence.index].is_used = true;
        if !intensities
            .iter()
            .any(|intensity| intensity.unit == presence.unit)
        {
            table.add_column(presence.index, &presence.unit.to_string(), 1.0);
        }
    }

    let mut curves: Vec<Vec<Key>> = Vec::new();
    for intensity in &intensities {
        curves.push(table.keys(intensity.index, 1.0)?);
    }
    if curves.iter().flatten().any(|key| key.value > 1.0) {
        for key in curves.iter_mut().flatten() {
            key.value /= FULL_INTENSITY;
        }
    } else if !curves.is_empty() {
        table
            .take
            .warnings
            .push(unscaled_warning().in_file(&table.sheet.text.path));
    }
    for (intensity, keys) in intensities.iter().zip(curves) {
        table
            .take
            .columns
            .push(Column::new(intensity.unit.to_string(), Ok(keys)));
    }
    Ok(())
}

/// Some tools rescale OpenFace's output and keep its names.
fn unscaled_warning() -> Error {
    Error::new(
        "no intensity in this OpenFace file is above 1, so they are taken to run from 0 to 1",
    )
    .help("if they run to 5, set `gain = 0.2` under [[track]]")
}
