//! Keeps a list of the files that are still being written, so that Ctrl-C can delete them.
//! No destructor runs when a signal ends the program.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::{Arc, Mutex, MutexGuard, Weak};

use tempfile::{TempDir, TempPath};

use crate::shared::locked;

/// The start of every draft's name.
pub const PREFIX: &str = ".player-";

static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static WRITERS: Mutex<Vec<Weak<Mutex<Child>>>> = Mutex::new(Vec::new());

/// A hidden file, which is deleted when this is dropped or the program is interrupted.
pub struct Draft {
    pub path: TempPath,
    _entry: ListEntry,
}

/// Takes its path off the list when it is dropped.
struct ListEntry(PathBuf);

impl Draft {
    /// Also returns the open file. `suffix` ends the file's name.
    pub fn create(folder: &Path, suffix: &str) -> io::Result<(File, Self)> {
        // The lock comes first, so that the file never exists without being listed.
        let mut drafts = locked(&DRAFTS);
        // tempfile's own way of opening it would let only its owner read it.
        let (file, path) = tempfile::Builder::new()
            .prefix(PREFIX)
            .suffix(suffix)
            .make_in(folder, |path| File::create_new(path))?
            .into_parts();
        drafts.push(path.to_path_buf());
        let _entry = ListEntry(path.to_path_buf());
        Ok((file, Self { path, _entry }))
    }
}

/// A temporary folder, which is deleted as a draft is.
pub struct ScratchFolder {
    folder: TempDir,
    _entry: ListEntry,
}

impl ScratchFolder {
    pub fn create() -> io::Result<Self> {
        let mut drafts = locked(&DRAFTS);
        let folder = tempfile::tempdir()?;
        drafts.push(folder.path().to_owned());
        Ok(Self {
            _entry: ListEntry(folder.path().to_owned()),
            folder,
        })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

/// A child process that writes a draft. It is killed when this is dropped or the program is
/// interrupted, since it could otherwise recreate the deleted draft.
pub struct DraftWriter(Arc<Mutex<Child>>);

impl DraftWriter {
    pub fn start(command: &mut Command) -> io::Result<Self> {
        let _drafts = locked(&DRAFTS);
        let process = Arc::new(Mutex::new(command.spawn()?));
        let mut writers = locked(&WRITERS);
        writers.retain(|writer| writer.strong_count() > 0);
        writers.push(Arc::downgrade(&process));
        Ok(Self(process))
    }

    /// The clean-up after an interrupt blocks for as long as this guard is held.
    pub fn process(&self) -> MutexGuard<'_, Child> {
        locked(&self.0)
    }
}

impl Drop for DraftWriter {
    fn drop(&mut self) {
        stop(&mut self.process());
    }
}

/// Does nothing to a process that has ended.
fn stop(process: &mut Child) {
    // The program may be a script, whose own child does the writing.
    #[cfg(unix)]
    if matches!(process.try_wait(), Ok(None)) {
        super::unix::kill_group(process.id());
    }
    let _ = process.kill();
    let _ = process.wait();
}

impl Drop for ListEntry {
    fn drop(&mut self) {
        locked(&DRAFTS).retain(|draft| *draft != self.0);
    }
}

/// Deletes every unfinished file. No new one can be created while the returned guard is held.
pub fn abandon_drafts() -> impl Drop {
    let drafts = locked(&DRAFTS);
    for writer in locked(&WRITERS).iter().filter_map(Weak::upgrade) {
        stop(&mut locked(&writer));
    }
    for draft in drafts.iter() {
        // The program is ending, and can do nothing about a failure.
        let _ = std::fs::remove_file(draft).or_else(|_| std::fs::remove_dir_all(draft));
    }
    drafts
}
