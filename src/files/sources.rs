//! The files and folders that a scene was made from, as they were when they were read.
//! Hot reload asks whether they have changed, and commands ask so as not to write over one.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::paths;
use super::stamp::{FolderStamp, Stamp};
use crate::error::{Error, Result};

/// What one load looked at, whether it succeeded or not.
/// Something that was looked for and not found is listed with no stamp.
#[derive(Debug, Clone, Default)]
pub struct Sources {
    pub files: BTreeMap<PathBuf, Option<Stamp>>,
    /// Where a new file could change the scene.
    pub folders: BTreeMap<PathBuf, Option<FolderStamp>>,
}

impl Sources {
    /// Call this before the file is read, so that a change during the reading shows as one.
    pub fn add(&mut self, file: &Path) {
        if self.files.contains_key(file) {
            return;
        }
        self.files.insert(file.to_owned(), Stamp::of(file));
        self.add_folder(paths::folder(file));
        if file.is_symlink()
            && let Ok(linked) = file.canonicalize()
        {
            self.add(&linked);
        }
    }

    pub fn add_folder(&mut self, folder: &Path) {
        if !self.folders.contains_key(folder) {
            self.folders
                .insert(folder.to_owned(), FolderStamp::of(folder));
        }
    }

    /// Whether any file or folder has changed since it was read.
    pub fn is_stale(&self) -> bool {
        for (file, stamp) in &self.files {
            if Stamp::of(file) != *stamp {
                return true;
            }
        }
        self.folders
            .iter()
            .any(|(folder, stamp)| FolderStamp::of(folder) != *stamp)
    }

    /// Whether `path` leads to one of the files, however it is spelled.
    pub fn includes(&self, path: &Path) -> bool {
        path.exists() && self.files.keys().any(|file| paths::same(file, path))
    }

    /// Refuses to let a command write over a file that the scene reads.
    pub fn check_output(&self, output: &Path) -> Result<()> {
        if self.includes(output) {
            let error = Error::new(format!(
                "`{}` is one of the files that the scene reads",
                output.display()
            ));
            return Err(error.help("choose another name for the output"));
        }
        Ok(())
    }
}
