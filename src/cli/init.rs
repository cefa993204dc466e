//! `player init`

use std::path::PathBuf;

use crate::config::FILE_NAME;
use crate::console::{self, Warnings};
use crate::error::{Error, Result};
use crate::files;
use crate::load::{Loader, demo};
use crate::scene::{Origin, Request, Subject};

#[derive(clap::Args)]
pub struct Args {
    /// The folder, which is made if need be
    #[arg(default_value = ".")]
    dir: PathBuf,
}

pub fn run(args: &Args) -> Result<()> {
    let file = args.dir.join(FILE_NAME);
    if files::find(&args.dir, FILE_NAME).is_ok() {
        return Err(Error::new(format!("`{}` is there already", file.display()))
            .help("move it away to have a new one written"));
    }
    if files::list(&args.dir).is_empty() {
        demo::write(&args.dir)?;
    } else {
        // Loading it proves that what is written will play.
        let scene = Loader::default().load(&Request::of(Subject::Folder(args.dir.clone())))?;
        if let Origin::File(own) = &scene.provenance.origin {
            return Err(Error::new(format!(
                "`{}` is there already, and has this folder as its root",
                own.display()
            )));
        }
        Warnings::default().show(&scene.warnings);
        files::write_new(&file, |out| {
            out.write_all(scene.provenance.text.content.as_bytes())
        })?;
    }
    console::print(file.display())
}
