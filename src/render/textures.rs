//! The materials' textures on the GPU. Each is kept across reloads for as long as a scene uses it.

use std::collections::HashMap;

use image::{RgbaImage, imageops};
use miniquad::{MipmapFilterMode, RenderingBackend, TextureId, TextureParams, TextureWrap};

use super::faults::Faults;
use super::gl::Context;
use crate::error::Error;
use crate::rig::{Material, Texture};
use crate::scene::Scene;
use crate::shared::Shared;

#[derive(Default)]
pub struct Textures(HashMap<Shared<Texture>, TextureId>);

impl Textures {
    pub fn get(&self, texture: &Shared<Texture>) -> Option<TextureId> {
        self.0.get(texture).copied()
    }

    /// Deletes the textures that `scene` does not use, and uploads those that are new.
    /// `max_side` is the driver's limit.
    pub fn update(
        &mut self,
        context: &mut Context,
        scene: &Scene,
        max_side: u32,
        faults: &mut Faults,
    ) {
        let materials = scene.rig.meshes.iter().flat_map(|mesh| &mesh.materials);
        let atlases = scene.wrinkles.iter().map(|wrinkles| &wrinkles.atlas);
        let used = Vec::from_iter(materials.flat_map(Material::maps).chain(atlases));
        for (_, id) in self.0.extract_if(|texture, _| !used.contains(&texture)) {
            context.delete_texture(id);
        }
        // miniquad must forget the deleted names before GL hands them out again.
        context.commit_frame();

        for texture in used {
            if !self.0.contains_key(texture) {
                let shrunk = shrunk_to_fit(texture, max_side, faults);
                let id = upload(context, shrunk.as_ref().unwrap_or(&texture.pixels));
                self.0.insert(texture.clone(), id);
            }
        }
    }
}

/// Returns `None` for a texture that fits as it is.
fn shrunk_to_fit(texture: &Texture, max_side: u32, faults: &mut Faults) -> Option<RgbaImage> {
    let (width, height) = texture.pixels.dimensions();
    if width.max(height) <= max_side {
        return None;
    }
    faults.warn(Error::new(format!(
        "`{}` is {width} by {height}, and is scaled down to this driver's limit of {max_side}",
        texture.name
    )));
    let (width, height) = (width.min(max_side), height.min(max_side));
    Some(imageops::thumbnail(&texture.pixels, width, height))
}

fn upload(context: &mut Context, pixels: &RgbaImage) -> TextureId {
    let params = TextureParams {
        width: pixels.width(),
        height: pixels.height(),
        wrap: TextureWrap::Repeat,
        mipmap_filter: MipmapFilterMode::Linear,
        allocate_mipmaps: true,
        ..TextureParams::default()
    };
    let id = context.new_texture_from_data_and_format(pixels, params);
    context.texture_generate_mipmaps(id);
    id
}
