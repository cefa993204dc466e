//! Reads an FBX's materials, with their textures from inside the file or from near it.

use std::collections::HashMap;
use std::path::PathBuf;

use glam::{Vec2, Vec3};

use super::numbers::checked;
use crate::error::Result;
use crate::formats::model::source::{ModelSource, lost_texture_warning, misplaced_map_warning};
use crate::model::{Alpha, EncodedImage, Material, Model, Sampling, Wrap};
use crate::{files, limits};

/// Where programs and asset packs keep a model's textures, from the model's folder.
const TEXTURE_FOLDERS: [&str; 2] = ["textures", "../textures"];

pub struct Materials<'a> {
    source: &'a ModelSource<'a>,
    /// By the files of a colour and a mask: the model's image, or `None` if it could not be had.
    images: HashMap<[Option<String>; 2], Option<usize>>,
}

impl<'a> Materials<'a> {
    pub fn new(source: &'a ModelSource<'a>) -> Self {
        Self {
            source,
            images: HashMap::new(),
        }
    }

    /// Adds the material's image to `model`.
    pub fn convert(
        &mut self,
        source: &ufbx::Material,
        model: &mut Model,
    ) -> Result<Material<usize>> {
        let mut material = Material {
            alpha: Alpha::Ignore,
            ..Material::plain(source.element.name.to_string())
        };
        let ufbx::Material { pbr, fbx, .. } = source;
        let mask = file_of(&pbr.opacity)
            .or(file_of(&fbx.transparency_color))
            .or(file_of(&fbx.transparency_factor));
        if let Some(texture) = file_of(&pbr.base_color) {
            material.texture = self.image(texture, mask, model);
            material.sampling = sampling_of(texture)?;
        } else if pbr.base_color.has_value {
            let color = pbr.base_color.value_vec4;
            material.color = Some(
                Vec3::from(checked([color.x, color.y, color.z])?).clamp(Vec3::ZERO, Vec3::ONE),
            );
        }
        self.add_surface_maps(source, &mut material, model)?;
        if mask.is_some() {
            material.alpha = Alpha::Blend;
            material.double_sided = true;
        } else {
            let [opacity] = checked([opacity_of(source)])?;
            material.opacity = opacity.clamp(0.0, 1.0);
        }
        Ok(material)
    }

    /// Adds the normal map and the roughness map.
    fn add_surface_maps(
        &mut self,
        source: &ufbx::Material,
        material: &mut Material<usize>,
        model: &mut Model,
    ) -> Result<()> {
        // ufbx gives Phong's shininess as a roughness, but a map of it means the opposite.
        let is_physical = !matches!(
            source.shader_type,
            ufbx::ShaderType::Unknown | ufbx::ShaderType::FbxLambert | ufbx::ShaderType::FbxPhong
        );
        let normals = file_of(&source.pbr.normal_map).or(file_of(&source.fbx.bump));
        let roughness = file_of(&source.pbr.roughness).filter(|_| is_physical);
        if file_of(&source.pbr.base_color).is_none()
            && let Some(first) = normals.or(roughness)
        {
            material.sampling = sampling_of(first)?;
        }
        material.normal_map = self.map_that_lies_like(material.sampling, normals, model)?;
        material.roughness_map = self.map_that_lies_like(material.sampling, roughness, model)?;
        if material.roughness_map.is_some() {
            material.roughness = 1.0;
        } else if is_physical && source.pbr.roughness.has_value {
            let [roughness] = checked([source.pbr.roughness.value_vec4.x])?;
            material.roughness = roughness.clamp(0.0, 1.0);
        }
        Ok(())
    }

    fn map_that_lies_like(
        &mut self,
        sampling: Sampling,
        texture: Option<&ufbx::Texture>,
        model: &mut Model,
    ) -> Result<Option<usize>> {
        let Some(texture) = texture else {
            return Ok(None);
        };
        if !sampling_of(texture)?.lies_like(sampling) {
            model
                .warnings
                .push(misplaced_map_warning(&texture.element.name));
            return Ok(None);
        }
        Ok(self.image(texture, None, model))
    }

    fn image(
        &mut self,
        color: &ufbx::Texture,
        mask: Option<&ufbx::Texture>,
        model: &mut Model,
    ) -> Option<usize> {
        let mask = mask.filter(|mask| *mask.filename != *color.filename);
        let key =
            [Some(color), mask].map(|texture| texture.map(|texture| texture.filename.to_string()));
        if let Some(&known) = self.images.get(&key) {
            return known;
        }
        let mut load = |texture: &ufbx::Texture| {
            self.load(texture)
                .map_err(|reason| {
                    model
                        .warnings
                        .push(lost_texture_warning(reason, self.source.path))
                })
                .ok()
        };
        let image = load(color).map(|image| EncodedImage {
            mask: mask.and_then(&mut load).map(Box::new),
            ..image
        });
        let index = image.is_some().then_some(model.images.len());
        model.images.extend(image);
        self.images.insert(key, index);
        index
    }

    fn load(&self, texture: &ufbx::Texture) -> Result<EncodedImage> {
        let written: &str = if texture.relative_filename.is_empty() {
            &texture.filename
        } else {
            &texture.relative_filename
        };
        let name = written.rsplit(['/', '\\']).next().unwrap_or(written);
        let bytes = if texture.content.is_empty() {
            files::read(&self.find(written, name)?, limits::FILE_BYTES)?
        } else {
            texture.content.to_vec()
        };
        Ok(EncodedImage::new(name, bytes))
    }

    /// The path that was stored is often of the author's machine, so the name alone is tried too.
    fn find(&self, written: &str, name: &str) -> Result<PathBuf> {
        let own_folder = format!("{}.fbm", files::stem(self.source.path));
        let folders = TEXTURE_FOLDERS.into_iter().chain([own_folder.as_str()]);
        let mut elsewhere = folders.map(|folder| self.source.find(&format!("{folder}/{name}")));
        self.source.find(written).or_else(|_| {
            elsewhere
                .find(Result::is_ok)
                .unwrap_or_else(|| self.source.find(name))
        })
    }
}

/// The image of a map. Of a layered texture, it is the first.
fn file_of(map: &ufbx::MaterialMap) -> Option<&ufbx::Texture> {
    map.texture
        .as_ref()?
        .file_textures
        .first()
        .map(|texture| &**texture)
}

fn sampling_of(texture: &ufbx::Texture) -> Result<Sampling> {
    let m = &texture.uv_to_texture;
    let [scale_u, scale_v, offset_u, offset_v] = checked([m.m00, m.m11, m.m03, m.m13])?;
    let wrap = [texture.wrap_u, texture.wrap_v].map(|mode| {
        if mode == ufbx::WrapMode::Clamp {
            Wrap::Clamp
        } else {
            Wrap::Repeat
        }
    });
    Ok(Sampling {
        scale: Vec2::new(scale_u, scale_v),
        offset: Vec2::new(offset_u, 1.0 - scale_v - offset_v),
        wrap,
        is_pixelated: false,
    })
}

/// Exporters disagree on which of the two transparencies counts, but set the other to 1.
fn opacity_of(material: &ufbx::Material) -> f64 {
    if material.pbr.opacity.has_value {
        return material.pbr.opacity.value_vec4.x;
    }
    let ufbx::MaterialFbxMaps {
        transparency_factor,
        transparency_color,
        ..
    } = &material.fbx;
    if !transparency_factor.has_value || !transparency_color.has_value {
        return 1.0;
    }
    1.0 - transparency_factor.value_vec4.x * transparency_color.value_vec4.x
}
