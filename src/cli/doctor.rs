//! `player doctor`: prints what a bug report needs. It names the driver, blends test poses on the
//! GPU and on the CPU, says whether they agree, and times a frame.

use std::env::consts::{ARCH, OS};
use std::fmt::Display;
use std::time::Instant;

use glam::UVec2;

use super::args::DeviceArgs;
use super::gpu;
use crate::console::{self, Warnings};
use crate::error::{Error, Result};
use crate::load::{Loader, Request, Subject};
use crate::motion::{self, Overrides, Pose};
use crate::render::{Agreement, Driver, Framing, Processor, Renderer, Shot, Style};
use crate::scene::Scene;
use crate::system_gl;

/// Poses of the bundled head. Between them they use shapes on one side and on both, the eyes, the
/// neck, wrinkles and another identity.
const POSES: [(&str, &[(&str, f32)]); 3] = [
    ("a smile", &[("happy", 1.0), ("AU25", 1.0)]),
    (
        "a turned head",
        &[
            ("fear", 1.0),
            ("AU12L", 1.0),
            ("head_yaw", 25.0),
            ("gaze_pitch", 15.0),
        ],
    ),
    ("another person", &[("identity", 4.0), ("disgust", 1.0)]),
];
const POSE_SIZE: UVec2 = UVec2::splat(384);
const TIMED_FRAME_COUNT: usize = 7;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    device: DeviceArgs,
}

pub fn run(args: &Args) -> Result<()> {
    let version = env!("CARGO_PKG_VERSION");
    print_row("player", format!("{version}, on {OS} {ARCH}"))?;
    for device in 0..system_gl::device_count() {
        let label = format!("device {device}");
        match Renderer::headless(Some(device)) {
            Ok(renderer) => print_row(&label, &renderer.driver.description)?,
            Err(error) => print_row(&label, error.message())?,
        }
    }
    gpu::with_renderer(args.device, examine)
}

fn examine(renderer: &mut Renderer) -> Result<()> {
    // These need no demo, so they are printed even if it cannot be loaded.
    print_driver(&renderer.driver)?;
    let mut all_agree = print_agreement("test pose", &renderer.compare_test_pose()?)?;

    let head = Loader::default().load(&Request::of(Subject::Demo))?.scene;
    let framing = Framing::of(&head);
    let mut style = Style::of(&head);
    style.view.size = POSE_SIZE;
    for (name, settings) in POSES {
        let agreement = renderer.compare_processors(Shot {
            scene: &head,
            pose: &pose_of(&head, settings),
            camera: &framing.camera(style.aspect()),
            style: &style,
        })?;
        all_agree &= print_agreement(name, &agreement)?;
    }

    // A GPU that disagrees is not timed, since the renderer would fall back on the CPU.
    if all_agree {
        print_frame_time(renderer, &head, &framing, Processor::Gpu)?;
    }
    print_frame_time(renderer, &head, &framing, Processor::Cpu)?;
    let has_faults = Warnings::default().show(&renderer.faults.take());
    if !all_agree {
        let error = Error::new("the GPU and the CPU disagree");
        return Err(error.help("give --cpu for now, and please report this, with the lines above"));
    }
    if has_faults {
        return console::print("The GPU and the CPU agree, but see the warnings.");
    }
    console::print("The GPU and the CPU agree.")
}

fn print_driver(driver: &Driver) -> Result<()> {
    let (faster, limits) = (driver.faster_processor(), driver.limits);
    print_row("driver", &driver.description)?;
    print_row("vendor", &driver.vendor)?;
    print_row("draws in", driver.kind())?;
    print_row("prefers", format!("to blend on the {faster}"))?;
    print_row("shaders", format!("GLSL {}", driver.glsl_version))?;
    let limits = format!(
        "textures of {} pixels a side, pictures of {}, {} samples",
        limits.texture_side, limits.canvas_side, limits.samples
    );
    print_row("limits", limits)
}

/// Returns whether the two agree.
fn print_agreement(name: &str, agreement: &Agreement) -> Result<bool> {
    let verdict = if agreement.holds() {
        "agrees"
    } else {
        "DISAGREES"
    };
    print_row(name, format!("{verdict}: {agreement}"))?;
    Ok(agreement.holds())
}

/// Prints the median time to draw the bundled head as `render` would, and to read the picture back.
fn print_frame_time(
    renderer: &mut Renderer,
    head: &Scene,
    framing: &Framing,
    processor: Processor,
) -> Result<()> {
    let mut style = Style::of(head);
    style.processor = Some(processor);
    let shot = Shot {
        scene: head,
        pose: &pose_of(head, POSES[0].1),
        camera: &framing.camera(style.aspect()),
        style: &style,
    };
    let mut times = Vec::new();
    for _ in 0..TIMED_FRAME_COUNT {
        let start = Instant::now();
        renderer.render(shot)?.finish();
        times.push(start.elapsed());
    }
    times.sort();
    let milliseconds = 1000.0 * times[TIMED_FRAME_COUNT / 2].as_secs_f64();
    let UVec2 { x, y } = style.view.size;
    let text = format!("{milliseconds:.1} ms at {x}x{y}, blending on the {processor}");
    print_row("a frame", text)
}

fn pose_of(head: &Scene, settings: &[(&str, f32)]) -> Pose {
    let mut overrides = Overrides::rest();
    for &(channel, value) in settings {
        overrides.set.insert(channel.to_owned(), value);
    }
    motion::pose(head, 0.0, &overrides)
}

fn print_row(label: &str, text: impl Display) -> Result<()> {
    console::print(format!("{label:<16}{text}"))
}
