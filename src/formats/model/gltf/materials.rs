//! A glTF's materials: base colour, its texture, roughness and alpha.

use std::collections::HashMap;

use glam::{Affine2, Vec2, Vec4};
use gltf::json;
use gltf::json::material::AlphaMode;

use super::buffers::{Fetch, File, load_uri};
use super::{item, to_srgb, valid, within};
use crate::error::{Error, Result};
use crate::model::{Alpha, EncodedImage, Material, Model};

/// A material, and how its texture is laid on.
pub struct Painted {
    pub material: Material<usize>,
    pub uv_set: u32,
    pub uv_transform: Affine2,
}

impl Painted {
    pub fn plain(name: &str) -> Self {
        Self {
            material: Material::plain(name),
            uv_set: 0,
            uv_transform: Affine2::IDENTITY,
        }
    }
}

/// Adds the pictures to the model. One that cannot be had costs only colour, so it is a warning.
pub fn read(file: &File, model: &mut Model, fetch: Fetch<'_>) -> Result<Vec<Painted>> {
    let mut pictures = HashMap::new();
    let mut picture = |image: usize| {
        *pictures
            .entry(image)
            .or_insert_with(|| match load_picture(file, image, fetch) {
                Ok(picture) => {
                    model.images.push(picture);
                    Some(model.images.len() - 1)
                }
                Err(error) => {
                    model
                        .warnings
                        .push(within("images", image)(error).help("a plain colour is used"));
                    None
                }
            })
    };
    let materials = file.json.materials.iter().enumerate();
    materials
        .map(|(index, source)| {
            convert(file, index, source, &mut picture).map_err(within("materials", index))
        })
        .collect()
}

fn convert(
    file: &File,
    index: usize,
    source: &json::Material,
    picture: &mut dyn FnMut(usize) -> Option<usize>,
) -> Result<Painted> {
    let pbr = &source.pbr_metallic_roughness;
    let mut painted = Painted::plain(
        &source
            .name
            .clone()
            .unwrap_or_else(|| format!("material{index}")),
    );
    if let Some(info) = &pbr.base_color_texture {
        let texture = item(&file.json.textures, "textures", info.index.value())?;
        // WebP and Basis pictures are named by an extension.
        let from_extension = texture
            .extensions
            .iter()
            .flat_map(|all| all.others.values())
            .find_map(|extension| extension.get("source")?.as_u64());
        let image = Some(texture.source.value())
            .filter(|&image| image != u32::MAX as usize)
            .or(from_extension.map(|image| image as usize));
        painted.material.texture = image.and_then(picture);
        painted.uv_set = info.tex_coord;
        if let Some(transform) = info
            .extensions
            .as_ref()
            .and_then(|all| all.texture_transform.as_ref())
        {
            painted.uv_set = transform.tex_coord.unwrap_or(info.tex_coord);
            painted.uv_transform = Affine2::from_scale_angle_translation(
                transform.scale.0.into(),
                -transform.rotation.0,
                Vec2::from(transform.offset.0),
            );
        }
    }
    let factor = Vec4::from(pbr.base_color_factor.0).clamp(Vec4::ZERO, Vec4::ONE);
    let material = &mut painted.material;
    // White under a texture is no colour of its own, should the texture be lost.
    material.color = Some(to_srgb(factor.truncate()))
        .filter(|_| factor.truncate() != glam::Vec3::ONE || pbr.base_color_texture.is_none());
    if pbr.metallic_roughness_texture.is_none() {
        material.roughness = pbr.roughness_factor.0.clamp(0.0, 1.0);
    }
    material.double_sided = source.double_sided;
    let cutoff = source.alpha_cutoff.map_or(0.5, |cutoff| cutoff.0);
    (material.alpha, material.opacity) = match valid(&source.alpha_mode, "alphaMode")? {
        AlphaMode::Opaque => (Alpha::Ignore, 1.0),
        AlphaMode::Mask => (
            Alpha::Mask(cutoff / factor.w.max(1e-6)),
            f32::from(factor.w >= cutoff),
        ),
        AlphaMode::Blend => (Alpha::Blend, factor.w),
    };
    Ok(painted)
}

fn load_picture(file: &File, index: usize, fetch: Fetch<'_>) -> Result<EncodedImage> {
    let image = item(&file.json.images, "images", index)?;
    let bytes = match (&image.uri, image.buffer_view) {
        (Some(uri), _) => load_uri(uri, fetch)?,
        (None, Some(view)) => file.view(view.value())?.to_vec(),
        (None, None) => return Err(Error::new("it has neither a `uri` nor a `bufferView`")),
    };
    if bytes.starts_with(b"\xabKTX") {
        return Err(Error::new(
            "a KTX2 texture (KHR_texture_basisu) cannot be decoded here",
        ));
    }
    let name = image
        .uri
        .clone()
        .filter(|uri| !uri.starts_with("data:"))
        .unwrap_or_else(|| format!("images[{index}]"));
    Ok(EncodedImage { name, bytes })
}
