//! Opens a window on whichever desktop there is, or says why none will open.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::UVec2;
use miniquad::EventHandler;
use miniquad::conf::{Conf, LinuxBackend, Platform, WaylandDecorations};

use crate::error::{Error, Result};
use crate::platform::Desktop;
use crate::system_gl;

/// Runs until the window is closed. `start` is called once there is one, with its OpenGL context
/// current.
pub fn open_window(
    title: &str,
    size: UVec2,
    start: impl FnOnce(Desktop) -> Box<dyn EventHandler> + 'static,
) -> Result<()> {
    let start = Rc::new(Cell::new(Some(start)));
    let mut missing_displays = Vec::new();
    let mut driver_error = None;
    for &desktop in Desktop::candidates() {
        if let Err(reason) = desktop.check() {
            missing_displays.push(reason);
            continue;
        }
        system_gl::prefer_desktop_gl();
        let start = start.clone();
        let start_here = move || start.take().expect("only one window opens")(desktop);
        match run(conf(desktop, title, size), start_here) {
            Ok(()) => return Ok(()),
            Err(complaint) if complaint.contains("XOpenDisplay") => {
                let display = std::env::var("DISPLAY").unwrap_or_default();
                missing_displays.push(format!("DISPLAY is `{display}`, which does not answer"));
            }
            Err(complaint) => driver_error = driver_error.or(Some(no_context(&complaint))),
        }
    }
    let reasons = missing_displays.join(", and ");
    let no_display = Error::new(format!("there is no display: {reasons}")).help(
        "start it from a desktop, or connect with `ssh -X`; `player render` needs no display",
    );
    Err(driver_error.unwrap_or(no_display))
}

fn conf(desktop: Desktop, title: &str, size: UVec2) -> Conf {
    let linux_backend = if desktop == Desktop::Wayland {
        LinuxBackend::WaylandOnly
    } else {
        LinuxBackend::X11Only
    };
    Conf {
        window_title: title.to_owned(),
        window_width: size.x as i32,
        window_height: size.y as i32,
        high_dpi: true,
        // With 1, Windows and EGL pick a multisampled window, which cannot be a blit's target.
        sample_count: 0,
        icon: None,
        platform: Platform {
            linux_backend,
            linux_wm_class: "player",
            // Both client-side decorations can crash: libdecor where it has no plugin, and
            // miniquad's own at full screen.
            wayland_decorations: WaylandDecorations::ServerOnly,
            ..Platform::default()
        },
        ..Conf::default()
    }
}

/// miniquad panics if there is no display or driver, so a panic before `start` becomes an error.
fn run(conf: Conf, start: impl FnOnce() -> Box<dyn EventHandler> + 'static) -> Result<(), String> {
    let is_opening = Arc::new(AtomicBool::new(true));
    silence_panics_while(is_opening.clone());
    let for_start = is_opening.clone();
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
        miniquad::start(conf, move || {
            for_start.store(false, Ordering::Release);
            start()
        });
    }));
    let was_opening = is_opening.swap(false, Ordering::AcqRel);
    match outcome {
        Ok(()) => Ok(()),
        Err(payload) if was_opening => Err(text_of_panic(payload.as_ref())),
        Err(bug) => panic::resume_unwind(bug),
    }
}

fn silence_panics_while(flag: Arc<AtomicBool>) {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !flag.load(Ordering::Acquire) {
            usual_hook(info);
        }
    }));
}

fn text_of_panic(payload: &dyn Any) -> String {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    let text = owned.or(payload.downcast_ref::<&str>().copied());
    text.unwrap_or("no reason given").to_owned()
}

/// The error for a display that is there, but whose libraries or driver failed.
fn no_context(complaint: &str) -> Error {
    let complaint = complaint.trim();
    let error = Error::new(format!(
        "the display gives no window with OpenGL: {complaint}"
    ));
    if complaint.contains("LibraryNotFound") {
        return error.help(
            "install the library that is named; a window needs libX11, libXi and libxkbcommon",
        );
    }
    if complaint.contains("Wayland backend") {
        return error.help(
            "a window on Wayland needs libwayland-client, libwayland-egl, libxkbcommon and libEGL",
        );
    }
    system_gl::with_driver_advice(error)
}
