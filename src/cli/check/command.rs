//! The arguments of `player check`, and its choice of output.

use super::report::Report;
use super::text::as_text;
use crate::cli::args::SceneArgs;
use crate::console;
use crate::error::{Error, Result};
use crate::faults::{self, ShapeSet};
use crate::load::Loader;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    /// Exit with status 1 if the rig has a fault
    #[arg(long)]
    strict: bool,
    /// A set of shapes that the rig must have; can repeat
    #[arg(long, value_name = "SET", value_delimiter = ',')]
    expect: Vec<ShapeSet>,
}

pub fn run(args: &Args) -> Result<()> {
    let loaded = args.scene.load(&mut Loader::default())?.loaded;
    let report = Report::new(&loaded, faults::find(&loaded.scene, &args.expect)?);
    if args.json {
        console::print(serde_json::to_string_pretty(&report).map_err(Error::new)?)?;
    } else {
        console::print(as_text(&report))?;
    }
    match report.faults.len() {
        1 if args.strict => Err(Error::new("this rig has a fault")),
        count @ 2.. if args.strict => Err(Error::new(format!("this rig has {count} faults"))),
        _ => Ok(()),
    }
}
