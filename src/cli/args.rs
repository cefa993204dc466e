//! The arguments that several commands share.

use std::path::{Path, PathBuf};

use glam::UVec2;

use super::bad_usage;
use crate::console::Warnings;
use crate::error::{Error, Result};
use crate::load::Loader;
use crate::motion::{self, Overrides};
use crate::render::{Framing, Style, StyleFlags};
use crate::scene::{Request, Scene, View, parse_pose};
use crate::{facs, limits};

#[derive(clap::Args, Clone, Default)]
pub struct SceneArgs {
    /// A .toml file, a folder or model files, then any tracks [default: ./input.toml, or else the built-in demo]
    #[arg(value_name = "SCENE")]
    paths: Vec<PathBuf>,
    /// Replace the curve of a channel, or of each unit of a FACS score, with a number or an intensity from A to E; can repeat
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, f32)>,
    /// Set every target from a file of weights, one for each in order
    #[arg(long, value_name = "FILE.weights")]
    pose: Option<PathBuf>,
    /// Ignore [play], the sequence, tracks and idle motion
    #[arg(long)]
    rest: bool,
    /// Play this animation of a glTF; can repeat
    #[arg(long, value_name = "NAME")]
    animation: Vec<String>,
}

/// A scene with the command line's overrides.
pub struct Staged {
    pub scene: Scene,
    pub overrides: Overrides,
    pub warnings: Warnings,
}

impl SceneArgs {
    pub fn load(&self) -> Result<Staged> {
        self.load_with(&mut Loader::default())
    }

    /// Prints the warnings too.
    pub fn load_with(&self, loader: &mut Loader) -> Result<Staged> {
        let request = Request {
            animations: self.animation.clone(),
            pose: self.pose.clone(),
            ..crate::load::request_for(&self.paths)?
        };
        let mut scene = loader.load(&request)?;
        let mut overrides = self.overrides(&scene)?.over_requested_pose(&scene);
        overrides.camera = Framing::eye_to_look_at(&scene);
        scene
            .warnings
            .extend(motion::ignored_tracks_warning(&scene, &overrides));
        let mut warnings = Warnings::default();
        warnings.show(
            scene
                .warnings
                .iter()
                .chain(&motion::missing_target_warnings(&scene, &overrides)),
        );
        Ok(Staged {
            scene,
            overrides,
            warnings,
        })
    }

    /// From `--rest` and `--set`.
    pub fn overrides(&self, scene: &Scene) -> Result<Overrides> {
        let mut overrides = Overrides {
            rest: self.rest,
            ..Overrides::default()
        };
        for (name, value) in &self.set {
            let terms = match scene.channels.get(name) {
                Some(channel) => vec![crate::scene::ChannelWeight::full(channel)],
                None => parse_pose(&scene.channels, name)?,
            };
            overrides.set.extend(
                scene
                    .by_name(&terms)
                    .into_iter()
                    .map(|(name, share)| (name, share * value)),
            );
        }
        Ok(overrides)
    }
}

#[derive(clap::Args, Clone, Default)]
pub struct StyleArgs {
    /// Width and height in pixels [default: the scene's]
    #[arg(long, value_name = "WxH", value_parser = size)]
    pub size: Option<UVec2>,
    /// Draw the triangles' edges
    #[arg(long)]
    wireframe: bool,
    /// Draw the joints over the meshes
    #[arg(long)]
    skeleton: bool,
    /// Blend on the CPU instead of in the vertex shader
    #[arg(long)]
    cpu: bool,
}

impl StyleArgs {
    pub fn flags(&self) -> StyleFlags {
        StyleFlags {
            size: self.size,
            wireframe: self.wireframe,
            skeleton: self.skeleton,
            cpu: self.cpu,
        }
    }

    pub fn style(&self, scene: &Scene) -> Style {
        self.flags().style(scene)
    }
}

