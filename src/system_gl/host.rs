//! Starts a [`Renderer`] on a desktop system, with or without a window.

use std::rc::Rc;

use image::RgbaImage;

use super::device_choice::open_hardware_first;
use super::headless::Headless;
use super::{advice, egl};
use crate::error::{Error, Result};
use crate::platform;
use crate::render::{Host, Renderer};

impl Renderer {
    /// Draws without a display, on the EGL device of this number. With `None`, it takes the
    /// system's choice, unless that is software and there is a GPU.
    pub fn headless(device: Option<usize>) -> Result<Self> {
        let open = |device| start(Some(Headless::new(device)?));
        // This variable is how a user asks Mesa for software.
        if device.is_some() || std::env::var_os("LIBGL_ALWAYS_SOFTWARE").is_some() {
            return open(device);
        }
        open_hardware_first(open, egl::hardware_devices, |it| it.driver.is_software)
    }

    /// Draws with the context of the window that miniquad has just opened.
    pub fn in_window() -> Result<Self> {
        start(None)
    }
}

fn start(headless: Option<Headless>) -> Result<Renderer> {
    #[cfg(windows)]
    super::wgl::supply_missing_functions();
    Renderer::new(Rc::new(SystemHost { headless }))
}

struct SystemHost {
    /// Keeps the context alive, where no window does.
    headless: Option<Headless>,
}

impl Host for SystemHost {
    fn with_driver_advice(&self, error: Error) -> Error {
        advice::with_driver_advice(error)
    }

    fn run_picture(&self, draw: &mut dyn FnMut() -> Result<RgbaImage>) -> Result<RgbaImage> {
        if let Some(headless) = &self.headless {
            headless.answer_messages();
        }
        platform::with_autorelease_pool(draw)
    }
}
