//! Reads an FBX's materials, with their textures from inside the file or from near it.

use std::collections::HashMap;
use std::hash::BuildHasher;
use std::path::PathBuf;

use glam::{Vec2, Vec3};

use super::numbers::checked;
use crate::error::{Error, Result};
use crate::formats::model::pictures::{Pictures, flip_v, misplaced_map_warning};
use crate::formats::model::source::{ModelSource, lost_texture_warning};
use crate::model::{Alpha, EncodedImage, Material, Model, Sampling, Wrap};
use crate::{files, limits};

/// Where programs and asset packs keep a model's textures, from the model's folder.
const TEXTURE_FOLDERS: [&str; 2] = ["textures", "../textures"];

pub struct Materials<'a> {
    source: &'a ModelSource<'a>,
    /// The model's image, or `None` if it could not be had.
    images: HashMap<ImageFiles, Option<usize>>,
}

#[derive(PartialEq, Eq, Hash)]
struct ImageFiles {
    color: String,
    mask: Option<String>,
    /// Embedded pictures may differ though their names do not.
    embedded_hash: u64,
}

/// A texture, and how it is laid on a mesh.
struct Picture<'a> {
    texture: &'a ufbx::Texture,
    sampling: Sampling,
}

impl<'a> Materials<'a> {
    pub fn new(source: &'a ModelSource<'a>) -> Self {
        Self {
            source,
            images: HashMap::new(),
        }
    }

    /// Adds the material's images to `model`.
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
        self.add_pictures(pictures_of(source)?, mask, &mut material, model);
        if file_of(&pbr.base_color).is_none() && pbr.base_color.has_value {
            let color = pbr.base_color.value_vec4;
            let color = Vec3::from(checked([color.x, color.y, color.z])?);
            material.color = Some(color.clamp(Vec3::ZERO, Vec3::ONE));
        }
        if material.roughness_map.is_some() {
            material.roughness = 1.0;
        } else if is_physical(source) && pbr.roughness.has_value {
            let [roughness] = checked([pbr.roughness.value_vec4.x])?;
            material.roughness = roughness.clamp(0.0, 1.0);
        }
        if mask.is_some() {
            material.alpha = Alpha::Blend;
            material.double_sided = true;
        } else {
            let [opacity] = checked([opacity_of(source)])?;
            material.opacity = opacity.clamp(0.0, 1.0);
        }
        Ok(material)
    }

    /// `mask` is the opacity of the colour's picture.
    fn add_pictures(
        &mut self,
        mut pictures: Pictures<Picture>,
        mask: Option<&ufbx::Texture>,
        material: &mut Material<usize>,
        model: &mut Model,
    ) {
        for map in pictures.take_misplaced(|a, b| a.sampling.lies_like(b.sampling)) {
            model
                .warnings
                .push(misplaced_map_warning(&map.texture.element.name));
        }
        if let Some(first) = pictures.first() {
            material.sampling = first.sampling;
        }
        if let Some(color) = pictures.color {
            material.texture = self.image(color.texture, mask, model);
        } else if let Some(mask) = mask {
            model.warnings.push(Error::new(format!(
                "the opacity map `{}` is not used, as its material has no colour texture",
                mask.element.name
            )));
        }
        if let Some(normals) = pictures.normals {
            material.normal_map = self.image(normals.texture, None, model);
        }
        if let Some(roughness) = pictures.roughness {
            material.roughness_map = self.image(roughness.texture, None, model);
        }
    }

    fn image(
        &mut self,
        color: &ufbx::Texture,
        mask: Option<&ufbx::Texture>,
        model: &mut Model,
    ) -> Option<usize> {
        let mask = mask.filter(|mask| *mask.filename != *color.filename);
        let key = ImageFiles {
            color: color.filename.to_string(),
            mask: mask.map(|mask| mask.filename.to_string()),
            embedded_hash: self.images.hasher().hash_one(&color.content[..]),
        };
        if let Some(&known) = self.images.get(&key) {
            return known;
        }
        let mut image = self.load(color);
        if let (Ok(image), Some(mask)) = (&mut image, mask) {
            match self.load(mask) {
                Ok(mask) => image.mask = Some(Box::new(mask)),
                Err(reason) => model
                    .warnings
                    .push(lost_texture_warning(reason, self.source.path)),
            }
        }
        let index = self.source.add_image(image, model);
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
            self.source
                .files
                .read(&self.find(written, name)?, limits::FILE_BYTES)?
        } else {
            texture.content.to_vec()
        };
        Ok(EncodedImage::new(name, bytes))
    }

    /// The path that was stored is often of the author's machine, so the name alone is tried too.
    fn find(&self, written: &str, name: &str) -> Result<PathBuf> {
        if let Ok(path) = self.source.find(written) {
            return Ok(path);
        }
        let own_folder = format!("{}.fbm", files::stem(self.source.path));
        for folder in TEXTURE_FOLDERS.into_iter().chain([own_folder.as_str()]) {
            if let Ok(path) = self.source.find(&format!("{folder}/{name}")) {
                return Ok(path);
            }
        }
        self.source.find(name)
    }
}

fn pictures_of(source: &ufbx::Material) -> Result<Pictures<Picture<'_>>> {
    let ufbx::Material { pbr, fbx, .. } = source;
    // ufbx gives Phong's shininess as a roughness, but a map of it means the opposite.
    let roughness = file_of(&pbr.roughness).filter(|_| is_physical(source));
    Ok(Pictures {
        color: picture_of(file_of(&pbr.base_color))?,
        normals: picture_of(file_of(&pbr.normal_map).or(file_of(&fbx.bump)))?,
        roughness: picture_of(roughness)?,
    })
}

fn picture_of(texture: Option<&ufbx::Texture>) -> Result<Option<Picture<'_>>> {
    let Some(texture) = texture else {
        return Ok(None);
    };
    let sampling = sampling_of(texture)?;
    Ok(Some(Picture { texture, sampling }))
}

fn is_physical(material: &ufbx::Material) -> bool {
    !matches!(
        material.shader_type,
        ufbx::ShaderType::Unknown | ufbx::ShaderType::FbxLambert | ufbx::ShaderType::FbxPhong
    )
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
    let scale = Vec2::from(checked([m.m00, m.m11])?);
    let offset = Vec2::from(checked([m.m03, m.m13])?);
    let wrap = [texture.wrap_u, texture.wrap_v].map(|mode| {
        if mode == ufbx::WrapMode::Clamp {
            Wrap::Clamp
        } else {
            Wrap::Repeat
        }
    });
    Ok(Sampling {
        scale,
        offset: flip_v(offset, scale),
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
