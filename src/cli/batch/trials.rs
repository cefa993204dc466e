//! The list of trials that a batch draws. Each trial is a file in a folder, or a cell of a sheet.

use std::collections::HashSet;

use crate::cli::frame_writer::Moment;
use crate::motion::NamedValues;

pub struct TrialList {
    /// The headings of the manifest's columns that describe the trials.
    pub columns: Vec<String>,
    pub trials: Vec<Trial>,
    /// How many consecutive trials form a group. A sheet tries to give each group a row.
    pub group_size: usize,
}

pub struct Trial {
    /// The name that the trial's file is given, once it has been made safe and unique.
    pub name: String,
    /// The caption on a sheet.
    pub label: String,
    /// The trial's text in each of the list's columns.
    pub cells: Vec<String>,
    /// What its picture shows, or its clip at full strength.
    pub moment: Moment,
    /// The values among the moment's overrides that a clip fades in and out.
    pub expression: NamedValues,
}

impl TrialList {
    /// Adds a column in which every trial has the same text.
    pub fn add_column(&mut self, heading: &str, cell: &str) {
        self.columns.push(heading.to_owned());
        for trial in &mut self.trials {
            trial.cells.push(cell.to_owned());
        }
    }

    /// A different file name for each trial, even on a file system that ignores letter case.
    pub fn file_names(&self, extension: &str) -> Vec<String> {
        let mut names = Vec::new();
        let mut used_stems = HashSet::new();
        for (index, trial) in self.trials.iter().enumerate() {
            let mut stem = safe_file_stem(&trial.name);
            while !used_stems.insert(stem.to_lowercase()) {
                stem += &format!("_{index}");
            }
            names.push(format!("{stem}.{extension}"));
        }
        names
    }
}

/// A name that cannot leave its folder, hide its file, be taken for an option or a device, or be
/// too long for a file system.
fn safe_file_stem(name: &str) -> String {
    /// A name has at most 255 bytes. The rest are for the extension, and a number to make it unique.
    const MAX_BYTES: usize = 240;
    let is_unsafe = |letter: char| !letter.is_alphanumeric() && !"_-.=+".contains(letter);
    let mut stem = name.replace(is_unsafe, "_");
    if !stem.starts_with(char::is_alphanumeric) || is_a_windows_device(&stem) {
        stem.insert(0, '_');
    }
    stem.truncate(stem.floor_char_boundary(MAX_BYTES));
    stem
}

/// A set is often made on one system and shown on another, so these are avoided on all.
fn is_a_windows_device(stem: &str) -> bool {
    let first_part = stem.split('.').next().unwrap_or(stem).to_lowercase();
    matches!(
        first_part.as_bytes(),
        b"con"
            | b"prn"
            | b"aux"
            | b"nul"
            | [b'c', b'o', b'm', b'0'..=b'9']
            | [b'l', b'p', b't', b'0'..=b'9']
    )
}
