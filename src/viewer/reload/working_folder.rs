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
    /// Absolute.
    path: Option<PathBuf>,
}

impl WorkingFolder {
    pub fn remember() -> Self {
        // The shell's own record keeps the links that the user came through.
        let from_shell = env::var_os("PWD").map(PathBuf::from);
        match from_shell {
            Some(path) if path.is_absolute() && Disk.same(&path, Path::new(".")) => {
                Self { path: Some(path) }
            }
            _ => Self {
                path: env::current_dir().ok(),
            },
        }
    }

    pub fn follow(&self) {
        if let Some(path) = &self.path
            && !Disk.same(path, Path::new("."))
        {
            // This fails while nothing has the old name, and the process rightly stays with the
            // folder that moved.
            let _ = env::set_current_dir(path);
        }
    }
}
