//! Tells from a table's columns which program wrote it, and turns them into a take's.

use super::arkit_angles::AngleColumn;
use super::open_face;
use super::sheet::Sheet;
use super::table::{Mapping, Table};
use crate::error::Result;
use crate::facs::Unit;
use crate::model::{Column, Take};

/// py-feat's angles are in degrees.
const PY_FEAT_HEAD: [Mapping; 3] = [
    Mapping::new("yaw", "head_yaw", -1.0),
    Mapping::new("pitch", "head_pitch", 1.0),
    Mapping::new("roll", "head_roll", -1.0),
];

/// `fps` is the user's.
pub fn read_table(sheet: Sheet, fps: Option<f64>) -> Result<Take> {
    let mut table = Table::new(sheet, fps)?;
    if open_face::is_the_source_of(&table) {
        open_face::add_columns(&mut table)?;
    } else if is_from_py_feat(&table) {
        add_py_feat_columns(&mut table);
    } else {
        add_all_columns(&mut table);
    }
    Ok(table.into_take())
}

fn is_from_py_feat(table: &Table) -> bool {
    table.has("facescore") || (table.has("au01") && (table.has("happiness") || table.has("yaw")))
}

/// Its columns of emotions only restate its action units, and are left out.
fn add_py_feat_columns(table: &mut Table) {
    for column in 0..table.headings.len() {
        if let Some((unit, None)) = Unit::from_channel_name(&table.headings[column].name) {
            table.add_column(column, &unit.to_string(), 1.0);
        }
    }
    table.add_mapped(&PY_FEAT_HEAD);
}

/// For a plain table, or one from Live Link Face: each column keeps its name, except the angles.
fn add_all_columns(table: &mut Table) {
    for column in 0..table.headings.len() {
        if table.headings[column].is_used {
            continue;
        }
        let name = table.headings[column].name.clone();
        let Some(angle) = AngleColumn::of_arkit(&name) else {
            table.add_column(column, &name, 1.0);
            continue;
        };
        // Tools that have no angles write zeros, which must not silence the `eyeLook*` shapes.
        let keys = table.keys(column, angle.factor);
        let is_all_zero = keys
            .as_ref()
            .is_ok_and(|keys| keys.iter().all(|key| key.value == 0.0));
        if !is_all_zero {
            table.take.columns.push(Column::new(angle.channel, keys));
        }
    }
}
