//! Writes files so that each appears whole or not at all.
//!
//! The content goes into a hidden draft beside the destination, which is renamed at the end. So a
//! failure leaves the old file as it was, and a watcher never sees half of the new one.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::disk::Disk;
use super::drafts::Draft;
use crate::error::{Error, Result};
use crate::files::{Files, Sources, Text, extension, folder};
use crate::limits;

/// Writes a whole file, and makes its folder if need be.
pub fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    Output::create(path)?.fill(fill)?.finish()
}

/// As [`write`], but fails if there is a file of that name already.
pub fn write_new(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    Output::create(path)?.fill(fill)?.finish_without_replacing()
}

/// Writes files into `folder`. Writes nothing if any of them is there already.
pub fn write_all_new(folder: &Path, files: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    let mut paths = files.iter().map(|(name, _)| folder.join(name));
    if let Some(path) = paths.find(|path| path.exists()) {
        let error = Error::new(format!("`{}` is there already", path.display()));
        return Err(error.help("choose an empty folder"));
    }
    for (name, bytes) in files {
        write_new(&folder.join(name), |out| out.write_all(bytes))?;
    }
    Ok(())
}

/// Replaces a text file's content with what `edit` makes of it, in the file's own encoding.
/// If another program saves the file meanwhile, the edit starts again from what that saved.
pub fn edit_text(path: &Path, mut edit: impl FnMut(&Text) -> Result<String>) -> Result<()> {
    const ATTEMPTS: usize = 5;
    for _ in 0..ATTEMPTS {
        let old_bytes = Disk.read(path, limits::CONFIG_BYTES)?;
        let text = Text::decode(path, old_bytes.clone())?;
        let new_bytes = text.encode(&edit(&text)?);
        let output = Output::create(path)?.fill(|out| out.write_all(&new_bytes))?;
        if Disk.read(path, limits::CONFIG_BYTES)? == old_bytes {
            return output.finish();
        }
    }
    Err(Error::new("another program keeps changing this file, so nothing was saved").in_file(path))
}

/// Refuses to let a command write over a file that the scene reads.
pub fn check_is_no_source(output: &Path, sources: &Sources) -> Result<()> {
    if sources.includes(&Disk, output) {
        let message = format!(
            "`{}` is one of the files that the scene reads",
            output.display()
        );
        return Err(Error::new(message).help("choose another name for the output"));
    }
    Ok(())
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
            let file = draft.file.as_file();
            file.set_permissions(old_file.permissions())?;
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

    #[test]
    fn an_edit_made_during_the_save_is_kept() {
        let file = NamedTempFile::new().unwrap();
        std::fs::write(&file, "happy = 1\n").unwrap();
        let mut other_save = Some("sad = 1\n");
        let add_a_line = |text: &Text| {
            if let Some(content) = other_save.take() {
                std::fs::write(&file, content).unwrap();
            }
            Ok(format!("{}AU1 = 1\n", text.content))
        };
        edit_text(file.path(), add_a_line).unwrap();
        assert_eq!(std::fs::read(&file).unwrap(), b"sad = 1\nAU1 = 1\n");
    }
}
