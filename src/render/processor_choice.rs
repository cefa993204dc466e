//! Chooses whether the CPU or the GPU blends a shot. The GPU is used only if the rig fits in its
//! textures, and only after it has matched the CPU on a test pose.

use super::agreement::Agreement;
use super::blending::check_fits;
use super::driver::Processor;
use super::renderer::Renderer;
use super::style::{Shot, Style};
use super::test_pose::with_test_pose;
use crate::error::{Error, Result};
use crate::rig::Rig;
use crate::shared::Shared;

impl Renderer {
    /// The processor that the style asks for, unless that is a GPU that has been ruled out.
    /// This draws nothing, and is cheap enough to call in every frame.
    pub fn processor_in_use(&self, style: &Style, rig: &Shared<Rig>) -> Processor {
        if self.wants_gpu(style) && !self.rules_out_gpu(rig) {
            Processor::Gpu
        } else {
            Processor::Cpu
        }
    }

    /// Whether the GPU is already known to be of no use for a rig.
    pub fn rules_out_gpu(&self, rig: &Shared<Rig>) -> bool {
        self.is_gpu_right == Some(false) || self.fit_of(rig).is_err()
    }

    /// Tests the GPU when it is first wanted, and warns if the CPU has to stand in for it.
    pub(super) fn choose_processor(&mut self, shot: Shot) -> Result<Processor> {
        // This runs even for the CPU, so that the cache drops its reference to an earlier rig.
        let fit = self.fit_of(&shot.scene.rig);
        if self.wants_gpu(shot.style)
            && self.trusts_gpu()?
            && let Err(error) = &*fit
        {
            self.warn_of_blending_on_cpu(error.message());
        }
        Ok(self.processor_in_use(shot.style, &shot.scene.rig))
    }

    fn wants_gpu(&self, style: &Style) -> bool {
        style.processor.unwrap_or(self.driver.faster_processor()) == Processor::Gpu
    }

    fn fit_of(&self, rig: &Shared<Rig>) -> Shared<Result<()>> {
        let check = || check_fits(rig, self.driver.limits.texture_side);
        self.rig_fit.get(rig.clone(), check)
    }

    fn trusts_gpu(&mut self) -> Result<bool> {
        if let Some(is_right) = self.is_gpu_right {
            return Ok(is_right);
        }
        let agreement = self.compare_test_pose()?;
        if !agreement.holds() {
            let reason = format!("the GPU blends a test pose wrongly ({agreement})");
            self.warn_of_blending_on_cpu(&reason);
        }
        Ok(*self.is_gpu_right.insert(agreement.holds()))
    }

    fn warn_of_blending_on_cpu(&mut self, reason: &str) {
        let message = format!("{reason}, so shapes are blended on the CPU");
        self.faults.warn(Error::new(message));
    }

    pub fn compare_test_pose(&mut self) -> Result<Agreement> {
        with_test_pose(|shot| self.compare_processors(shot))
    }

    /// Draws a shot with each processor, even if the GPU failed its test. Running out of memory or
    /// a reset says nothing of the blend, and is an error.
    pub fn compare_processors(&mut self, shot: Shot) -> Result<Agreement> {
        let style = &Style {
            transparent: true,
            ..shot.style.clone()
        };
        let on_gpu = self.read_picture(Shot { style, ..shot }, Processor::Gpu)?;
        // A driver that refuses the CPU's shader too cannot draw at all.
        let on_cpu = self.read_picture(Shot { style, ..shot }, Processor::Cpu)??;
        Ok(match on_gpu {
            Ok(on_gpu) => Agreement::between(&on_gpu, &on_cpu),
            Err(error) => Agreement::ShaderRefused(error),
        })
    }
}