#[derive(clap::Args, Clone, Default)]
pub struct TimeArgs {
    /// The moment of a single picture or mesh, in seconds [default: 0]
    #[arg(long, value_name = "T", value_parser = number, allow_negative_numbers = true, conflicts_with_all = ["from", "to", "fps"])]
    time: Option<f64>,
    /// The first frame's time, in seconds [default: 0]
    #[arg(long, value_name = "A", value_parser = number, allow_negative_numbers = true)]
    from: Option<f64>,
    /// Stop before this time, in seconds [default: the scene's own length, or the sound's if that is longer]
    #[arg(long, value_name = "B", value_parser = number, allow_negative_numbers = true)]
    to: Option<f64>,
    /// Frames a second, as a number or a ratio such as 30000/1001 [default: 30]
    #[arg(long, value_name = "N", value_parser = rate)]
    fps: Option<f64>,
}

/// Frames at `from + i / fps`.
#[derive(Debug, Clone, Copy)]
pub struct Frames {
    pub from: f64,
    pub fps: f64,
    pub count: usize,
}

impl Frames {
    pub fn times(self) -> impl Iterator<Item = f64> + Clone {
        (0..self.count).map(move |index| self.from + index as f64 / self.fps)
    }
}

impl TimeArgs {
    /// For an output that holds one moment.
    pub fn moment(&self, output: &Path) -> Frames {
        if self.from.or(self.to).or(self.fps).is_some() {
            let error = Error::new(format!(
                "`{}` holds one moment, so --from, --to and --fps do not apply",
                output.display()
            ));
            bad_usage(
                error.help("use --time, or an output that holds many, such as frames/%04d.png"),
            );
        }
        Frames {
            from: self.time.unwrap_or(0.0),
            fps: 1.0,
            count: 1,
        }
    }

    pub fn is_one_moment(&self) -> bool {
        self.time.is_some()
    }

    pub fn has_an_end(&self) -> bool {
        self.to.is_some()
    }

    /// `length` is the seconds that there are to play.
    pub fn frames(&self, length: f64) -> Result<Frames> {
        /// So that 0.1 s at 30 frames a second is 3 frames, whichever way it rounds.
        const SLACK: f64 = 1e-6;
        let (from, fps) = (
            self.time.or(self.from).unwrap_or(0.0),
            self.fps.unwrap_or(30.0),
        );
        if self.to.is_some_and(|to| to <= from) {
            bad_usage(Error::new("--to must be later than --from"));
        }
        if self.to.is_none() && self.from.is_some_and(|from| from > 0.0 && from >= length) {
            return Err(
                Error::new(format!("--from is past the scene's length of {length} s"))
                    .help("give --to as well"),
            );
        }
        let to = if self.time.is_some() {
            from
        } else {
            self.to.unwrap_or(length)
        };
        let count = (((to - from) * fps - SLACK).ceil() as usize).max(1);
        Ok(Frames {
            from,
            fps,
            count: limits::FRAMES
                .check(count)
                .map_err(|error| error.help("give an earlier --to"))?,
        })
    }
}

pub fn number(text: &str) -> Result<f64, String> {
    let number = text
        .trim()
        .parse()
        .ok()
        .filter(|&number: &f64| limits::is_usable(number));
    number.ok_or_else(|| format!("`{text}` is not a finite number, such as 0.5"))
}

/// A number, or an intensity letter.
pub fn level(text: &str) -> Result<f32, String> {
    facs::intensity(text).map_or_else(|| number(text).map(|number| number as f32), Ok)
}

fn rate(text: &str) -> Result<f64, String> {
    const SLOWEST: f64 = 1e-6;
    let rate = match text.split_once('/') {
        Some((frames, seconds)) => number(frames)? / number(seconds)?,
        None => number(text)?,
    };
    if rate >= SLOWEST && limits::is_usable(rate) {
        return Ok(rate);
    }
    Err("the rate must be above 0, as in 25 or 30000/1001".into())
}

fn assignment(text: &str) -> Result<(String, f32), String> {
    let (name, value) = text
        .rsplit_once('=')
        .filter(|(name, _)| !name.is_empty())
        .ok_or("write a channel and its value, as in happy=1")?;
    Ok((name.trim().to_owned(), level(value)?))
}

fn size(text: &str) -> Result<UVec2, String> {
    let parts = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some(UVec2::new(width.parse().ok()?, height.parse().ok()?)));
    View::checked_size(parts.ok_or("write a width and a height, as in 1024x768")?)
        .map_err(|error| error.message().to_owned())
}
