//! `player init`: writes an input.toml for the models in a folder, or the demo into an empty one.

use std::path::{Path, PathBuf};

use crate::config::FILE_NAME;
use crate::console::{self, Warnings};
use crate::error::{Error, Result};
use crate::files::Files;
use crate::limits;
use crate::load::{Loader, Origin, Request, Subject, demo};
use crate::platform::{self, Disk};

#[derive(clap::Args)]
pub struct Args {
    /// The folder to write in, which is created if it is missing
    #[arg(default_value = ".")]
    dir: PathBuf,
}

pub fn run(args: &Args) -> Result<()> {
    let file = args.dir.join(FILE_NAME);
    if Disk.find(&args.dir, FILE_NAME).is_ok() {
        let error = Error::new(format!("`{}` is there already", file.display()));
        return Err(error.help("move it away to have a new one written"));
    }
    match missing_demo_files(&args.dir) {
        Some(missing) => platform::write_all_new(&args.dir, &missing)?,
        None => write_guessed_scene(&args.dir, &file)?,
    }
    console::print(file.display())
}

/// The demo's files that the folder lacks, or `None` if it holds anything else. A run that was
/// killed or that filled the disk may have left some of them, or only their folders.
fn missing_demo_files(folder: &Path) -> Option<Vec<(PathBuf, Vec<u8>)>> {
    let mut unvisited = Disk.list(folder);
    if !unvisited.iter().all(|entry| Disk.is_folder(entry)) {
        return None;
    }
    let mut missing = demo::unpack();
    let demo_paths = Vec::from_iter(missing.iter().map(|(name, _)| folder.join(name)));
    while let Some(entry) = unvisited.pop() {
        if !demo_paths.iter().any(|path| path.starts_with(&entry)) {
            return None;
        }
        if Disk.is_folder(&entry) {
            unvisited.extend(Disk.list(&entry));
            continue;
        }
        let index = missing
            .iter()
            .position(|(name, _)| folder.join(name) == entry)?;
        let (_, bytes) = missing.remove(index);
        if Disk.read(&entry, limits::FILE_BYTES).ok()? != bytes {
            return None;
        }
    }
    Some(missing)
}

/// Loading the folder works its scene out, and also proves that what is written will play.
fn write_guessed_scene(folder: &Path, file: &Path) -> Result<()> {
    let loaded = Loader::default().load(&Request::of(Subject::Folder(folder.to_owned())))?;
    if let Origin::File(existing) = &loaded.provenance.origin {
        let name = existing.display();
        let message = format!("`{name}` is there already, and has this folder as its root");
        return Err(Error::new(message));
    }
    Warnings::default().show(&loaded.warnings);
    let text = &loaded.provenance.text.content;
    platform::write_new(file, |out| out.write_all(text.as_bytes()))?;
    if let Subject::File(converted) = &loaded.provenance.request.subject {
        let (new, old) = (file.display(), converted.display());
        console::note(format!(
            "note: the folder now plays `{new}`, so edit that; edits to `{old}` no longer count"
        ));
    }
    Ok(())
}
