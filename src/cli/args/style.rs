//! The arguments that say how a scene is drawn.

use glam::UVec2;

use crate::render::{Processor, StyleFlags};
use crate::scene::View;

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
    /// Blend on the CPU, as is the default on a software driver
    #[arg(long)]
    cpu: bool,
    /// Blend in the vertex shader, even on a software driver
    #[arg(long, conflicts_with = "cpu")]
    gpu: bool,
    /// Say which driver draws, and what blends the shapes
    #[arg(short, long)]
    pub verbose: bool,
}

impl StyleArgs {
    pub fn flags(&self) -> StyleFlags {
        StyleFlags {
            size: self.size,
            wireframe: self.wireframe,
            skeleton: self.skeleton,
            processor: self.processor(),
        }
    }

    fn processor(&self) -> Option<Processor> {
        if self.cpu {
            return Some(Processor::Cpu);
        }
        self.gpu.then_some(Processor::Gpu)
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
