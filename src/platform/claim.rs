//! Keeps two different jobs from writing into one folder at once.
//!
//! Each run keeps a hidden marker there, named for its job, and holds a lock on it. The system
//! frees the lock of a process that is killed, so an unlocked marker belongs to nobody. Some
//! cluster file systems have no locks, or none between machines. There, every run is let in.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;
use std::time::Duration;

use super::disk::Disk;
use super::drafts::{self, Draft};
use crate::files::Files;

const MARKER_EXTENSION: &str = ".running";

/// A run's claim on a folder, which ends when this is dropped.
pub struct Claim {
    _locked_file: File,
    _marker: Draft,
}

impl Claim {
    /// Returns `None` if a run of another job is at work in the folder. `job` goes into a file name.
    pub fn take(folder: &Path, job: &str) -> io::Result<Option<Self>> {
        fs::create_dir_all(folder)?;
        let _turn = Turn::wait(folder);
        let suffix = format!(".{job}{MARKER_EXTENSION}");
        let (file, marker) = Draft::create(folder, &suffix)?;
        let _ = file.try_lock();

        for name in Disk.entry_names(folder) {
            let text = name.to_string_lossy();
            let is_a_marker = text.starts_with(drafts::PREFIX) && text.ends_with(MARKER_EXTENSION);
            if !is_a_marker || marker.path.file_name() == Some(&name) {
                continue;
            }
            let path = folder.join(&name);
            if !is_locked(&path) {
                // Another run may have deleted it first.
                let _ = fs::remove_file(path);
            } else if !text.ends_with(&suffix) {
                return Ok(None);
            }
        }
        Ok(Some(Self {
            _locked_file: file,
            _marker: marker,
        }))
    }
}

fn is_locked(path: &Path) -> bool {
    let try_lock = |file: File| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock));
    File::open(path).is_ok_and(try_lock)
}

/// While this is held, other runs wait for their turn at the folder. That orders runs which start
/// together, but only where a folder can be locked, so nothing may rely on it.
pub struct Turn {
    _locked_folder: Option<File>,
}

impl Turn {
    pub fn wait(folder: &Path) -> Self {
        /// Another program, such as `flock`, may hold the lock for good.
        const MAX_TRIES: usize = 200;
        const PAUSE: Duration = Duration::from_millis(10);
        let folder = File::open(folder).ok();
        for _ in 0..MAX_TRIES {
            match folder.as_ref().map(File::try_lock) {
                Some(Err(TryLockError::WouldBlock)) => std::thread::sleep(PAUSE),
                _ => break,
            }
        }
        Self {
            _locked_folder: folder,
        }
    }
}
