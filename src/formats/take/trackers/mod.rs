//! What the columns of each face tracker's table mean. To add a tracker, write a file like
//! `py_feat.rs`, and give it a branch in [`read_table`].

mod face_cap;
mod libre_face;
mod live_link;
mod open_face;
mod py_feat;

pub use live_link::angle_channels;

use super::sheet::{Sheet, Table};
use crate::error::Result;
use crate::model::Take;

/// Tells from the columns which program wrote a table. `fps` is the user's frame rate, if any.
pub fn read_table(mut sheet: Sheet, fps: Option<f64>) -> Result<Take> {
    let is_face_caps = face_cap::is_the_source_of(&sheet);
    if is_face_caps {
        face_cap::add_header(&mut sheet)?;
    }
    let mut table = Table::new(sheet, fps)?;
    if is_face_caps {
        face_cap::add_columns(&mut table);
    } else if libre_face::is_the_source_of(&table) {
        libre_face::add_columns(&mut table)?;
    } else if open_face::is_the_source_of(&table) {
        open_face::add_columns(&mut table)?;
    } else if py_feat::is_the_source_of(&table) {
        py_feat::add_columns(&mut table);
    } else {
        live_link::add_columns(&mut table);
    }
    Ok(table.into_take())
}
