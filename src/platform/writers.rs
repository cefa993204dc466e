//! Tells whether another program is still writing one of a scene's files.
//!
//! Linux sends an event for each write and close. On Windows, opening a file without write sharing
//! fails while it has a writer. macOS has neither, so there a file is only given time to settle.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use notify::Event;
use notify::event::{AccessKind, AccessMode, CreateKind, EventKind, ModifyKind};

use super::disk::Disk;
use crate::files::{Files, Sources};

/// A program that has written nothing for this long has finished, and merely keeps its file open.
const MAX_PAUSE: Duration = Duration::from_secs(10);

#[derive(Default)]
pub struct Writers {
    /// On Linux, the time of the last write to each file that has not been closed since.
    unclosed: HashMap<PathBuf, Instant>,
}

impl Writers {
    pub const CAN_TELL: bool = cfg!(any(target_os = "linux", windows));
    /// How often to ask again, since Windows has no event for a close.
    pub const RECHECK: Duration = Duration::from_millis(30);

    pub fn note(&mut self, event: &Event) {
        if !cfg!(target_os = "linux") {
            return;
        }
        self.unclosed
            .retain(|_, last_write| last_write.elapsed() < MAX_PAUSE);
        for path in &event.paths {
            if is_a_write(event.kind, path) {
                self.unclosed.insert(path.clone(), Instant::now());
            } else if ends_a_write(event.kind) {
                self.unclosed.remove(path);
            }
        }
    }

    /// A file among `sources` that is open for writing.
    pub fn find(&self, sources: &Sources, last_good: &Sources) -> Option<PathBuf> {
        let is_open = |file: &&PathBuf| self.is_being_written(file, last_good);
        sources.files.keys().find(is_open).cloned()
    }

    fn is_being_written(&self, file: &Path, last_good: &Sources) -> bool {
        if !cfg!(windows) {
            return self.is_unclosed(file);
        }
        // The test locks writers out for an instant, so it is run only on files that have changed.
        let has_changed = last_good.files.get(file) != Some(&Disk.stamp(file));
        has_changed && is_held_by_a_writer(file)
    }

    fn is_unclosed(&self, file: &Path) -> bool {
        self.unclosed.iter().any(|(path, last_write)| {
            last_write.elapsed() < MAX_PAUSE
                && path.file_name() == file.file_name()
                && Disk.same(path, file)
        })
    }
}

fn is_a_write(kind: EventKind, path: &Path) -> bool {
    match kind {
        EventKind::Modify(ModifyKind::Data(_)) => true,
        // Creating a link sends this event too, with no close after it. Only a new file is empty.
        EventKind::Create(CreateKind::File) => path
            .symlink_metadata()
            .is_ok_and(|metadata| metadata.len() == 0),
        _ => false,
    }
}

fn ends_a_write(kind: EventKind) -> bool {
    matches!(
        kind,
        EventKind::Access(AccessKind::Close(AccessMode::Write))
            | EventKind::Modify(ModifyKind::Name(_))
            | EventKind::Remove(_)
    )
}

#[cfg(windows)]
fn is_held_by_a_writer(file: &Path) -> bool {
    use std::os::windows::fs::OpenOptionsExt;
    const SHARE_READING_AND_DELETING: u32 = 0x1 | 0x4;
    const SHARING_VIOLATION: i32 = 32;
    let opened = std::fs::File::options()
        .read(true)
        .share_mode(SHARE_READING_AND_DELETING)
        .open(file);
    if !opened.is_err_and(|cause| cause.raw_os_error() == Some(SHARING_VIOLATION)) {
        return false;
    }
    let Ok(last_write) = file.metadata().and_then(|metadata| metadata.modified()) else {
        return false;
    };
    // The clock of a file server can be ahead of this one.
    let pause = last_write
        .elapsed()
        .unwrap_or_else(|ahead| ahead.duration());
    pause < MAX_PAUSE
}

#[cfg(not(windows))]
fn is_held_by_a_writer(_: &Path) -> bool {
    false
}
