//! Gets a renderer for a command that shows no window.

use std::thread;

use glam::UVec2;
use miniquad::EventHandler;

use super::exit::report;
use crate::error::Result;
use crate::render::{self, Renderer};
use crate::viewer;

const SMALL_WINDOW: UVec2 = UVec2::splat(64);

/// Does some work while another thread loads the driver, which takes as long as loading a head.
pub fn while_driver_loads<T>(work: impl FnOnce() -> T) -> T {
    thread::scope(|scope| {
        scope.spawn(render::load_driver);
        work()
    })
}

/// Runs `job` with a renderer from EGL. macOS and Windows have no EGL, so there a small window is
/// opened for the sake of its context.
pub fn with_renderer(job: impl FnOnce(&mut Renderer) -> Result<()> + 'static) -> Result<()> {
    let no_egl = match Renderer::headless() {
        Ok(mut renderer) => return job(&mut renderer),
        Err(error) => error,
    };
    match viewer::open_window("player", SMALL_WINDOW, |_| run_in_window_and_exit(job)) {
        // On Linux no display should be needed, so it is EGL that wants mending.
        Err(_) if cfg!(target_os = "linux") => Err(no_egl),
        outcome => outcome,
    }
}

/// On macOS a window's event loop never returns, so the process has to end inside it.
fn run_in_window_and_exit(job: impl FnOnce(&mut Renderer) -> Result<()>) -> Box<dyn EventHandler> {
    let outcome = Renderer::in_window().and_then(|mut renderer| job(&mut renderer));
    std::process::exit(report(outcome).into())
}
