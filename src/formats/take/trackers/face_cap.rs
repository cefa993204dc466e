//! The text export of the Face Cap app. A `bs` row names ARKit's shapes. Each `k` row has the time
//! in milliseconds, the poses of the head and the eyes, and then the weights.

use itertools::chain;

use crate::error::{Error, Result};
use crate::formats::take::sheet::{Mapping, Row, Sheet, Table};
use crate::model::Column;

/// Names for the cells of a `k` row that come before its weights. The head's position has no
/// channel, so those three have no name, as the `k` itself has none.
#[rustfmt::skip]
const FIRST_HEADINGS: [&str; 12] = [
    "", "timestamp_ms", "", "", "", "head_x", "head_y", "head_z",
    "left_eye_x", "left_eye_y", "right_eye_x", "right_eye_y",
];

/// The angles are degrees about SceneKit's axes, in which y is up and the face looks along z.
const HEAD: [Mapping; 3] = [
    ("heady", "head_yaw", 1.0),
    ("headx", "head_pitch", -1.0),
    ("headz", "head_roll", 1.0),
];
/// Each eye gives half of the gaze.
const EYES: [Mapping; 4] = [
    ("lefteyey", "gaze_yaw", 0.5),
    ("righteyey", "gaze_yaw", 0.5),
    ("lefteyex", "gaze_pitch", -0.5),
    ("righteyex", "gaze_pitch", -0.5),
];

pub fn is_the_source_of(sheet: &Sheet) -> bool {
    let mut rows = sheet.rows.iter().skip_while(|row| row.cell(0) != "bs");
    rows.any(|row| row.cell(0) == "k")
}

/// Rewrites the sheet as a plain table under one header.
pub fn add_header(sheet: &mut Sheet) -> Result<()> {
    let names_at = sheet.rows.iter().position(|row| row.cell(0) == "bs");
    sheet.rows.drain(..names_at.unwrap_or(0));
    sheet.rows.retain(|row| row.cell(0) != "info");
    let names = &sheet.rows[0];
    let shapes = (1..names.width()).map(|column| names.cell(column));
    sheet.rows[0].cells = chain(FIRST_HEADINGS, shapes).collect();

    let width = sheet.rows[0].cells.len();
    let is_damaged = |row: &&Row| row.cell(0) != "k" || row.cells.len() < width;
    match sheet.rows[1..].iter().find(is_damaged) {
        Some(row) => Err(damaged_row_error(row, width)),
        None => Ok(()),
    }
}

fn damaged_row_error(row: &Row, width: usize) -> Error {
    row.error(format!(
        "expected `k`, a time, 10 numbers for the head and the eyes, and {} weights",
        width - FIRST_HEADINGS.len()
    ))
}

pub fn add_columns(table: &mut Table) {
    for column in FIRST_HEADINGS.len()..table.headings.len() {
        let name = table.headings[column].name.clone();
        table.add_column(column, &name, 1.0);
    }
    // The `eyeLook*` shapes repeat the eyes' angles, and are surely relative to the head.
    let is_a_look = |column: &&Column| column.name.starts_with("eyeLook");
    let has_looks = table.take.columns.iter().filter(is_a_look).any(is_ever_on);
    table.add_mapped(&HEAD);
    let eyes_at = table.take.columns.len();
    table.add_mapped(&EYES);
    if has_looks || !table.take.columns[eyes_at..].iter().any(is_ever_on) {
        table.take.columns.truncate(eyes_at);
    }
}

fn is_ever_on(column: &Column) -> bool {
    column.keys.iter().flatten().any(|key| key.value != 0.0)
}
