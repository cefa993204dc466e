//! `player render`: draws a picture, numbered frames, a GIF or a video, with no display.

use std::path::{Path, PathBuf};

use super::args::{DeviceArgs, Frames, OpenedScene, SceneArgs, ShareArgs, StyleArgs, TimeArgs};
use super::exit::bad_usage;
use super::format::Format;
use super::frame_writer::{FrameWriter, Moment};
use super::gpu;
use crate::error::{Error, Result};
use crate::formats::media::picture::Still;
use crate::load::Loader;
use crate::platform::ffmpeg::{self, Sound, VideoSettings};
use crate::platform::{self, Disk};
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
    #[command(flatten)]
    style: StyleArgs,
    #[command(flatten)]
    device: DeviceArgs,
    /// Leave the background clear (PNG)
    #[arg(long)]
    transparent: bool,
    /// A sound track that starts at time 0, in place of the scene's own sounds (MP4 and WebM)
    #[arg(long, value_name = "FILE")]
    audio: Option<PathBuf>,
    #[command(flatten)]
    share: ShareArgs,
}

pub fn run(args: Args) -> Result<()> {
    let format = args.format().unwrap_or_else(|error| bad_usage(error));
    let OpenedScene {
        mut loaded,
        overrides,
        ..
    } = gpu::while_driver_loads(|| args.scene.load(&mut Loader::default()))?;
    let scene = loaded.scene.clone();
    if let Some(audio) = &args.audio {
        if let Err(cause) = audio.metadata() {
            return Err(Error::new(format!(
                "cannot read `{}`: {cause}",
                audio.display()
            )));
        }
        loaded.provenance.sources.add_file(&Disk, audio);
    }
    platform::check_is_no_source(&args.output, &loaded.provenance.sources)?;
    let frames = args.frames(format, &scene)?;
    let mut style = args.style.flags().style(&scene);
    style.transparent = args.transparent;

    gpu::with_renderer(args.device, move |renderer| {
        let mut writer = FrameWriter::new(renderer, &loaded, &style);
        writer.method_note.is_wanted |= args.style.verbose;
        let moments = Moment::series(frames, &overrides);
        match format {
            Format::Stills(still) => {
                writer.write_stills(&moments, &args.still_paths(frames.count), still, args.share)
            }
            Format::Gif => writer.write_gif(&moments, frames.fps, &args.output),
            Format::Video(container) => {
                let settings = VideoSettings {
                    container,
                    size: style.view.size,
                    fps: frames.fps,
                    frame_count: frames.count,
                    sound: args.audio.as_deref().map(|file| Sound::File {
                        file,
                        start: frames.from,
                    }),
                };
                writer.write_video(&moments, &settings, &args.output)
            }
        }
    })
}

impl Args {
    /// By the output's extension. Fails if any flag does not go with it.
    fn format(&self) -> Result<Format> {
        let format = Format::of(&self.output)?;
        let is_stills = matches!(format, Format::Stills(_));
        if self.transparent && format != Format::Stills(Still::Png) {
            return Err(Error::new("--transparent needs a .png"));
        }
        if self.time.is_one_moment() && !is_stills {
            return Err(Error::new("a video takes --from and --to, not --time"));
        }
        if self.audio.is_some() && !matches!(format, Format::Video(_)) {
            return Err(Error::new("--audio needs an .mp4 or a .webm"));
        }
        if self.share.is_used() && !is_stills {
            return Err(Error::new(
                "--shard and --skip-existing need frames, such as frames/%04d.png",
            ));
        }
        Ok(format)
    }

    fn frames(&self, format: Format, scene: &Scene) -> Result<Frames> {
        if matches!(format, Format::Stills(_)) && NumberedPath::new(&self.output).is_none() {
            return Ok(self.time.single_frame(&self.output));
        }
        let frames = self.time.frames(self.length(scene)?)?;
        format
            .check_rate(frames.fps)
            .unwrap_or_else(|error| bad_usage(error));
        Ok(frames)
    }

    /// The seconds that there are to play: until both the scene and any sound have ended.
    fn length(&self, scene: &Scene) -> Result<f64> {
        match &self.audio {
            Some(audio) if !self.time.has_an_end() => {
                Ok(scene.timeline.length().max(ffmpeg::sound_length(audio)?))
            }
            _ => Ok(scene.timeline.length()),
        }
    }

    fn still_paths(&self, frame_count: usize) -> Vec<PathBuf> {
        match NumberedPath::new(&self.output) {
            Some(pattern) => (0..frame_count)
                .map(|index| pattern.with_number(index))
                .collect(),
            None => vec![self.output.clone()],
        }
    }
}

/// A path with `%d` or `%04d` in it, split round that.
struct NumberedPath<'a> {
    before: &'a str,
    /// A shorter number is padded with zeros.
    digit_count: usize,
    after: &'a str,
}

impl<'a> NumberedPath<'a> {
    fn new(path: &'a Path) -> Option<Self> {
        let (before, after_percent) = path.to_str()?.rsplit_once('%')?;
        let (width, after) = after_percent.split_once('d')?;
        let digit_count: u8 = if width.is_empty() {
            0
        } else {
            width.parse().ok()?
        };
        Some(Self {
            before,
            digit_count: digit_count.into(),
            after,
        })
    }

    fn with_number(&self, number: usize) -> PathBuf {
        let Self {
            before,
            digit_count,
            after,
        } = self;
        format!("{before}{number:0digit_count$}{after}").into()
    }
}
