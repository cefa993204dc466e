//! `player render`

use std::path::{Path, PathBuf};

use super::args::{SceneArgs, Staged, StyleArgs, TimeArgs};
use super::output::{ShareArgs, Studio};
use super::{bad_usage, gpu};
use crate::error::{Error, Result};
use crate::files;
use crate::formats::media::gif;
use crate::formats::media::picture::Still;
use crate::formats::media::video::{self, Container, Settings};
use crate::render::Style;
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
    /// Leave the background clear (PNG)
    #[arg(long)]
    transparent: bool,
    /// A sound track that starts at time 0 (MP4 and WebM)
    #[arg(long, value_name = "FILE")]
    audio: Option<PathBuf>,
    #[command(flatten)]
    share: ShareArgs,
}

enum Format {
    Stills(Still),
    Gif,
    Video(Container),
}

pub fn run(args: Args) -> Result<()> {
    let format = args.format().unwrap_or_else(|error| bad_usage(error));
    let Staged {
        mut scene,
        overrides,
        ..
    } = args.scene.load()?;
    if let Some(audio) = &args.audio {
        audio
            .metadata()
            .map_err(|cause| Error::new(format!("cannot read `{}`: {cause}", audio.display())))?;
        scene.provenance.sources.add(audio);
    }
    scene.provenance.sources.check_output(&args.output)?;
    let style = Style {
        transparent: args.transparent,
        ..args.style.style(&scene)
    };
    let numbered = Numbered::new(&args.output);
    let frames = if matches!((&format, &numbered), (Format::Stills(_), None)) {
        args.time.moment(&args.output)
    } else {
        args.time.frames(args.length(&scene)?)?
    };
    if matches!(format, Format::Gif) && frames.fps > gif::MOST_FPS {
        bad_usage(
            Error::new(format!(
                "a GIF plays at most {} frames a second",
                gif::MOST_FPS
            ))
            .help("lower --fps, or write an .mp4"),
        );
    }
    gpu::with_renderer(move |renderer| {
        let mut studio = Studio::new(renderer, &scene, &style);
        let moments: Vec<_> = frames.times().map(|time| (time, &overrides)).collect();
        match format {
            Format::Stills(still) => {
                let paths = (0..).map(|index| {
                    numbered
                        .as_ref()
                        .map_or_else(|| args.output.clone(), |pattern| pattern.path(index))
                });
                studio.write_stills(
                    args.share
                        .select(&scene, moments.into_iter().zip(paths).collect())?,
                    still,
                )
            }
            Format::Gif => studio.write_gif(&moments, frames.fps, &args.output),
            Format::Video(container) => {
                let audio = args.audio.as_deref().map(|file| (file, frames.from));
                let settings = Settings {
                    container,
                    size: style.view.size,
                    fps: frames.fps,
                    frames: frames.count,
                    audio,
                };
                studio.write_video(&moments, settings, &args.output)
            }
        }
    })
}

impl Args {
    /// The seconds that there are to play: until both the scene and any sound have ended.
    fn length(&self, scene: &Scene) -> Result<f64> {
        match &self.audio {
            Some(audio) if !self.time.has_an_end() => {
                Ok(scene.length().max(video::sound_length(audio)?))
            }
            _ => Ok(scene.length()),
        }
    }

    fn format(&self) -> Result<Format> {
        let format = match (
            Still::of(&self.output),
            files::extension(&self.output).as_str(),
        ) {
            (Some(still), _) => Format::Stills(still),
            (_, "gif") => Format::Gif,
            (_, "mp4") => Format::Video(Container::Mp4),
            (_, "webm") => Format::Video(Container::WebM),
            _ => {
                let error = Error::new(format!("cannot render to `{}`", self.output.display()));
                return Err(error.help("end the name in .png, .ppm, .jpg, .gif, .mp4 or .webm"));
            }
        };
        let misfits = [
            (
                self.transparent && !matches!(format, Format::Stills(Still::Png)),
                "--transparent needs a .png",
            ),
            (
                self.time.is_one_moment() && !matches!(format, Format::Stills(_)),
                "a video takes --from and --to, not --time",
            ),
            (
                self.audio.is_some() && !matches!(format, Format::Video(_)),
                "--audio needs an .mp4 or a .webm",
            ),
            (
                self.share.is_used() && !matches!(format, Format::Stills(_)),
                "--shard and --skip-existing need frames, such as frames/%04d.png",
            ),
        ];
        misfits
            .into_iter()
            .find(|(applies, _)| *applies)
            .map_or(Ok(format), |(_, message)| Err(Error::new(message)))
    }
}

/// A path with `%d` or `%04d` in it.
struct Numbered {
    before: String,
    digits: usize,
    after: String,
}

impl Numbered {
    fn new(path: &Path) -> Option<Self> {
        let (before, rest) = path.to_str()?.rsplit_once('%')?;
        let (digits, after) = rest.split_once('d')?;
        let digits = if digits.is_empty() {
            0
        } else {
            digits.parse::<u8>().ok()?.into()
        };
        Some(Self {
            before: before.to_owned(),
            digits,
            after: after.to_owned(),
        })
    }

    fn path(&self, index: usize) -> PathBuf {
        let Self {
            before,
            digits,
            after,
        } = self;
        format!("{before}{index:0digits$}{after}").into()
    }
}
