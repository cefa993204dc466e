//! The columns of the LibreFace tracker: action units, the head's rotation and the gaze.

use crate::error::{Error, Result};
use crate::facs::Unit;
use crate::formats::take::sheet::{Mapping, Table};
use crate::model::Column;

/// `au_12_intensity` runs from 0 to 5, and `au_12` is the unit's presence, which is 0 or 1.
const FULL_INTENSITY: f64 = 5.0;

/// Positive yaw is to the right of the picture, and positive pitch is up. The angles are called
/// degrees, but shrink as the video widens, and the file does not give its width.
const HEAD: [Mapping; 3] = [
    ("yaw", "head_yaw", 1.0),
    ("pitch", "head_pitch", 1.0),
    ("roll", "head_roll", -1.0),
];

/// The gaze is relative to the camera, so the head's rotation is subtracted from it.
const GAZE: [Mapping; 4] = [
    ("gazeyaw", "gaze_yaw", 1.0),
    ("yaw", "gaze_yaw", -1.0),
    ("gazepitch", "gaze_pitch", 1.0),
    ("pitch", "gaze_pitch", -1.0),
];

pub fn is_the_source_of(table: &Table) -> bool {
    has_intensities(table) || table.has("auintensities")
}

pub fn add_columns(table: &mut Table) -> Result<()> {
    // LibreFace's result for a picture is a dictionary of dictionaries, which scripts save as it is.
    if !has_intensities(table) {
        let message =
            "this LibreFace table has all its action units in one column, `au_intensities`";
        let help = "give each its own column, such as `au_12_intensity`, as the latest \
                    `libreface.get_facial_attributes(FILE, output_save_path=\"take.csv\")` does";
        return Err(Error::new(message).help(help));
    }
    let mut highest_intensity: f64 = 0.0;
    for unit in Unit::all() {
        // A unit's presence is used only if the table does not have its intensity.
        let presence = table.find(&format!("au{}", unit.number()));
        if let Some(column) = intensity_column(table, unit) {
            let keys = table.keys(column, FULL_INTENSITY.recip())?;
            let values = keys.iter().map(|key| key.value * FULL_INTENSITY);
            highest_intensity = values.fold(highest_intensity, f64::max);
            table
                .take
                .columns
                .push(Column::new(unit.to_string(), Ok(keys)));
        } else if let Some(column) = presence {
            table.add_column(column, &unit.to_string(), 1.0);
        }
        if let Some(column) = presence {
            table.headings[column].is_used = true;
        }
    }
    if highest_intensity <= 1.0 {
        let warning = Error::new("no intensity in this LibreFace file is above 1 out of 5");
        let help = "if they were rescaled to run from 0 to 1, set `gain = 5` under [[track]]";
        table.take.warnings.push(warning.help(help));
    }

    table.add_mapped(&HEAD);
    if table.has("gazeyaw") {
        table.add_mapped(&GAZE);
    }
    // Every file has 1,434 columns of landmarks, and an emotion that only restates the units.
    for heading in &mut table.headings {
        heading.is_used |=
            heading.name.starts_with("lm_mp_") || heading.name == "facial_expression";
    }
    Ok(())
}

fn has_intensities(table: &Table) -> bool {
    Unit::all().any(|unit| intensity_column(table, unit).is_some())
}

fn intensity_column(table: &Table, unit: Unit) -> Option<usize> {
    table.find(&format!("au{}intensity", unit.number()))
}
