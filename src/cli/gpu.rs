//! Gets a renderer for a command that shows no window.

use miniquad::EventHandler;

use super::report;
use crate::error::Result;
use crate::render::Renderer;
use crate::viewer;

/// Runs `job` with EGL, or where there is none (macOS, Windows), with the context of a short-lived window.
pub fn with_renderer(job: impl FnOnce(&mut Renderer) -> Result<()> + 'static) -> Result<()> {
    let no_egl = match Renderer::headless() {
        Ok(mut renderer) => return job(&mut renderer),
        Err(error) => error,
    };
    // On macOS the window's event loop never returns, so the process ends inside it.
    let in_window = |_| -> Box<dyn EventHandler> {
        std::process::exit(
            report(Renderer::in_window().and_then(|mut renderer| job(&mut renderer))).into(),
        )
    };
    let outcome = viewer::open_window("player", glam::UVec2::splat(64), in_window);
    // On Linux no display should be needed, so it is EGL that wants mending.
    if cfg!(target_os = "linux") {
        outcome.or(Err(no_egl))
    } else {
        outcome
    }
}
