//! `player [SCENE]`

use glam::UVec2;

use super::args::{Frames, SceneArgs, Staged, StyleArgs};
use super::gpu;
use super::output::Studio;
use crate::config::Listen;
use crate::console;
use crate::error::{Error, Result};
use crate::load::Loader;
use crate::motion::Overrides;
use crate::render::Style;
use crate::scene::Scene;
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
    let Staged {
        scene,
        overrides,
        warnings,
    } = args.scene.load_with(&mut loader)?;
    let addresses: Vec<_> = args
        .listen
        .into_iter()
        .flat_map(|listen| listen.0)
        .collect();
    let opening = Opening {
        live: Live::open(&addresses, &scene)?,
        overrides: args.scene.overrides(&scene)?,
        style_flags: args.style.flags(),
        loader,
        scene,
        warnings,
    };
    let Err(NoWindow { reason, opening }) = viewer::play(opening) else {
        return Ok(());
    };
    if !cfg!(target_os = "linux") {
        // Here a preview would need a window too.
        return Err(reason);
    }
    console::note(reason.as_warning());
    console::note("a short preview is rendered instead");
    let style = args.style.style(&opening.scene);
    preview(opening.scene, overrides, style)
}

/// A few seconds as a GIF, in a new file of the system's temporary folder.
fn preview(scene: Scene, overrides: Overrides, mut style: Style) -> Result<()> {
    const PREVIEW: Frames = Frames {
        from: 0.0,
        fps: 12.5,
        count: 40,
    };
    const LONGEST_SIDE: u32 = 400;
    style.view.size = (style.view.size * LONGEST_SIDE
        / style.view.size.max_element().max(LONGEST_SIDE))
    .max(UVec2::ONE);
    gpu::with_renderer(move |renderer| {
        let name = tempfile::Builder::new()
            .prefix("player-preview-")
            .suffix(".gif")
            .tempfile();
        let path = name
            .map_err(|cause| Error::new(format!("cannot write a preview: {cause}")))?
            .path()
            .to_owned();
        let moments: Vec<_> = PREVIEW.times().map(|time| (time, &overrides)).collect();
        Studio::new(renderer, &scene, &style).write_gif(&moments, PREVIEW.fps, &path)?;
        console::print(path.display())
    })
}
