//! The machine's own file system, as [`Files`].

use std::ffi::OsString;
use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{SystemTime, UNIX_EPOCH};

use crate::files::{EntryKind, Files, Stamp, Stream, fingerprint};
use crate::load::Loader;

pub struct Disk;

impl Files for Disk {
    fn stamp(&self, path: &Path) -> Option<Stamp> {
        /// Only a file up to this size is hashed, which covers any scene that is edited by hand.
        const MAX_HASHED_BYTES: u64 = 1 << 16;
        let metadata = or_working_folder(path).metadata().ok()?;
        let kind = kind_of(&metadata);
        let changed = time_of_change(&metadata);
        // FAT and many network drives keep times in whole seconds. There, two quick saves that only
        // move a `#` differ in nothing but their content.
        let mut content = None;
        if kind == EntryKind::File
            && metadata.len() <= MAX_HASHED_BYTES
            && changed.is_none_or(is_a_whole_second)
        {
            content = fs::read(path).ok();
        }
        let modified = metadata.modified().ok();
        Some(Stamp {
            kind,
            bytes: metadata.len(),
            version: fingerprint((identity(&metadata), modified, changed, content)),
        })
    }

    fn kind(&self, path: &Path) -> Option<EntryKind> {
        Some(kind_of(&or_working_folder(path).metadata().ok()?))
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream>> {
        Ok(Box::new(File::open(path)?))
    }

    fn entry_names(&self, folder: &Path) -> Vec<OsString> {
        let Ok(entries) = fs::read_dir(or_working_folder(folder)) else {
            return Vec::new();
        };
        entries.flatten().map(|entry| entry.file_name()).collect()
    }

    fn real_path(&self, path: &Path) -> Option<PathBuf> {
        or_working_folder(path).canonicalize().ok()
    }

    fn is_link(&self, path: &Path) -> bool {
        path.is_symlink()
    }
}

/// A loader reads from the disk unless it is given other files.
impl Default for Loader {
    fn default() -> Self {
        Self::new(Arc::new(Disk))
    }
}

fn kind_of(metadata: &Metadata) -> EntryKind {
    if metadata.is_file() {
        EntryKind::File
    } else if metadata.is_dir() {
        EntryKind::Folder
    } else {
        EntryKind::Special
    }
}

fn or_working_folder(path: &Path) -> &Path {
    if path.as_os_str().is_empty() {
        Path::new(".")
    } else {
        path
    }
}

/// A number that tells a file or a folder from another that has taken its name.
pub fn identity(metadata: &Metadata) -> u64 {
    #[cfg(unix)]
    let inode = std::os::unix::fs::MetadataExt::ino(metadata);
    #[cfg(not(unix))]
    let inode = 0;
    fingerprint((inode, metadata.created().ok()))
}

fn is_a_whole_second(time: SystemTime) -> bool {
    time.duration_since(UNIX_EPOCH)
        .is_ok_and(|since| since.subsec_nanos() == 0)
}

/// The file's ctime. `cp -p` and `mv` preserve the modification time, but cannot preserve this.
#[cfg(unix)]
fn time_of_change(metadata: &Metadata) -> Option<SystemTime> {
    use std::os::unix::fs::MetadataExt;
    let seconds = metadata.ctime().try_into().ok()?;
    let nanoseconds = metadata.ctime_nsec().try_into().ok()?;
    UNIX_EPOCH.checked_add(std::time::Duration::new(seconds, nanoseconds))
}

#[cfg(not(unix))]
fn time_of_change(metadata: &Metadata) -> Option<SystemTime> {
    metadata.modified().ok()
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn an_edit_that_keeps_the_size_and_the_whole_second_changes_the_stamp() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("input.toml");
        let stamp_after_saving = |content: &str| {
            fs::write(&path, content).unwrap();
            let file = File::options().write(true).open(&path).unwrap();
            file.set_modified(UNIX_EPOCH + Duration::from_secs(1_700_000_000))
                .unwrap();
            drop(file);
            Disk.stamp(&path)
        };
        let first = stamp_after_saving("a = 1\n# b = 1\n");
        assert_eq!(first, Disk.stamp(&path));
        // Longer than a tick of the clock that Unix stamps changes with.
        std::thread::sleep(Duration::from_millis(20));
        assert_ne!(first, stamp_after_saving("# a = 1\nb = 1\n"));
    }
}
