//! `player init`: writes an input.toml for the models in a folder, or the demo into an empty one.

use std::path::{Path, PathBuf};

use crate::config::FILE_NAME;
use crate::console::{self, Warnings};
use crate::error::{Error, Result};
use crate::files::Files;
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
    if Disk.list(&args.dir).is_empty() {
        platform::write_all_new(&args.dir, &demo::unpack())?;
    } else {
        write_guessed_scene(&args.dir, &file)?;
    }
    console::print(file.display())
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
    platform::write_new(file, |out| out.write_all(text.as_bytes()))
}
