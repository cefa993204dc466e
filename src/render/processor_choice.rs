//! Chooses what blends a shot. The GPU is used only once it has blended a known pose as the CPU does.

use super::agreement::Agreement;
use super::driver::Processor;
use super::known_pose::KnownPose;
use super::renderer::Renderer;
use super::style::{Shot, Style};
use super::upload::GpuRig;
use crate::error::{Error, Result};
use crate::rig::Rig;

impl Renderer {
    /// The processor that the shot asks for, unless that is a GPU that would draw it wrongly.
    pub(super) fn processor_for(&mut self, shot: Shot) -> Result<Processor> {
        let faster = self.driver.faster_processor();
        if shot.style.processor.unwrap_or(faster) == Processor::Cpu || !self.trusts_gpu()? {
            return Ok(Processor::Cpu);
        }
        if let Err(error) = GpuRig::check_fits(&shot.scene.rig, self.driver.capacity.texture_side) {
            self.warn_of_blending_on_cpu(error.message());
            return Ok(Processor::Cpu);
        }
        Ok(Processor::Gpu)
    }

    /// Whether the GPU is already known to be of no use for a rig.
    pub fn rules_out_gpu(&self, rig: &Rig) -> bool {
        self.is_gpu_right == Some(false)
            || GpuRig::check_fits(rig, self.driver.capacity.texture_side).is_err()
    }

    fn trusts_gpu(&mut self) -> Result<bool> {
        if let Some(is_right) = self.is_gpu_right {
            return Ok(is_right);
        }
        let agreement = self.compare_known_pose()?;
        if !agreement.holds() {
            self.warn_of_blending_on_cpu(&format!(
                "the GPU blends a test pose wrongly ({agreement})"
            ));
        }
        Ok(*self.is_gpu_right.insert(agreement.holds()))
    }

    fn warn_of_blending_on_cpu(&mut self, reason: &str) {
        let message = format!("{reason}, so shapes are blended on the CPU");
        self.faults.warn(Error::new(message));
    }

    pub fn compare_known_pose(&mut self) -> Result<Agreement> {
        self.compare_processors(KnownPose::new()?.shot())
    }

    /// Draws a shot with each processor, whether or not the GPU has been found right.
    pub fn compare_processors(&mut self, shot: Shot) -> Result<Agreement> {
        let style = Style {
            transparent: true,
            ..shot.style.clone()
        };
        let shot = Shot {
            style: &style,
            ..shot
        };
        let on_gpu = self.read_picture(shot, Processor::Gpu);
        // This comes last, so that a fault which stops the driver altogether is an error.
        let on_cpu = self.read_picture(shot, Processor::Cpu)?;
        Ok(match on_gpu {
            Ok(on_gpu) => Agreement::between(&on_gpu, &on_cpu),
            Err(error) => Agreement::GpuFailed(error),
        })
    }
}
