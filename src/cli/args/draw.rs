//! The arguments that say how a scene is drawn, and on which GPU.

use glam::UVec2;

use super::share::ShareArgs;
use crate::render::{Processor, StyleFlags};
use crate::scene::View;

// `render` and `batch` both take these. A doc comment here would show in `--help`.
#[derive(clap::Args)]
pub struct DrawArgs {
    #[command(flatten)]
    pub style: StyleArgs,
    #[command(flatten)]
    pub device: DeviceArgs,
    /// Make the background transparent; needs PNG
    #[arg(long)]
    pub transparent: bool,
    #[command(flatten)]
    pub share: ShareArgs,
}

#[derive(clap::Args, Clone, Copy, Default)]
pub struct DeviceArgs {
    /// Draw on this GPU, by its number in `player doctor` (Linux) [default: the system's, or else
    /// the first that is not software]
    #[arg(long, value_name = "N")]
    pub device: Option<usize>,
}

#[derive(clap::Args, Clone, Default)]
pub struct StyleArgs {
    /// Width and height in pixels [default: the scene's]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    pub size: Option<UVec2>,
    /// Draw the triangles' edges
    #[arg(long)]
    wireframe: bool,
    /// Draw the joints over the meshes
    #[arg(long)]
    skeleton: bool,
    /// Blend the shapes on the CPU, which is the default with a software driver
    #[arg(long)]
    cpu: bool,
    /// Blend the shapes in the vertex shader, even with a software driver
    #[arg(long, conflicts_with = "cpu")]
    gpu: bool,
    /// Name the graphics driver, and say whether the CPU or the GPU blends the shapes
    #[arg(short, long)]
    pub verbose: bool,
}

impl StyleArgs {
    pub fn flags(&self) -> StyleFlags {
        StyleFlags {
            size: self.size,
            wireframe: self.wireframe,
            skeleton: self.skeleton,
            processor: match (self.cpu, self.gpu) {
                (true, _) => Some(Processor::Cpu),
                (_, true) => Some(Processor::Gpu),
                _ => None,
            },
        }
    }
}

fn parse_size(text: &str) -> Result<UVec2, String> {
    if let Some((width, height)) = text.split_once(['x', 'X', '×'])
        && let (Ok(width), Ok(height)) = (width.parse(), height.parse())
    {
        let size = View::checked_size(UVec2::new(width, height));
        return size.map_err(|error| error.message().to_owned());
    }
    Err("write a width and a height, as in 1024x768".into())
}
