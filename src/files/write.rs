//! Writes files so that each appears whole or not at all.
//!
//! The content goes into a hidden draft beside the destination, which is renamed at the end. So a
//! failure leaves the old file as it was, and a watcher never sees half of the new one.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::drafts::Draft;
use super::paths::{extension, folder};
use crate::error::{Error, Result};

/// Writes a whole file, and makes its folder if need be.
pub fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    Output::create(path)?.fill(fill)?.finish()
}

/// As [`write`], but fails if there is a file of that name already.
pub fn write_new(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    Output::create(path)?.fill(fill)?.finish_without_replacing()
}

pub fn cannot_write(path: &Path, cause: io::Error) -> Error {
    Error::new(format!("cannot write `{}`: {cause}", path.display()))
}

/// A file that is being written. Unless it is finished, nothing is left of it.
pub struct Output {
    draft: Draft,
    destination: PathBuf,
}

impl Output {
    pub fn create(path: &Path) -> Result<Self> {
        Self::create_draft(path).map_err(|cause| cannot_write(path, cause))
    }

    fn create_draft(path: &Path) -> io::Result<Self> {
        // Renaming over a link would replace the link, and not the file that it leads to.
        let destination = if path.is_symlink() {
            path.canonicalize()?
        } else {
            path.to_owned()
        };
        let old_file = destination.metadata().ok();
        if old_file.as_ref().is_some_and(|old| !old.is_file()) {
            return Err(io::Error::other("it is not an ordinary file"));
        }
        std::fs::create_dir_all(folder(&destination))?;
        let draft = Draft::create(folder(&destination), &format!(".{}", extension(path)))?;
        if let Some(old_file) = old_file {
            draft
                .file
                .as_file()
                .set_permissions(old_file.permissions())?;
        }
        Ok(Self { draft, destination })
    }

    /// Writes all of the content.
    pub fn fill(self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Self> {
        let mut writer = self.writer();
        fill(&mut writer).map_err(|cause| self.failed(cause))?;
        writer.flush().map_err(|cause| self.failed(cause))?;
        drop(writer);
        Ok(self)
    }

    /// A writer for content that comes piece by piece. The caller has to flush it.
    pub fn writer(&self) -> BufWriter<&File> {
        BufWriter::new(self.draft.file.as_file())
    }

    /// The draft's path, for another program to write to.
    pub fn draft_path(&self) -> &Path {
        self.draft.file.path()
    }

    /// A failure to write, as an error that names the destination.
    pub fn failed(&self, cause: io::Error) -> Error {
        cannot_write(&self.destination, cause)
    }

    /// Gives the draft the destination's name.
    pub fn finish(self) -> Result<()> {
        let Err(failure) = self.draft.file.persist(&self.destination) else {
            return Ok(());
        };
        // Windows does not replace a file that another program has open, even only to read it.
        if cfg!(windows) && failure.error.kind() == io::ErrorKind::PermissionDenied {
            return copy_over(failure.file, &self.destination);
        }
        Err(cannot_write(&self.destination, failure.error))
    }

    fn finish_without_replacing(self) -> Result<()> {
        match self.draft.file.persist_noclobber(&self.destination) {
            Ok(_) => Ok(()),
            Err(failure) => Err(cannot_write(&self.destination, failure.error)),
        }
    }
}

/// Copies a finished draft into the destination's own file.
/// If that stops half-way, the draft is kept.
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

#[cfg(test)]
mod tests {
    use super::*;

    fn run_out_of_space(out: &mut dyn Write) -> io::Result<()> {
        out.write_all(b"half")?;
        Err(io::ErrorKind::StorageFull.into())
    }

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("take.csv");
        std::fs::write(&path, "old").unwrap();

        let error = write(&path, run_out_of_space).unwrap_err();
        assert!(error.message().contains("take.csv"));
        assert!(write_new(&path, |out| out.write_all(b"new")).is_err());
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
