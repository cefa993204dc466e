//! Gets a renderer for a command that shows no window.

use std::thread;

use glam::UVec2;
use miniquad::EventHandler;

use super::args::DeviceArgs;
use super::exit::report;
use crate::error::Result;
use crate::render::Renderer;
use crate::{system_gl, viewer};

const SMALL_WINDOW: UVec2 = UVec2::splat(64);

/// Does some work while another thread loads the driver, which takes as long as loading a head.
pub fn while_driver_loads<T>(work: impl FnOnce() -> T) -> T {
    thread::scope(|scope| {
        scope.spawn(system_gl::load_driver);
        work()
    })
}

/// Runs `job` with a headless renderer. If that cannot be created, a small window is opened just
/// for its OpenGL context.
pub fn with_renderer(
    DeviceArgs { device }: DeviceArgs,
    job: impl FnOnce(&mut Renderer) -> Result<()> + 'static,
) -> Result<()> {
    let no_headless = match Renderer::headless(device) {
        Ok(mut renderer) => return job(&mut renderer),
        Err(error) if device.is_some() => return Err(error),
        Err(error) => error,
    };
    // No window should be needed, so the first failure is the one to report.
    viewer::open_window("player", SMALL_WINDOW, |_| run_in_window_and_exit(job))
        .map_err(|_| no_headless)
}

/// On macOS a window's event loop never returns, so the process has to end inside it.
fn run_in_window_and_exit(job: impl FnOnce(&mut Renderer) -> Result<()>) -> Box<dyn EventHandler> {
    let outcome = Renderer::in_window().and_then(|mut renderer| job(&mut renderer));
    std::process::exit(report(outcome).into())
}
