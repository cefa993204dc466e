//! The arguments of `player batch`, and its two outputs: a folder of pictures, or one sheet.

use std::path::PathBuf;

use super::factors::FactorArgs;
use super::stimuli::StimulusSet;
use super::{manifest, sheet};
use crate::cli::args::{LoadedScene, SceneArgs, ShareArgs, StyleArgs, parse_number};
use crate::cli::exit::bad_usage;
use crate::cli::frame_writer::FrameWriter;
use crate::cli::gpu;
use crate::error::{Error, Result};
use crate::formats::media::picture::Still;
use crate::load::Loader;
use crate::scene::Scene;
use crate::{files, motion};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// A folder for the pictures and their manifest.csv, or a picture's name for one labelled sheet
    #[arg(short, long, value_name = "DIR|SHEET")]
    output: PathBuf,
    #[command(flatten)]
    factors: FactorArgs,
    /// The format of the pictures in a folder
    #[arg(long, value_name = "png|ppm|jpg", default_value = "png")]
    #[arg(value_parser = ["png", "ppm", "jpg"], hide_possible_values = true)]
    format: String,
    /// The moment of the scene, in seconds
    #[arg(long, value_name = "T", default_value = "0")]
    #[arg(value_parser = parse_number, allow_negative_numbers = true)]
    time: f64,
    #[command(flatten)]
    style: StyleArgs,
    /// Leave the background clear (PNG)
    #[arg(long)]
    transparent: bool,
    #[command(flatten)]
    share: ShareArgs,
}

pub fn run(args: Args) -> Result<()> {
    args.check_usage();
    let LoadedScene {
        mut scene,
        mut overrides,
        mut warnings,
    } = gpu::while_driver_loads(|| args.scene.load(&mut Loader::default()))?;
    for file in &args.factors.poses {
        scene.provenance.sources.add(file);
    }
    overrides.rest |= args.factors.has_poses();
    let set = StimulusSet::new(&scene, args.factors.factors(&scene)?, &overrides, args.time)?;
    for stimulus in &set.stimuli {
        warnings.show(&motion::missing_target_warnings(
            &scene,
            &stimulus.overrides,
        ));
    }

    let mut style = args.style.flags().style(&scene);
    style.transparent = args.transparent;
    if args.is_a_sheet() {
        style.view.size = args.style.size.unwrap_or(sheet::DEFAULT_PICTURE_SIZE);
    }
    gpu::with_renderer(move |renderer| {
        let mut writer = FrameWriter::new(renderer, &scene, &style);
        if !args.is_a_sheet() {
            return write_folder(&args, &mut writer, &scene, &set);
        }
        scene.provenance.sources.check_output(&args.output)?;
        let sheet = sheet::draw(&mut writer, &set, style.view.size)?;
        files::write(&args.output, |out| {
            args.picture_format().encode(out, &sheet)
        })
    })
}

impl Args {
    fn is_a_sheet(&self) -> bool {
        Still::of(&self.output).is_some()
    }

    /// A sheet's is given by its name.
    fn picture_format(&self) -> Still {
        Still::of(&self.output)
            .or(Still::of_extension(&self.format))
            .unwrap_or(Still::Png)
    }

    fn check_usage(&self) {
        if self.is_a_sheet() && self.share.is_used() {
            bad_usage(Error::new(
                "--shard and --skip-existing need a folder, not a sheet",
            ));
        }
        if self.transparent && self.picture_format() != Still::Png {
            bad_usage(Error::new("--transparent needs PNG"));
        }
    }
}

fn write_folder(
    args: &Args,
    writer: &mut FrameWriter,
    scene: &Scene,
    set: &StimulusSet,
) -> Result<()> {
    let format = args.picture_format();
    let manifest_path = args.output.join(manifest::FILE_NAME);
    scene.provenance.sources.check_output(&manifest_path)?;
    let manifest = manifest::encode(writer, scene, set, format).map_err(Error::new)?;
    if args.share.skip_existing {
        manifest::check_agrees_with_earlier(&manifest_path, &manifest)?;
    }

    let paths: Vec<PathBuf> = set
        .stimuli
        .iter()
        .map(|stimulus| args.output.join(stimulus.file_name(format)))
        .collect();
    writer.write_stills(&set.moments(), &paths, format, args.share)?;
    // Every shard writes the same whole manifest.
    files::write(&manifest_path, |out| out.write_all(&manifest))
}
