//! Makes manifest.csv, which has a row for each file of a batch: its name, its trial's cells, and
//! the final value of every channel. PsychoPy reads it as a conditions file.

use std::collections::{HashMap, HashSet};
use std::io;
use std::path::Path;

use itertools::chain;

use super::trials::TrialList;
use crate::cli::frame_writer::FrameWriter;
use crate::error::{Error, Result};
use crate::formats::csv_cells::{as_number, as_text};
use crate::scene::Scene;

pub const FILE_NAME: &str = "manifest.csv";

/// How the columns are named.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Columns {
    /// As valid Python names, which PsychoPy needs: jawOpen_left
    Python,
    /// As the channels are spelt: jawOpen.left
    Original,
}

/// `file_names` has a name for each trial. `writer` poses the trials just as it will draw them.
pub fn encode(
    writer: &FrameWriter,
    scene: &Scene,
    list: &TrialList,
    file_names: &[String],
    columns: Columns,
) -> io::Result<Vec<u8>> {
    let mut table = csv::Writer::from_writer(Vec::new());
    let headings = chain!(["file".into()], list.columns.clone(), scene.channels.keys());
    let mut used_names = HashSet::new();
    table.write_record(headings.map(|heading: String| match columns {
        Columns::Python => variable_name(&heading, &mut used_names),
        Columns::Original => as_text(&heading),
    }))?;
    for (trial, file_name) in list.trials.iter().zip(file_names) {
        let values = writer.pose(&trial.moment).values.into_iter().map(as_number);
        table.write_record(chain!([as_text(file_name)], trial.cells.clone(), values))?;
    }
    table.into_inner().map_err(|cause| cause.into_error())
}

/// PsychoPy makes a Python variable of each column, and refuses a file if it cannot.
fn variable_name(heading: &str, used: &mut HashSet<String>) -> String {
    const KEYWORDS: &str = "False None True and as assert async await break class continue def del elif else \
        except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield";
    let mut name = heading.replace(|letter: char| !letter.is_alphanumeric(), "_");
    if !name.starts_with(char::is_alphabetic) || KEYWORDS.split(' ').any(|keyword| keyword == name)
    {
        name = format!("channel_{name}");
    }
    while !used.insert(name.clone()) {
        name.push('_');
    }
    name
}

/// Fails if an earlier run's manifest and this one give different values for the same file.
pub fn check_agrees(earlier_path: &Path, manifest: &[u8]) -> Result<()> {
    let earlier = std::fs::read_to_string(earlier_path).unwrap_or_default();
    let earlier_rows = earlier.lines().filter_map(|row| row.split_once(','));
    let earlier_values: HashMap<&str, &str> = earlier_rows.collect();
    for row in String::from_utf8_lossy(manifest).lines().skip(1) {
        if let Some((file, values)) = row.split_once(',')
            && earlier_values.get(file).is_some_and(|&old| old != values)
        {
            let message = format!("`{file}` was made with other settings");
            return Err(Error::new(message).in_file(earlier_path));
        }
    }
    Ok(())
}
