//! The arguments of `player batch`, and its two outputs: a folder of pictures or clips, or one sheet.

use std::path::PathBuf;
use std::sync::Arc;

use super::clip::ClipArgs;
use super::factors::FactorArgs;
use super::finish::{Finish, FinishArgs};
use super::folder::FolderOutput;
use super::manifest::Columns;
use super::record::Record;
use super::sheet;
use super::stimuli::StimulusSet;
use crate::cli::args::{DeviceArgs, OpenedScene, SceneArgs, ShareArgs, StyleArgs, parse_number};
use crate::cli::exit::bad_usage;
use crate::cli::format::Format;
use crate::cli::frame_writer::FrameWriter;
use crate::cli::gpu;
use crate::error::{Error, Result};
use crate::formats::media::picture::Still;
use crate::load::{Loader, Request};
use crate::motion;
use crate::platform::ffmpeg::Container;
use crate::platform::{self, Disk};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// A folder for the pictures and their manifest.csv, or a picture's name for one labelled sheet
    #[arg(short, long, value_name = "DIR|SHEET")]
    output: PathBuf,
    #[command(flatten)]
    factors: FactorArgs,
    /// Limit --each to these emotions, action units or targets, in this order
    #[arg(long, value_name = "A,B", value_delimiter = ',', requires = "each")]
    only: Vec<String>,
    #[command(flatten)]
    clip: ClipArgs,
    /// The format of the files in a folder [default: png, or mp4 for clips]
    #[arg(long, value_name = "png|ppm|jpg|mp4|webm|gif")]
    #[arg(value_parser = ["png", "ppm", "jpg", "mp4", "webm", "gif"], hide_possible_values = true)]
    format: Option<String>,
    /// How the columns of manifest.csv are named
    #[arg(long, value_name = "STYLE", default_value = "python")]
    columns: Columns,
    #[command(flatten)]
    finish: FinishArgs,
    /// The moment of the scene, in seconds
    #[arg(long, value_name = "T", default_value = "0")]
    #[arg(value_parser = parse_number, allow_negative_numbers = true)]
    time: f64,
    #[command(flatten)]
    style: StyleArgs,
    #[command(flatten)]
    device: DeviceArgs,
    /// Leave the background clear (PNG)
    #[arg(long)]
    transparent: bool,
    #[command(flatten)]
    share: ShareArgs,
}

pub fn run(args: Args) -> Result<()> {
    let format = args.format().unwrap_or_else(|error| bad_usage(error));
    let OpenedScene {
        mut loaded,
        mut overrides,
        mut warnings,
    } = gpu::while_driver_loads(|| args.scene.load(&mut Loader::default()))?;
    let scene = loaded.scene.clone();
    for file in &args.factors.poses {
        loaded.provenance.sources.add_file(&Disk, file);
    }
    overrides.rest |= args.factors.has_poses();
    let factors = args.factors.factors(&scene, &args.only)?;
    let set = StimulusSet::new(&scene, factors, &overrides, args.time)?;
    for stimulus in &set.stimuli {
        warnings.show(&motion::missing_target_warnings(
            &scene,
            &stimulus.overrides,
        ));
    }
    let clip = args.clip.clip(&scene)?;
    if let Some(clip) = clip.as_ref().filter(|clip| !clip.is_exact) {
        let message = format!(
            "the parts of --clip are rounded to whole frames, {} in all",
            clip.frame_count
        );
        warnings.show([&Error::new(message)]);
    }

    let mut style = args.style.flags().style(&scene);
    // Finishing needs to tell the face from its background.
    style.transparent = args.transparent || args.finish.is_used();
    if args.is_a_sheet() {
        style.view.size = args.style.size.unwrap_or(sheet::DEFAULT_PICTURE_SIZE);
        if args.format.is_some() {
            warnings.show([&Error::new(
                "--format is not used, as a sheet's name gives its format",
            )]);
        }
    }
    gpu::with_renderer(args.device, move |renderer| {
        let driver = renderer.driver.description.clone();
        let mut writer = FrameWriter::new(renderer, &loaded, &style);
        writer.method_note.is_wanted |= args.style.verbose;
        writer.aligns_eyes = true;
        if args.finish.is_used() {
            let finish = Finish::new(args.finish, &scene, &writer.camera, args.transparent);
            writer.retouch = Arc::new(move |picture| finish.apply(picture));
        }
        if let Some(still) = Still::of(&args.output) {
            platform::check_is_no_source(&args.output, &loaded.provenance.sources)?;
            let sheet = sheet::draw(&mut writer, &set, style.view.size)?;
            return platform::write(&args.output, |out| still.encode(out, &sheet));
        }

        let Request { up, borrow, .. } = &loaded.provenance.request;
        let settings = format!(
            "{:?}",
            (
                &style,
                &clip,
                args.clip.fps,
                args.finish,
                args.transparent,
                up,
                borrow
            )
        );
        let output = FolderOutput {
            folder: &args.output,
            format,
            share: args.share,
            clip,
            fps: args.clip.fps,
            size: style.view.size,
            columns: args.columns,
            record: Record::new(&loaded.provenance.sources, &driver, &settings)?,
        };
        output.write(&mut writer, &scene, &set)
    })
}

impl Args {
    fn is_a_sheet(&self) -> bool {
        Still::of(&self.output).is_some()
    }

    /// A sheet's is given by its name. Fails if any flag does not go with it.
    fn format(&self) -> Result<Format> {
        let usual = if self.clip.is_used() {
            Format::Video(Container::Mp4)
        } else {
            Format::Stills(Still::Png)
        };
        let named = self.format.as_deref().and_then(Format::of_extension);
        let format = Still::of(&self.output)
            .map(Format::Stills)
            .or(named)
            .unwrap_or(usual);
        if self.is_a_sheet() && self.share.is_used() {
            return Err(Error::new(
                "--shard and --skip-existing need a folder, not a sheet",
            ));
        }
        if self.clip.is_used() == matches!(format, Format::Stills(_)) {
            return Err(Error::new(
                "--clip goes with a folder and --format mp4, webm or gif",
            ));
        }
        if self.clip.is_used() && !self.factors.has_poses() {
            return Err(Error::new(
                "--clip needs poses, from --each, --poses or --morph",
            ));
        }
        if self.transparent && format != Format::Stills(Still::Png) {
            return Err(Error::new("--transparent needs PNG"));
        }
        format.check_rate(self.clip.fps)?;
        Ok(format)
    }
}
