//! A table as `player export` writes it: `time`, and then channels under their exact names.
//!
//! Such a table is no tracker's, so none of its names has a second meaning. A rig may well have a
//! target called `frame`, `success` or `AU12_r`.

use std::collections::HashMap;

use super::sheet::{Sheet, Table};
use crate::error::Result;
use crate::formats::csv_cells::as_text;
use crate::model::Take;

/// The channel of each column after the first. Returns `None` unless all are among `known_names`.
pub fn channel_names<'a>(sheet: &Sheet, known_names: &'a [String]) -> Option<Vec<&'a str>> {
    let header = &sheet.rows[0];
    if header.cell(0) != "time" || header.width() < 2 {
        return None;
    }
    // A cell comes back without the spaces and quotes round it.
    let as_read = |name: &str| as_text(name).trim().trim_matches('"').to_owned();
    let by_cell: HashMap<String, &str> = known_names
        .iter()
        .map(|name| (as_read(name), name.as_str()))
        .collect();
    let cells = (1..header.width()).map(|column| header.cell(column));
    cells.map(|cell| by_cell.get(cell).copied()).collect()
}

pub fn read(mut sheet: Sheet, names: Vec<&str>, fps: Option<f64>) -> Result<Take> {
    // The table is timed under a header whose other names mean nothing to it.
    let blanks = std::iter::repeat_n("channel", names.len());
    sheet.rows[0].cells = std::iter::once("time").chain(blanks).collect();
    let mut table = Table::new(sheet, fps)?;
    for (column, name) in (1..).zip(names) {
        table.add_column(column, name, 1.0);
    }
    Ok(table.into_take())
}
