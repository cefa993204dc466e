//! An OpenGL context with no window to be seen, from whichever interface this system has.

use std::sync::atomic::{AtomicBool, Ordering};

#[cfg(target_os = "macos")]
use super::cgl::SystemContext;
#[cfg(not(any(windows, target_os = "macos")))]
use super::egl::SystemContext;
#[cfg(windows)]
use super::wgl::SystemContext;
use crate::error::{Error, Result};

/// miniquad keeps its GL function pointers in globals, so a process has one context at a time.
static IS_IN_USE: AtomicBool = AtomicBool::new(false);

/// A context that is current on this thread until it is dropped.
pub struct Headless {
    _context: SystemContext,
    _turn: Turn,
}

impl Headless {
    /// `device` is the number of one of EGL's. Without one, the system chooses.
    pub fn new(device: Option<usize>) -> Result<Self> {
        let turn = Turn::take()?;
        if device.is_some() && cfg!(any(windows, target_os = "macos")) {
            return Err(Error::new("--device works only on Linux")
                .help("choose player's GPU in the system's graphics settings"));
        }
        Ok(Self {
            _context: SystemContext::new(device)?,
            _turn: turn,
        })
    }

    /// Does what the system expects of a thread that has a context, between two pictures.
    pub fn attend_to_system(&self) {
        #[cfg(windows)]
        self._context.answer_messages();
    }
}

/// The right to have the one context.
struct Turn;

impl Turn {
    fn take() -> Result<Self> {
        if IS_IN_USE.swap(true, Ordering::AcqRel) {
            return Err(Error::new("only one renderer can exist at a time")
                .help("drop the other one first"));
        }
        Ok(Self)
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        IS_IN_USE.store(false, Ordering::Release);
    }
}
