//! Chooses what blends a shot. The GPU is used only once it has blended a known pose as the CPU does.

use super::agreement::Agreement;
use super::driver::Processor;
use super::known_pose::KnownPose;
use super::renderer::Renderer;
use super::style::{Shot, Style};
use super::upload::GpuRig;
use crate::error::{Error, Result};

impl Renderer {
    /// The processor that the shot asks for, unless that is a GPU that would draw it wrongly.
    pub(super) fn processor_for(&mut self, shot: Shot) -> Processor {
        let faster = self.driver.faster_processor();
        if shot.style.processor.unwrap_or(faster) == Processor::Cpu || !self.trusts_gpu() {
            return Processor::Cpu;
        }
        match GpuRig::check_fits(&shot.scene.rig, self.driver.capacity.texture_side) {
            Ok(()) => Processor::Gpu,
            Err(error) => {
                self.warn_of_blending_on_cpu(error.message());
                Processor::Cpu
            }
        }
    }

    pub fn has_found_gpu_wrong(&self) -> bool {
        self.is_gpu_right == Some(false)
    }

    fn trusts_gpu(&mut self) -> bool {
        if let Some(is_right) = self.is_gpu_right {
            return is_right;
        }
        let fault = match self.compare_known_pose() {
            Ok(agreement) if agreement.holds() => None,
            Ok(agreement) => Some(format!("blends a test pose wrongly ({agreement})")),
            Err(error) => Some(format!("cannot blend a test pose ({})", error.message())),
        };
        if let Some(fault) = &fault {
            // A compiler's complaint has several lines.
            let fault = Vec::from_iter(fault.split_whitespace()).join(" ");
            self.warn_of_blending_on_cpu(&format!("the GPU {fault}"));
        }
        *self.is_gpu_right.insert(fault.is_none())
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
        let on_cpu = self.read_picture(shot, Processor::Cpu)?;
        let on_gpu = self.read_picture(shot, Processor::Gpu)?;
        Ok(Agreement::between(&on_gpu, &on_cpu))
    }
}
