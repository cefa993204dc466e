//! `player render`: draws a picture, numbered frames, a GIF or a video, with no display.

use std::path::{Path, PathBuf};

use super::args::{DrawArgs, Frames, SceneArgs, TimeArgs};
use super::exit::bad_usage;
use super::format::Format;
use super::frame_writer::{FrameWriter, Moment, WriteOptions};
use super::gpu;
use crate::error::{Error, Result};
use crate::formats::media::picture::Still;
use crate::load::Loader;
use crate::platform::ffmpeg;
use crate::scene::Scene;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    /// A .png, .ppm or .jpg; numbered frames such as frames/%04d.png; or a .gif, .mp4 or .webm
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    time: TimeArgs,
    /// A sound file for an MP4 or a WebM, in place of the scene's own sounds; it starts at time 0
    #[arg(long, value_name = "FILE")]
    audio: Option<PathBuf>,
    #[command(flatten)]
    draw: DrawArgs,
}

pub fn run(args: Args) -> Result<()> {
    let format = args.format().unwrap_or_else(|error| bad_usage(error));
    let mut opened = gpu::while_driver_loads(|| args.scene.load(&mut Loader::default()))?;
    if let Some(audio) = &args.audio
        && let Err(cause) = audio.metadata()
    {
        let name = audio.display();
        return Err(Error::new(format!("cannot read `{name}`: {cause}")));
    }
    opened.add_sources(args.audio.as_slice());
    opened.check_outputs(&[&args.output])?;

    let scene = &opened.loaded.scene;
    let mut paths = vec![args.output.clone()];
    let frames = if !format.is_still() {
        args.frames(format, scene)?
    } else if let Some(numbered) = numbered_path(&args.output) {
        let frames = args.frames(format, scene)?;
        paths = (0..frames.count).map(numbered).collect();
        opened.check_outputs(&paths)?;
        frames
    } else {
        args.time.single_frame(&args.output)
    };
    let moments = Moment::series(frames, &opened.overrides);
    let mut style = args.draw.style.flags().style(scene);
    style.transparent = args.draw.transparent;

    gpu::with_renderer(args.draw.device, move |renderer| {
        let mut writer = FrameWriter::new(
            renderer,
            &opened.loaded.scene,
            &style,
            args.draw.style.verbose,
        );
        let options = WriteOptions {
            share: args.draw.share,
            format,
            fps: frames.fps,
            audio: args.audio.as_deref(),
        };
        writer.write(&paths, &options, |index| match format {
            Format::Still(_) => vec![moments[index].clone()],
            _ => moments.clone(),
        })
    })
}

impl Args {
    /// The format that the output's extension names. Fails if any flag does not go with it.
    fn format(&self) -> Result<Format> {
        let format = Format::of(&self.output)?;
        let mistake = if self.draw.transparent && format != Format::Still(Still::Png) {
            "--transparent needs a .png"
        } else if self.time.time.is_some() && !format.is_still() {
            "a video takes --from and --to, not --time"
        } else if self.audio.is_some() && !matches!(format, Format::Video(_)) {
            "--audio needs an .mp4 or a .webm"
        } else if self.draw.share.is_used() && !format.is_still() {
            "--shard and --skip-existing need frames, such as frames/%04d.png"
        } else {
            return Ok(format);
        };
        Err(Error::new(mistake))
    }

    /// Without `--to`, the frames go on until both the scene and `--audio` have ended.
    fn frames(&self, format: Format, scene: &Scene) -> Result<Frames> {
        let mut length = scene.timeline.length();
        if let (Some(audio), None) = (&self.audio, self.time.to) {
            length = length.max(ffmpeg::sound_length(audio)?);
        }
        let frames = self.time.frames(length)?;
        if let Err(error) = format.check_rate(frames.fps) {
            bad_usage(error);
        }
        Ok(frames)
    }
}

/// If the path has `%d` or a form such as `%04d`, returns a function that puts a number there.
fn numbered_path(pattern: &Path) -> Option<impl Fn(usize) -> PathBuf> {
    let (before, after_percent) = pattern.to_str()?.rsplit_once('%')?;
    let (width, after) = after_percent.split_once('d')?;
    let width = match width {
        "" => 0,
        _ => usize::from(width.parse::<u8>().ok()?),
    };
    Some(move |number| format!("{before}{number:0width$}{after}").into())
}
