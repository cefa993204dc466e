//! Tells from a table's columns which program wrote it, and turns them into a take's.

use super::arkit_angles::AngleColumn;
use super::sheet::Sheet;
use super::table::Table;
use super::{open_face, py_feat};
use crate::error::Result;
use crate::model::{Column, Take};

/// Live Link Face's header has each of these pairs the wrong way round: the first column of a pair
/// moves with the left of the face.
const SWAPPED_PAIRS: [[&str; 2]; 2] = [["jawright", "jawleft"], ["mouthright", "mouthleft"]];

/// `fps` is the user's.
pub fn read_table(sheet: Sheet, fps: Option<f64>) -> Result<Take> {
    let mut table = Table::new(sheet, fps)?;
    if open_face::is_the_source_of(&table) {
        open_face::add_columns(&mut table)?;
    } else if py_feat::is_the_source_of(&table) {
        py_feat::add_columns(&mut table);
    } else {
        mend_live_link_header(&mut table);
        add_all_columns(&mut table);
    }
    Ok(table.into_take())
}

fn mend_live_link_header(table: &mut Table) {
    if !table.has("blendshapecount") {
        return;
    }
    for [right, left] in SWAPPED_PAIRS {
        if let Some(first) = table.find(right)
            && table.find(left) == Some(first + 1)
        {
            table.headings.swap(first, first + 1);
        }
    }
}

/// Each column keeps its name, except Live Link Face's angles.
fn add_all_columns(table: &mut Table) {
    let mut eye_differences = Vec::new();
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
        if keys
            .as_ref()
            .is_ok_and(|keys| keys.iter().all(|key| key.value == 0.0))
        {
            continue;
        }
        table.take.columns.push(Column::new(angle.channel, keys));
        if let Some(difference) = AngleColumn::difference_of_eyes(&name) {
            eye_differences.push(Column::new(
                difference.channel,
                table.keys(column, difference.factor),
            ));
        }
    }
    table.take.implied_columns = eye_differences;
}
