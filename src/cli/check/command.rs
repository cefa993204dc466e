//! The arguments of `player check`, and its choice of output.

use super::report::Report;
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
    let scene = args.scene.load(&mut Loader::default())?.scene;
    let report = Report::new(&scene);
    if args.json {
        console::print(serde_json::to_string_pretty(&report).map_err(Error::new)?)
    } else {
        console::print(report)
    }
}
