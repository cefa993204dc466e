//! Writes a model's images and materials.

use glam::Vec3;
use gltf::json::extensions::texture::{
    TextureTransform, TextureTransformOffset, TextureTransformScale,
};
use gltf::json::material::{AlphaCutoff, AlphaMode, PbrBaseColorFactor, StrengthFactor};
use gltf::json::texture::{MagFilter, WrappingMode};
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};

use super::writer::Writer;
use crate::formats::model::gltf::conventions::{from_exact_srgb, to_linear};
use crate::model::{Alpha, EncodedImage, Material, Sampling, Wrap};

const TEXTURE_TRANSFORM: &str = "KHR_texture_transform";
const UNLIT: &str = "KHR_materials_unlit";

impl Writer<'_> {
    /// The image must be a PNG or a JPEG, as glTF allows no other format.
    pub fn add_image(&mut self, image: &EncodedImage) {
        let mime_type = if image.bytes.starts_with(b"\x89PNG") {
            "image/png"
        } else {
            "image/jpeg"
        };
        let view = self.add_view(&image.bytes, None);
        self.json.push(json::Image {
            buffer_view: Some(view),
            mime_type: Some(json::image::MimeType(mime_type.into())),
            name: Some(image.name.clone()),
            uri: None,
            extensions: None,
            extras: None,
        });
    }

    fn add_texture(&mut self, image: usize, sampling: Sampling) -> json::texture::Info {
        let [wrap_s, wrap_t] = sampling.wrap.map(|wrap| {
            Valid(match wrap {
                Wrap::Repeat => WrappingMode::Repeat,
                Wrap::Mirror => WrappingMode::MirroredRepeat,
                Wrap::Clamp => WrappingMode::ClampToEdge,
            })
        });
        let sampler = self.json.push(json::texture::Sampler {
            wrap_s,
            wrap_t,
            mag_filter: sampling.is_pixelated.then_some(Valid(MagFilter::Nearest)),
            ..Default::default()
        });
        let index = self.json.push(json::Texture {
            source: Index::new(image as u32),
            sampler: Some(sampler),
            name: None,
            extensions: None,
            extras: None,
        });

        let mut info = json::texture::Info {
            index,
            tex_coord: 0,
            extensions: None,
            extras: None,
        };
        if sampling.has_transform() {
            self.note_extension(TEXTURE_TRANSFORM);
            let transform = TextureTransform {
                scale: TextureTransformScale(sampling.scale.into()),
                offset: TextureTransformOffset(sampling.offset.into()),
                ..Default::default()
            };
            info.extensions.get_or_insert_default().texture_transform = Some(transform);
        }
        info
    }

    fn note_extension(&mut self, name: &str) {
        if !self.json.extensions_used.iter().any(|used| used == name) {
            self.json.extensions_used.push(name.to_owned());
        }
    }

    /// A material that is equal to an earlier one is not written again.
    pub fn add_material(&mut self, material: &Material<usize>) -> Index<json::Material> {
        if let Some(index) = self.materials.iter().position(|known| known == material) {
            return Index::new(index as u32);
        }
        self.materials.push(material.clone());
        let mut converted = convert(material);
        let textures =
            material.convert_maps(|&image| Some(self.add_texture(image, material.sampling)));
        converted.pbr_metallic_roughness.base_color_texture = textures.texture;
        converted.pbr_metallic_roughness.metallic_roughness_texture = textures.roughness_map;
        converted.normal_texture = textures
            .normal_map
            .map(|info| as_normal_texture(info, material.normal_strength));
        if material.is_unlit {
            self.note_extension(UNLIT);
            let extensions = &mut converted.extensions.get_or_insert_default().others;
            extensions.insert(UNLIT.to_owned(), serde_json::json!({}));
        }
        self.json.push(converted)
    }
}

fn as_normal_texture(info: json::texture::Info, scale: f32) -> json::material::NormalTexture {
    let mut texture = json::material::NormalTexture {
        index: info.index,
        scale,
        tex_coord: info.tex_coord,
        extensions: None,
        extras: None,
    };
    if let Some(transform) = info.extensions.and_then(|all| all.texture_transform) {
        let others = &mut texture.extensions.get_or_insert_default().others;
        others.insert(TEXTURE_TRANSFORM.to_owned(), serde_json::json!(transform));
    }
    texture
}

fn convert(source: &Material<usize>) -> json::Material {
    let mut material = json::Material {
        name: Some(source.name.clone()),
        double_sided: source.double_sided,
        ..json::Material::default()
    };

    let pbr = &mut material.pbr_metallic_roughness;
    let srgb = source.color.unwrap_or(Vec3::ONE);
    let color = if source.is_unlit {
        from_exact_srgb(srgb)
    } else {
        to_linear(srgb)
    };
    pbr.base_color_factor = PbrBaseColorFactor(color.extend(source.opacity).into());
    pbr.metallic_factor = StrengthFactor(0.0);
    pbr.roughness_factor = StrengthFactor(source.roughness);

    let (mode, cutoff) = match source.alpha {
        Alpha::Ignore => (AlphaMode::Opaque, None),
        Alpha::Blend => (AlphaMode::Blend, None),
        Alpha::Mask(cutoff) => (AlphaMode::Mask, Some(AlphaCutoff(cutoff))),
    };
    (material.alpha_mode, material.alpha_cutoff) = (Valid(mode), cutoff);
    material
}
