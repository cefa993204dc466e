//! `player init`

use std::path::PathBuf;

use crate::config::FILE_NAME;
use crate::console;
use crate::error::Result;
use crate::scene::demo;

#[derive(clap::Args)]
pub struct Args {
    /// The folder, which is made if need be
    #[arg(default_value = ".")]
    dir: PathBuf,
}

pub fn run(args: &Args) -> Result<()> {
    demo::write(&args.dir)?;
    console::print(args.dir.join(FILE_NAME).display())
}
