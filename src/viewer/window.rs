//! Opens a window, or says why it cannot.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::UVec2;
use miniquad::EventHandler;
use miniquad::conf::Conf;

/// Why no window opened.
pub struct NoWindow(pub String);

/// Runs until the window is closed.
pub fn open_window(
    title: &str,
    size: UVec2,
    start: impl FnOnce() -> Box<dyn EventHandler> + 'static,
) -> Result<(), NoWindow> {
    if cfg!(target_os = "linux") && std::env::var_os("DISPLAY").is_none_or(|display| display.is_empty()) {
        return Err(NoWindow("there is no display".into()));
    }
    let conf = Conf {
        window_title: title.to_owned(),
        window_width: size.x as i32,
        window_height: size.y as i32,
        high_dpi: true,
        icon: None,
        ..Conf::default()
    };
    // miniquad reports a missing display or driver only by panicking. Panics after it has opened are left alone.
    let has_opened = Arc::new(AtomicBool::new(false));
    let (usual_hook, for_hook, for_start) = (panic::take_hook(), has_opened.clone(), has_opened.clone());
    panic::set_hook(Box::new(move |info| {
        if for_hook.load(Ordering::Acquire) {
            usual_hook(info);
        }
    }));
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
        miniquad::start(conf, move || {
            for_start.store(true, Ordering::Release);
            start()
        });
    }));
    match (outcome, has_opened.swap(true, Ordering::AcqRel)) {
        (Ok(()), _) => Ok(()),
        (Err(bug), true) => panic::resume_unwind(bug),
        (Err(cause), false) => {
            let cause = cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref::<&str>().copied());
            Err(NoWindow(format!(
                "there is no display that a window can open on ({})",
                cause.unwrap_or("no reason given")
            )))
        }
    }
}
