//! Keeps relative paths meaning what they meant when they were typed.
//!
//! A process stays in its folder when that is moved away. If another folder then takes the old
//! name, as when a project is swapped with `mv` or a link is pointed elsewhere, the new one is what
//! the user is editing.

use std::env;
use std::path::{Path, PathBuf};

use crate::files::Files;
use crate::platform::Disk;

pub struct WorkingFolder {
    /// The absolute path that the working folder had at the start.
    path: Option<PathBuf>,
}

impl WorkingFolder {
    pub fn remember() -> Self {
        // Unlike `current_dir`, `PWD` keeps the symlinks that the user came through.
        let from_shell = env::var_os("PWD").map(PathBuf::from);
        let path = from_shell
            .filter(|path| path.is_absolute() && Disk.same(path, Path::new(".")))
            .or_else(|| env::current_dir().ok());
        Self { path }
    }

    /// Moves the process into whichever folder has that path now.
    pub fn follow(&self) {
        if let Some(path) = &self.path
            && !Disk.same(path, Path::new("."))
        {
            // This fails while nothing has the old name, and the process then stays where it is.
            let _ = env::set_current_dir(path);
        }
    }
}
