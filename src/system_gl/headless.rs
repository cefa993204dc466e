//! An OpenGL context with no visible window: from EGL on Linux, CGL on macOS or WGL on Windows.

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
    _lock: ContextLock,
}

impl Headless {
    /// `device` is the number of an EGL device. With `None`, the system chooses.
    pub fn new(device: Option<usize>) -> Result<Self> {
        let lock = ContextLock::take()?;
        if device.is_some() && cfg!(any(windows, target_os = "macos")) {
            return Err(Error::new("--device works only on Linux")
                .help("choose player's GPU in the system's graphics settings"));
        }
        Ok(Self {
            _context: SystemContext::new(device)?,
            _lock: lock,
        })
    }

    /// Pumps the hidden window's message queue, as Windows expects its thread to do now and then.
    pub fn answer_messages(&self) {
        #[cfg(windows)]
        self._context.answer_messages();
    }
}

/// Holds `IS_IN_USE` until it is dropped.
struct ContextLock;

impl ContextLock {
    fn take() -> Result<Self> {
        if IS_IN_USE.swap(true, Ordering::AcqRel) {
            return Err(Error::new("only one renderer can exist at a time")
                .help("drop the other one first"));
        }
        Ok(Self)
    }
}

impl Drop for ContextLock {
    fn drop(&mut self) {
        IS_IN_USE.store(false, Ordering::Release);
    }
}
