//! Reads a glTF's materials: the base colour, the texture maps, the sampler, and transparency.

use glam::{Affine2, Vec3};
use gltf::json;
use gltf::json::material::AlphaMode;
use gltf::json::texture::{Info, MagFilter, WrappingMode};
use gltf::json::validation::Checked::Valid;

use super::file::{File, load_uri};
use super::lookup::{error_in, look_up, valid};
use super::material_models::Appearance;
use crate::error::{Error, Result};
use crate::formats::model::gltf::conventions::{to_exact_srgb, to_srgb};
use crate::formats::model::source::ModelSource;
use crate::formats::model::texture_maps::{ImageTable, TextureMap, UvMapping};
use crate::limits;
use crate::model::{Alpha, EncodedImage, Material, Model, Sampling, Wrap};

const DEFAULT_ALPHA_CUTOFF: f32 = 0.5;
/// A normal map's scale is clamped to this, at which every slope in it is as good as vertical.
const MAX_NORMAL_SCALE: f32 = 1000.0;
/// What the `gltf` crate gives for a texture that has no `source`.
const NO_IMAGE: usize = u32::MAX as usize;

/// A material, and how its maps are placed on a mesh.
pub struct MappedMaterial {
    pub material: Material<usize>,
    pub mapping: UvMapping,
}

impl MappedMaterial {
    pub fn plain(name: &str) -> Self {
        let (mut material, mapping) = (Material::plain(name), UvMapping::default());
        material.alpha = Alpha::Ignore;
        Self { material, mapping }
    }
}

/// Gives every material, and adds the images that they use to `model`.
pub fn read(source: &ModelSource, file: &File, model: &mut Model) -> Result<Vec<MappedMaterial>> {
    let mut images = ImageTable::new(source);
    (0..file.json.materials.len())
        .map(|index| convert(file, index, &mut images, model).map_err(error_in("materials", index)))
        .collect()
}

fn convert(
    file: &File,
    index: usize,
    images: &mut ImageTable,
    model: &mut Model,
) -> Result<MappedMaterial> {
    let written = &file.json.materials[index];
    let mut look = Appearance::of(written, &mut model.warnings)?;
    // VRM 0.x keeps its materials' shaders in a list of its own.
    if let Some(vrm) = file.extension("VRM") {
        look.is_unlit |= vrm["materialProperties"][index]["shader"] == "VRM/MToon";
    }
    if look.is_unlit {
        (look.normal_map, look.roughness_map) = (None, None);
    }
    let mut unread = without_maps(written, &look, index)?;

    // The first map decides how all of them are sampled and placed.
    let mut mapping = UvMapping::default();
    let maps = [&look.texture, &look.normal_map, &look.roughness_map];
    if let Some(first) = maps.into_iter().flatten().next() {
        unread.sampling = sampling_of(file, first)?;
        mapping = mapping_of(first);
    }
    let numbers = mapping.transform.to_cols_array();
    if !numbers.into_iter().all(limits::is_usable) {
        return Err(Error::new("its texture transform is not finite"));
    }
    unread.texture = map_of(images.source, file, &look.texture)?;
    unread.normal_map = map_of(images.source, file, &look.normal_map)?;
    unread.roughness_map = map_of(images.source, file, &look.roughness_map)?;
    let mut material = images.add_maps(unread, &mapping, model);
    // Beside a roughness map, the roughness is only a factor, and means nothing without the map.
    if let Some(roughness) = look.roughness
        && look.roughness_map.is_some() == material.roughness_map.is_some()
    {
        material.roughness = roughness.clamp(0.0, 1.0);
    }
    Ok(MappedMaterial { material, mapping })
}

