//! The arguments of `player check`, and its choice of output.

use super::report::Report;
use super::text::as_text;
use crate::cli::args::SceneArgs;
use crate::console;
use crate::error::{Error, Result};
use crate::load::Loader;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let loaded = args.scene.load(&mut Loader::default())?.loaded;
    let report = Report::new(&loaded);
    if args.json {
        console::print(serde_json::to_string_pretty(&report).map_err(Error::new)?)
    } else {
        console::print(as_text(&report))
    }
}
