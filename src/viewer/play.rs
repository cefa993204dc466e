//! Opens the window on a loaded scene, or hands the scene back if no window will open.

use std::cell::Cell;
use std::rc::Rc;

use miniquad::EventHandler;

use super::app::{App, Launch};
use super::input::Input;
use super::window::open_window;
use crate::error::Error;
use crate::platform::Desktop;
use crate::{console, files};

pub struct NoWindow {
    pub reason: Error,
    pub launch: Box<Launch>,
}

/// Runs until the window is closed.
pub fn play(launch: Launch) -> Result<(), NoWindow> {
    let name = files::name(&launch.loaded.provenance.text.path);
    let title = format!("player: {name}");
    let size = launch.style_flags.style(&launch.loaded.scene).view.size;

    // Whichever happens takes the launch out of this cell: the window starts, or it fails to.
    let waiting = Rc::new(Cell::new(Some(launch)));
    let for_window = waiting.clone();
    let outcome = open_window(&title, size, move |desktop| {
        start(for_window.take().expect("a window starts once"), desktop)
    });
    outcome.map_err(|reason| NoWindow {
        reason,
        launch: Box::new(waiting.take().expect("no window has started")),
    })
}

/// miniquad offers no way to return an error from here, so one ends the process.
fn start(launch: Launch, desktop: Desktop) -> Box<dyn EventHandler> {
    match App::new(launch, desktop) {
        Ok(app) => Box::new(Input::new(app)),
        Err(error) => {
            console::note(error);
            std::process::exit(1)
        }
    }
}