/// Converts everything but the maps and the roughness.
fn without_maps<T>(
    written: &json::Material,
    look: &Appearance,
    index: usize,
) -> Result<Material<T>> {
    let name = written.name.clone();
    let mut material = Material::plain(name.unwrap_or_else(|| format!("material{index}")));
    let (color, alpha_factor) = (look.color.truncate(), look.color.w);
    // White under a texture is no colour of its own. If the texture is lost, the default is better.
    if color != Vec3::ONE || look.texture.is_none() {
        material.color = Some(if look.is_unlit {
            to_exact_srgb(color)
        } else {
            to_srgb(color)
        });
    }
    if let Some(normals) = &written.normal_texture {
        material.normal_strength = normals.scale.clamp(-MAX_NORMAL_SCALE, MAX_NORMAL_SCALE);
    }
    material.double_sided = written.double_sided;
    material.is_unlit = look.is_unlit;

    let cutoff = written
        .alpha_cutoff
        .map_or(DEFAULT_ALPHA_CUTOFF, |cutoff| cutoff.0);
    (material.alpha, material.opacity) = match valid(&written.alpha_mode, "alphaMode")? {
        AlphaMode::Opaque => (Alpha::Ignore, 1.0),
        // glTF multiplies the texture's alpha by the factor before it compares with the cutoff.
        AlphaMode::Mask => (
            Alpha::Mask(cutoff / alpha_factor.max(1e-6)),
            if alpha_factor >= cutoff { 1.0 } else { 0.0 },
        ),
        AlphaMode::Blend => (Alpha::Blend, alpha_factor),
    };
    material.opacity *= 1.0 - look.transmission;
    Ok(material)
}

fn mapping_of(info: &Info) -> UvMapping {
    let (mut set, mut transform) = (info.tex_coord, Affine2::IDENTITY);
    if let Some(extensions) = &info.extensions
        && let Some(written) = &extensions.texture_transform
    {
        let (scale, offset) = (written.scale.0.into(), written.offset.0.into());
        set = written.tex_coord.unwrap_or(set);
        transform = Affine2::from_scale_angle_translation(scale, -written.rotation.0, offset);
    }
    UvMapping { set, transform }
}

fn sampling_of(file: &File, info: &Info) -> Result<Sampling> {
    let Some(index) = look_up(&file.json.textures, "textures", info.index.value())?.sampler else {
        return Ok(Sampling::default());
    };
    let sampler = look_up(&file.json.samplers, "samplers", index.value())?;
    let wrap = [&sampler.wrap_s, &sampler.wrap_t].map(|mode| match mode {
        Valid(WrappingMode::ClampToEdge) => Wrap::Clamp,
        Valid(WrappingMode::MirroredRepeat) => Wrap::Mirror,
        _ => Wrap::Repeat,
    });
    Ok(Sampling {
        wrap,
        is_pixelated: sampler.mag_filter == Some(Valid(MagFilter::Nearest)),
        ..Sampling::default()
    })
}

/// Gives `None` if there is no texture, or if the texture has no image.
fn map_of<'a>(
    source: ModelSource<'a>,
    file: &'a File,
    info: &Option<Info>,
) -> Result<Option<TextureMap<'a>>> {
    let Some(info) = info else {
        return Ok(None);
    };
    let texture = look_up(&file.json.textures, "textures", info.index.value())?;
    Ok(image_of(texture).map(|index| TextureMap {
        name: format!("images[{index}]"),
        mapping: mapping_of(info),
        image_id: index as u64,
        read_image: Box::new(move || {
            load_image(&source, file, index).map_err(error_in("images", index))
        }),
    }))
}

/// The index in the file of a texture's image. WebP and Basis images are named by an extension.
fn image_of(texture: &json::Texture) -> Option<usize> {
    if texture.source.value() != NO_IMAGE {
        return Some(texture.source.value());
    }
    let mut extensions = texture.extensions.as_ref()?.others.values();
    Some(extensions.find_map(|extension| extension["source"].as_u64())? as usize)
}

fn load_image(source: &ModelSource, file: &File, index: usize) -> Result<EncodedImage> {
    let image = look_up(&file.json.images, "images", index)?;
    let bytes = match (&image.uri, image.buffer_view) {
        (Some(uri), _) => load_uri(source, uri)?,
        (None, Some(view)) => file.view(view.value())?.to_vec(),
        (None, None) => return Err(Error::new("it has neither a `uri` nor a `bufferView`")),
    };
    let name = match &image.uri {
        Some(uri) if !uri.starts_with("data:") => uri.clone(),
        _ => format!("images[{index}]"),
    };
    Ok(EncodedImage { name, bytes })
}
