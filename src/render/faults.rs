//! Collects the renderer's warnings: the driver's GL errors, and each fallback that it took.

use super::driver::Driver;
use super::gl::GlError;
use crate::error::{Error, Result};

/// Warnings that have not been shown yet.
#[derive(Default)]
pub struct Faults(Vec<Error>);

impl Faults {
    /// A warning that comes up in every frame is kept once.
    pub fn warn(&mut self, warning: Error) {
        if !self.0.contains(&warning) {
            self.0.push(warning);
        }
    }

    pub fn take(&mut self) -> Vec<Error> {
        std::mem::take(&mut self.0)
    }

    /// Fails for an error that leaves no picture to trust, and warns of any other.
    pub fn report(&mut self, errors: &[GlError], driver: &Driver) -> Result<()> {
        for &error in errors {
            match error {
                GlError::OUT_OF_MEMORY => {
                    return Err(Error::new("the graphics driver ran out of memory")
                        .help("try a smaller size, smaller textures, or `samples = 1`"));
                }
                GlError::CONTEXT_LOST => {
                    return Err(Error::new("the graphics driver was reset while it drew")
                        .help("start again; if it recurs, try a smaller size or --cpu"));
                }
                // miniquad sets every texture's swizzle to its default. A driver with no swizzle refuses
                // that, harmlessly, and nothing tells that error from another of its kind.
                GlError::INVALID_ENUM if !driver.has_swizzle => {}
                _ => {
                    let warning = Error::new(format!(
                        "the graphics driver reports {error}, so the picture may be wrong"
                    ));
                    self.warn(warning.help("please report it, with what `player doctor` prints"));
                }
            }
        }
        Ok(())
    }
}
