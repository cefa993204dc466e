//! The arguments that say how a scene is drawn.

use glam::UVec2;

use crate::render::StyleFlags;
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
    /// Blend on the CPU instead of in the vertex shader
    #[arg(long)]
    cpu: bool,
}

impl StyleArgs {
    pub fn flags(&self) -> StyleFlags {
        StyleFlags {
            size: self.size,
            wireframe: self.wireframe,
            skeleton: self.skeleton,
            cpu: self.cpu,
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
