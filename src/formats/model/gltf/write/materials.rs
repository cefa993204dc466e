//! Writes a model's images and materials. Image `i` becomes texture `i`.

use glam::Vec3;
use gltf::json::material::{AlphaCutoff, AlphaMode, PbrBaseColorFactor, StrengthFactor};
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};

use super::writer::Writer;
use crate::formats::model::gltf::conventions::to_linear;
use crate::model::{Alpha, EncodedImage, Material};

impl Writer<'_> {
    /// The image is a PNG or a JPEG, which are the two that glTF allows.
    pub fn add_texture(&mut self, image: &EncodedImage) {
        let mime_type = if image.bytes.starts_with(b"\x89PNG") {
            "image/png"
        } else {
            "image/jpeg"
        };
        let view = self.add_view(&image.bytes, None);
        let source = self.json.push(json::Image {
            buffer_view: Some(view),
            mime_type: Some(json::image::MimeType(mime_type.into())),
            name: Some(image.name.clone()),
            uri: None,
            extensions: None,
            extras: None,
        });
        self.json.push(json::Texture {
            source,
            name: None,
            sampler: None,
            extensions: None,
            extras: None,
        });
    }

    /// A material that is equal to an earlier one is not written again.
    pub fn add_material(&mut self, material: &Material<usize>) -> Index<json::Material> {
        if let Some(index) = self
            .materials
            .iter()
            .position(|earlier| earlier == material)
        {
            return Index::new(index as u32);
        }
        self.materials.push(material.clone());
        self.json.push(convert(material))
    }
}

fn convert(source: &Material<usize>) -> json::Material {
    let mut material = json::Material {
        name: Some(source.name.clone()),
        double_sided: source.double_sided,
        ..json::Material::default()
    };

    let pbr = &mut material.pbr_metallic_roughness;
    let color = to_linear(source.color.unwrap_or(Vec3::ONE));
    pbr.base_color_factor = PbrBaseColorFactor(color.extend(source.opacity).into());
    if let Some(image) = source.texture {
        pbr.base_color_texture = Some(json::texture::Info {
            index: Index::new(image as u32),
            tex_coord: 0,
            extensions: None,
            extras: None,
        });
    }
    pbr.metallic_factor = StrengthFactor(0.0);
    pbr.roughness_factor = StrengthFactor(source.roughness);

    match source.alpha {
        Alpha::Ignore => material.alpha_mode = Valid(AlphaMode::Opaque),
        Alpha::Blend => material.alpha_mode = Valid(AlphaMode::Blend),
        Alpha::Mask(cutoff) => {
            material.alpha_mode = Valid(AlphaMode::Mask);
            material.alpha_cutoff = Some(AlphaCutoff(cutoff));
        }
    }
    material
}
