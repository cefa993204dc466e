//! The arguments that say which graphics driver draws a command's pictures.

#[derive(clap::Args, Clone, Copy, Default)]
pub struct DeviceArgs {
    /// Draw on this GPU, by its number in `player doctor` (Linux) [default: the system's, or else
    /// the first that is not software]
    #[arg(long, value_name = "N")]
    pub device: Option<usize>,
}
