//! Writes live capture to a CSV row by row, so the file is a valid take whenever the program ends.
//!
//! Values are recorded by the sender's own names, before routing, so the take plays on any rig.

use std::fmt::Write as _;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use indexmap::IndexSet;

use crate::error::{Error, Result};
use crate::formats::csv_cells::as_text;
use crate::formats::live::MAX_LIVE_NAMES;
use crate::limits;
use crate::motion::NamedValues;
use crate::platform;

pub struct Recording {
    path: PathBuf,
    /// The file, open for appending. It is `None` only while the file is being replaced.
    file: Option<File>,
    start: Instant,
    /// The columns after `time`.
    names: IndexSet<String>,
    rows: usize,
}

impl Recording {
    /// Creates the file at once, so that an unwritable folder is found before the performance.
    pub fn start(path: PathBuf) -> Result<Self> {
        platform::write_new(&path, |out| writeln!(out, "time"))?;
        let file = Some(open_to_append(&path)?);
        Ok(Self {
            path,
            file,
            start: Instant::now(),
            names: IndexSet::new(),
            rows: 0,
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Adds a row, with 0 in any column that `values` lacks. An error leaves earlier rows valid.
    pub fn add(&mut self, time: Instant, values: &NamedValues) -> Result<()> {
        let Some(seconds) = time.checked_duration_since(self.start) else {
            return Ok(());
        };
        limits::FRAMES.check(self.rows + 1)?;
        let is_new = |name: &&String| !self.names.contains(*name);
        // A script can unset names and set others without end.
        let room = MAX_LIVE_NAMES - self.names.len();
        let new_names: Vec<&String> = values.keys().filter(is_new).take(room).collect();
        if !new_names.is_empty() {
            self.add_columns(&new_names)?;
        }
        let mut row = format!("{:.4}", seconds.as_secs_f64());
        for name in &self.names {
            // Writing to a string cannot fail.
            let _ = write!(row, ",{}", values.get(name).unwrap_or(&0.0));
        }
        row.push('\n');
        self.append(&row)?;
        self.rows += 1;
        Ok(())
    }

    /// Returns a message with the take's path. An empty take is deleted, and is an error.
    pub fn finish(mut self) -> Result<String> {
        let file = self.file.take();
        if self.names.is_empty() {
            drop(file);
            // If this fails, an empty table is left.
            let _ = std::fs::remove_file(&self.path);
            return Err(Error::new("nothing came in, so nothing was saved"));
        }
        if let Some(file) = file {
            file.sync_data()
                .map_err(|cause| platform::cannot_write(&self.path, cause))?;
        }
        Ok(format!("saved {}", self.path.display()))
    }

    /// Writes the whole row in one unbuffered call, so that killing the process leaves no half row.
    fn append(&mut self, row: &str) -> Result<()> {
        let failed = |cause| platform::cannot_write(&self.path, cause);
        let Some(file) = &mut self.file else {
            return Err(failed(io::ErrorKind::NotFound.into()));
        };
        let length = file.metadata().map_err(failed)?.len();
        if let Err(cause) = file.write_all(row.as_bytes()) {
            // A full disk may have taken half of the row, so try to cut that off.
            let _ = truncate(&self.path, length);
            return Err(failed(cause));
        }
        Ok(())
    }

    /// Atomically replaces the file with one that has the new columns, set to 0 in earlier rows.
    fn add_columns(&mut self, new_names: &[&String]) -> Result<()> {
        self.file = None;
        platform::write(&self.path, |out| {
            copy_with_columns(&self.path, out, new_names)
        })?;
        self.names
            .extend(new_names.iter().map(|&name| name.clone()));
        self.file = Some(open_to_append(&self.path)?);
        Ok(())
    }
}

/// Windows does not let a file that is open for appending be shortened, so it is opened again.
fn truncate(path: &Path, length: u64) -> io::Result<()> {
    File::options().write(true).open(path)?.set_len(length)
}

fn open_to_append(path: &Path) -> Result<File> {
    File::options()
        .read(true)
        .append(true)
        .open(path)
        .map_err(|cause| platform::cannot_write(path, cause))
}

fn copy_with_columns(path: &Path, out: &mut dyn Write, new_names: &[&String]) -> io::Result<()> {
    let mut old = csv::Reader::from_path(path)?;
    let mut new = csv::Writer::from_writer(out);
    let mut header = old.headers()?.clone();
    header.extend(new_names.iter().map(|name| as_text(name)));
    new.write_record(&header)?;
    for row in old.records() {
        let mut row = row?;
        row.extend(new_names.iter().map(|_| "0"));
        new.write_record(&row)?;
    }
    new.flush()
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn the_file_is_whole_after_every_row_and_gains_columns() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("take.csv");
        let mut recording = Recording::start(path.clone()).unwrap();
        let start = recording.start;
        let mut file_after = |seconds: u64, name: &str, value: f32| {
            let time = start + Duration::from_secs(seconds);
            let values = NamedValues::from([(name.to_owned(), value)]);
            recording.add(time, &values).unwrap();
            std::fs::read_to_string(&path).unwrap()
        };
        assert_eq!(file_after(0, "jawOpen", 0.5), "time,jawOpen\n0.0000,0.5\n");
        assert_eq!(
            file_after(1, "a,b", 1.0),
            "time,jawOpen,\"a,b\"\n0.0000,0.5,0\n1.0000,0,1\n"
        );
        assert!(file_after(2, "jawOpen", 0.25).ends_with("\n1.0000,0,1\n2.0000,0.25,0\n"));
    }

    #[test]
    fn a_recording_of_nothing_leaves_no_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("take.csv");
        let mut recording = Recording::start(path.clone()).unwrap();
        recording.add(Instant::now(), &NamedValues::new()).unwrap();
        assert!(recording.finish().is_err());
        assert!(!path.exists());
    }
}
