//! The py-feat tracker's columns: action units, the head's rotation and, from version 2, the gaze.

use crate::facs::Unit;
use crate::formats::take::sheet::{DEGREES_PER_RADIAN, Mapping, Table};

const HEAD_IN_DEGREES: [Mapping; 3] = [
    ("yaw", "head_yaw", -1.0),
    ("pitch", "head_pitch", 1.0),
    ("roll", "head_roll", -1.0),
];

/// Version 2 writes radians, and measures roll the other way.
const HEAD_AND_GAZE_IN_RADIANS: [Mapping; 5] = [
    ("yaw", "head_yaw", -DEGREES_PER_RADIAN),
    ("pitch", "head_pitch", DEGREES_PER_RADIAN),
    ("roll", "head_roll", DEGREES_PER_RADIAN),
    ("gazeyaw", "gaze_yaw", DEGREES_PER_RADIAN),
    ("gazepitch", "gaze_pitch", DEGREES_PER_RADIAN),
];

pub fn is_the_source_of(table: &Table) -> bool {
    table.has("facescore") || (table.has("au01") && (table.has("happiness") || table.has("yaw")))
}

/// py-feat's columns of emotions only restate its action units, and are left out.
pub fn add_columns(table: &mut Table) {
    for column in 0..table.headings.len() {
        if let Some((unit, None)) = Unit::from_channel_name(&table.headings[column].name) {
            table.add_column(column, &unit.to_string(), 1.0);
        }
    }
    let is_version_2 = ["x", "y", "z"].iter().all(|name| table.has(name));
    if is_version_2 {
        table.add_mapped(&HEAD_AND_GAZE_IN_RADIANS);
    } else {
        table.add_mapped(&HEAD_IN_DEGREES);
    }
}
