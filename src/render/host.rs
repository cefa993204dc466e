//! What the renderer asks of the system that gave it its OpenGL context.

use image::RgbaImage;

use crate::error::{Error, Result};

/// The renderer drops its host last, so the host may own the context.
pub trait Host {
    /// Adds advice to an error on how to get a working driver on this system.
    fn with_driver_advice(&self, error: Error) -> Error;

    /// Calls `draw` once, with whatever upkeep the system needs where no event loop is running.
    fn run_picture(&self, draw: &mut dyn FnMut() -> Result<RgbaImage>) -> Result<RgbaImage>;
}
