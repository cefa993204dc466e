//! `player [SCENE]`

use glam::UVec2;

use super::args::{Frames, SceneArgs, Staged, StyleArgs};
use super::gpu;
use super::output::Studio;
use crate::config::Listen;
use crate::console;
use crate::error::{Error, Result};
use crate::scene::Loader;
use crate::viewer::{self, Live, NoWindow, Opening};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    style: StyleArgs,
    /// Take Live Link Face, VMC and /player/set over UDP; can repeat [default: ports 11111 and 39539 on loopback]
    #[arg(long, value_name = "PORT|ADDRESS[:PORT]", num_args = 0..=1, default_missing_value = "127.0.0.1")]
    listen: Vec<Listen>,
    /// Taken only to say which commands have it.
    #[arg(short, long, hide = true)]
    output: Option<std::path::PathBuf>,
}

pub fn run(args: Args) -> Result<()> {
    if args.output.is_some() {
        super::bad_usage(
            Error::new("-o needs a command first")
                .help("render, export or batch, as in `player render data -o face.png`"),
        );
    }
    let mut loader = Loader::default();
    let Staged { scene, overrides, warnings } = args.scene.load_with(&mut loader)?;
    let style = args.style.style(&scene);
    let live = Live::open(args.listen.into_iter().flat_map(|listen| listen.0).collect(), &scene)?;
    match viewer::play(Opening { live, request: args.scene.request(), loader, scene, overrides, style, warnings }) {
        Ok(()) => Ok(()),
        Err((NoWindow(reason), opening)) => {
            console::note(format!(
                "{reason}, so a short preview is rendered instead (`player render` needs no display)"
            ));
            preview(*opening)
        }
    }
}

/// A few seconds as a GIF, in a new file of the system's temporary folder.
fn preview(Opening { scene, overrides, mut style, .. }: Opening) -> Result<()> {
    const PREVIEW: Frames = Frames { from: 0.0, fps: 12.5, count: 40 };
    const LONGEST_SIDE: u32 = 400;
    style.view.size =
        (style.view.size * LONGEST_SIDE / style.view.size.max_element().max(LONGEST_SIDE)).max(UVec2::ONE);
    gpu::with_renderer(move |renderer| {
        let name = tempfile::Builder::new().prefix("player-preview-").suffix(".gif").tempfile();
        let path = name.map_err(|cause| Error::new(format!("cannot write a preview: {cause}")))?.path().to_owned();
        let moments: Vec<_> = PREVIEW.times().map(|time| (time, &overrides)).collect();
        Studio::new(renderer, &scene, &style).write_gif(&moments, PREVIEW.fps, &path)?;
        console::print(path.display())
    })
}
