//! Writes files so that each appears whole or not at all.
//!
//! The content goes into a hidden draft beside the destination, which is renamed at the end. So a
//! failure leaves the old file as it was, and a watcher never sees half of the new one.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::disk::Disk;
use super::drafts::Draft;
use crate::error::{Error, Result};
use crate::files::{Files, Sources, Text, extension, folder};
use crate::limits;

/// Writes a whole file, and makes its folder if need be.
pub fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    draft(path, fill)?.place()
}

/// As [`write`], but leaves the file hidden. Files that belong together are all drafted before any
/// is placed, so that a full disk replaces none of them.
pub fn draft(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Written> {
    let output = Output::create(path)?;
    let mut writer = output.writer();
    let outcome = fill(&mut writer).and_then(|()| writer.flush());
    drop(writer);
    outcome.map_err(|cause| output.failed(cause))?;
    output.close()
}

/// As [`write`], but fails if there is a file of that name already.
pub fn write_new(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    draft(path, fill)?.place_without_replacing()
}

/// Writes files into `folder`. Writes none if any is there already, or cannot be written.
pub fn write_all_new(folder: &Path, files: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    let mut paths = files.iter().map(|(name, _)| folder.join(name));
    if let Some(path) = paths.find(|path| path.exists()) {
        let error = Error::new(format!("`{}` is there already", path.display()));
        return Err(error.help("choose an empty folder"));
    }
    let mut drafts = Vec::new();
    for (name, bytes) in files {
        drafts.push(draft(&folder.join(name), |out| out.write_all(bytes))?);
    }
    drafts
        .into_iter()
        .try_for_each(Written::place_without_replacing)
}

/// Replaces a text file's content with what `edit` makes of it, in the file's own encoding.
/// If another program saves the file meanwhile, the edit starts again from what that saved.
pub fn edit_text(path: &Path, mut edit: impl FnMut(&Text) -> Result<String>) -> Result<()> {
    const ATTEMPTS: usize = 5;
    // Renaming a draft over the file would get round its permissions.
    if path
        .metadata()
        .is_ok_and(|file| file.permissions().readonly())
    {
        return Err(Error::new("this file is read-only")
            .in_file(path)
            .help("make it writable, or work on a copy"));
    }
    for _ in 0..ATTEMPTS {
        let old_bytes = Disk.read(path, limits::CONFIG_BYTES)?;
        let text = Text::decode(path, old_bytes.clone())?;
        let new_bytes = text.encode(&edit(&text)?);
        let written = draft(path, |out| out.write_all(&new_bytes))?;
        if Disk.read(path, limits::CONFIG_BYTES)? == old_bytes {
            return written.place();
        }
    }
    Err(Error::new("another program keeps changing this file, so nothing was saved").in_file(path))
}

/// Refuses to let a command write over a file that the scene reads.
pub fn check_are_no_sources(outputs: &[impl AsRef<Path>], sources: &Sources) -> Result<()> {
    let real_paths = sources.files.keys().filter_map(|file| Disk.real_path(file));
    let read: HashSet<PathBuf> = real_paths.collect();
    for output in outputs.iter().map(AsRef::as_ref) {
        if Disk
            .real_path(output)
            .is_some_and(|real| read.contains(&real))
        {
            let name = output.display();
            let error = Error::new(format!("`{name}` is one of the files that the scene reads"));
            return Err(error.help("choose another name for the output"));
        }
    }
    Ok(())
}

pub fn cannot_write(path: &Path, cause: io::Error) -> Error {
    Error::new(format!("cannot write `{}`: {cause}", path.display()))
}

/// A file that is being written. Unless it is closed and placed, nothing is left of it.
pub struct Output {
    file: File,
    written: Written,
}

/// A file that is whole, but is still a hidden draft.
pub struct Written {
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
        let (file, draft) = Draft::create(folder(&destination), &format!(".{}", extension(path)))?;
        if let Some(old_file) = old_file {
            file.set_permissions(old_file.permissions())?;
        }
        let written = Written { draft, destination };
        Ok(Self { file, written })
    }

    /// A writer for content that comes piece by piece. The caller has to flush it.
    pub fn writer(&self) -> BufWriter<&File> {
        BufWriter::new(&self.file)
    }

    /// The draft's path, for another program to write to.
    pub fn draft_path(&self) -> &Path {
        &self.written.draft.path
    }

    /// A failure to write, as an error that names the destination.
    pub fn failed(&self, cause: io::Error) -> Error {
        cannot_write(&self.written.destination, cause)
    }

    /// Fails if the file system has accepted the content, but then cannot store it.
    pub fn close(self) -> Result<Written> {
        let Self { file, written } = self;
        let failed = |cause| cannot_write(&written.destination, cause);
        // Syncing is slow, so it is done only if an older file is at stake. Not every file system
        // can do it.
        if written.destination.exists()
            && let Err(cause) = file.sync_data()
            && !matches!(
                cause.kind(),
                io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput
            )
        {
            return Err(failed(cause));
        }
        #[cfg(unix)]
        super::unix::close(file).map_err(failed)?;
        Ok(written)
    }
}

impl Written {
    /// Gives the draft the destination's name.
    pub fn place(self) -> Result<()> {
        let Err(failure) = self.draft.path.persist(&self.destination) else {
            return Ok(());
        };
        // Windows does not replace a file that another program has open, even only to read it.
        if cfg!(windows) && failure.error.kind() == io::ErrorKind::PermissionDenied {
            return copy_over(failure.path, &self.destination);
        }
        Err(cannot_write(&self.destination, failure.error))
    }

    fn place_without_replacing(self) -> Result<()> {
        match self.draft.path.persist_noclobber(&self.destination) {
            Ok(()) => Ok(()),
            Err(failure) => Err(cannot_write(&self.destination, failure.error)),
        }
    }
}

/// Copies a finished draft into the destination's own file.
/// If that stops half-way, the draft is kept.
fn copy_over(mut draft: TempPath, destination: &Path) -> Result<()> {
    let mut source = File::open(&draft).map_err(|cause| cannot_write(destination, cause))?;
    let mut file = File::create(destination).map_err(|cause| {
        cannot_write(destination, cause).help("if another program has it open, close it there")
    })?;
    if let Err(cause) = io::copy(&mut source, &mut file) {
        draft.disable_cleanup(true);
        let help = format!("its new content is in `{}`", draft.display());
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
        let file = tempfile::NamedTempFile::new().unwrap();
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
