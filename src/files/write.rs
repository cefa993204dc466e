//! Writing files so that each appears whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

use super::{extension, folder};
use crate::error::{Error, Result};

/// A hidden file beside its destination, which takes the destination's name when finished and vanishes otherwise.
pub struct Output {
    draft: NamedTempFile,
    destination: PathBuf,
    _listed: Listed,
}

/// The drafts that exist now, for removal on Ctrl-C.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Listed(PathBuf);

impl Drop for Listed {
    fn drop(&mut self) {
        drafts().retain(|draft| *draft != self.0);
    }
}

/// Deletes every unfinished file. No other can be begun while the result is held.
pub fn abandon_drafts() -> impl Drop {
    let drafts = drafts();
    drafts
        .iter()
        .for_each(|draft| drop(std::fs::remove_file(draft)));
    drafts
}

/// Writes a whole file, making its folder if need be.
pub fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    Output::create(path)?.fill(fill)?.finish()
}

/// Writes a whole file only where there is none of that name.
pub fn write_new(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    Output::create(path)?.fill(fill)?.finish_new()
}

impl Output {
    pub fn create(path: &Path) -> Result<Self> {
        let failed = |cause| cannot_write(path, cause);
        // Through a link, to keep the link.
        let destination = if path.is_symlink() {
            path.canonicalize().map_err(failed)?
        } else {
            path.to_owned()
        };
        let existing = destination.metadata().ok();
        if existing
            .as_ref()
            .is_some_and(|existing| !existing.is_file())
        {
            return Err(failed(io::Error::other("it is not an ordinary file")));
        }
        std::fs::create_dir_all(folder(&destination)).map_err(failed)?;
        let suffix = format!(".{}", extension(path));
        let open = |path: &Path| File::create_new(path);
        let mut drafts = drafts();
        let draft = tempfile::Builder::new()
            .prefix(".player-")
            .suffix(&suffix)
            .make_in(folder(&destination), open);
        let draft = draft.map_err(failed)?;
        if let Some(existing) = existing {
            draft
                .as_file()
                .set_permissions(existing.permissions())
                .map_err(failed)?;
        }
        drafts.push(draft.path().to_owned());
        Ok(Self {
            _listed: Listed(draft.path().to_owned()),
            draft,
            destination,
        })
    }

    pub fn fill(self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Self> {
        let mut writer = self.writer();
        fill(&mut writer)
            .and_then(|()| writer.flush())
            .map_err(|cause| self.failed(cause))?;
        drop(writer);
        Ok(self)
    }

    /// It has to be flushed.
    pub fn writer(&self) -> BufWriter<&File> {
        BufWriter::new(self.draft.as_file())
    }

    /// For another program to write to.
    pub fn draft_path(&self) -> &Path {
        self.draft.path()
    }

    pub fn failed(&self, cause: io::Error) -> Error {
        cannot_write(&self.destination, cause)
    }

    pub fn finish(self) -> Result<()> {
        let Err(failure) = self.draft.persist(&self.destination) else {
            return Ok(());
        };
        // Windows does not replace a file that another program has open, even one that only reads it.
        if cfg!(windows) && failure.error.kind() == io::ErrorKind::PermissionDenied {
            return copy_over(failure.file, &self.destination);
        }
        Err(cannot_write(&self.destination, failure.error))
    }

    fn finish_new(self) -> Result<()> {
        let outcome = self.draft.persist_noclobber(&self.destination);
        outcome
            .map(drop)
            .map_err(|failure| cannot_write(&self.destination, failure.error))
    }
}

/// Writes a finished draft into the destination's own file. If that stops half-way, the draft is kept.
fn copy_over(mut draft: NamedTempFile, destination: &Path) -> Result<()> {
    let mut source = draft
        .reopen()
        .map_err(|cause| cannot_write(destination, cause))?;
    let mut file = File::create(destination).map_err(|cause| {
        cannot_write(destination, cause).help("if another program has it open, close it there")
    })?;
    if let Err(cause) = io::copy(&mut source, &mut file) {
        draft.disable_cleanup(true);
        let help = format!("its new content is in `{}`", draft.path().display());
        return Err(cannot_write(destination, cause).help(help));
    }
    Ok(())
}

pub fn cannot_write(path: &Path, cause: io::Error) -> Error {
    Error::new(format!("cannot write `{}`: {cause}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("take.csv");
        std::fs::write(&path, "old").unwrap();
        let full_disk = |out: &mut dyn Write| {
            out.write_all(b"half")
                .and(Err(io::ErrorKind::StorageFull.into()))
        };
        assert!(
            write(&path, full_disk)
                .unwrap_err()
                .message()
                .contains("take.csv")
        );
        assert!(Output::create(&path).unwrap().finish_new().is_err());
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
