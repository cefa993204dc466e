//! Reads a glTF's materials: the base colour, the three pictures, the sampler, and transparency.

use glam::{Affine2, Vec2, Vec3};
use gltf::json;
use gltf::json::material::AlphaMode;
use gltf::json::texture::{MagFilter, WrappingMode};
use gltf::json::validation::Checked::Valid;

use super::checks::{error_in, look_up, valid};
use super::file::{File, load_uri};
use super::look::Look;
use super::reader::Reader;
use crate::error::{Error, Result};
use crate::formats::model::gltf::conventions::{to_exact_srgb, to_srgb};
use crate::formats::model::source::ModelSource;
use crate::formats::model::texture_maps::{ImageTable, TextureMap, UvMapping};
use crate::limits;
use crate::model::{Alpha, EncodedImage, Material, Sampling, Wrap};

const DEFAULT_ALPHA_CUTOFF: f32 = 0.5;
/// A normal map's scale is held to this, at which every slope in it is as good as vertical.
const STEEPEST_NORMALS: f32 = 1000.0;
/// What the `gltf` crate gives for a texture that has no `source`.
const NO_IMAGE: usize = u32::MAX as usize;

/// A material, and how its texture is laid on a mesh.
pub struct MappedMaterial {
    pub material: Material<usize>,
    pub mapping: UvMapping,
}

fn mapping_of(texture: &json::texture::Info) -> UvMapping {
    let mut mapping = UvMapping {
        set: texture.tex_coord,
        transform: Affine2::IDENTITY,
    };
    if let Some(extensions) = &texture.extensions
        && let Some(written) = &extensions.texture_transform
    {
        mapping.set = written.tex_coord.unwrap_or(texture.tex_coord);
        mapping.transform = Affine2::from_scale_angle_translation(
            Vec2::from(written.scale.0),
            -written.rotation.0,
            Vec2::from(written.offset.0),
        );
    }
    mapping
}

impl MappedMaterial {
    pub fn plain(name: &str) -> Self {
        Self {
            material: Material {
                alpha: Alpha::Ignore,
                ..Material::plain(name)
            },
            mapping: UvMapping::default(),
        }
    }
}

/// Gives every material, and adds the images that they use to the model.
pub fn read(source: &ModelSource, reader: &mut Reader) -> Result<Vec<MappedMaterial>> {
    let file = reader.file;
    let mut images = ImageTable::default();
    let mut materials = Vec::new();
    for (index, json_material) in file.json.materials.iter().enumerate() {
        let in_this_material = || error_in("materials", index);
        let mut look =
            Look::of(json_material, &mut reader.model.warnings).map_err(in_this_material())?;
        look.is_unlit |= is_mtoon_of_vrm_0(file, index);
        if look.is_unlit {
            look.normal_map = None;
            look.roughness_map = None;
        }
        let (unread, mapping) = convert(json_material, &look, index)
            .and_then(|material| with_maps(material, &look, source, file))
            .map_err(in_this_material())?;
        let mut material = images.add(source, unread, &mut reader.model);
        // The factor of a map means nothing without it.
        if let Some(roughness) = look.roughness
            && look.roughness_map.is_some() == material.roughness_map.is_some()
        {
            material.roughness = roughness.clamp(0.0, 1.0);
        }
        materials.push(MappedMaterial { material, mapping });
    }
    Ok(materials)
}

/// Also gives the mapping that the material's meshes are to use.
fn with_maps<'a>(
    mut material: Material<TextureMap<'a>>,
    look: &Look,
    source: &'a ModelSource,
    file: &'a File,
) -> Result<(Material<TextureMap<'a>>, UvMapping)> {
    let map = |texture: &Option<json::texture::Info>| -> Result<Option<TextureMap<'a>>> {
        let image = image_of(file, texture.as_ref())?;
        Ok(image
            .zip(texture.as_ref())
            .map(|(index, texture)| TextureMap {
                name: format!("images[{index}]"),
                mapping: mapping_of(texture),
                image_id: index as u64,
                read_image: Box::new(move || {
                    load_image(source, file, index).map_err(error_in("images", index))
                }),
            }))
    };
    material.texture = map(&look.texture)?;
    material.normal_map = map(&look.normal_map)?;
    material.roughness_map = map(&look.roughness_map)?;

    let textures = [&look.texture, &look.normal_map, &look.roughness_map];
    let Some(first) = textures.into_iter().flatten().next() else {
        return Ok((material, UvMapping::default()));
    };
    material.sampling = sampling_of(file, first)?;
    let mapping = mapping_of(first);
    if !mapping
        .transform
        .to_cols_array()
        .into_iter()
        .all(limits::is_usable)
    {
        return Err(Error::new("its texture transform is not finite"));
    }
    Ok((material, mapping))
}

/// VRM 0.x keeps its materials' shaders in a list of its own.
fn is_mtoon_of_vrm_0(file: &File, material: usize) -> bool {
    let vrm = file
        .json
        .extensions
        .as_ref()
        .and_then(|extensions| extensions.others.get("VRM"));
    vrm.is_some_and(|vrm| vrm["materialProperties"][material]["shader"] == "VRM/MToon")
}

/// Everything but the pictures, and the roughness that goes with one of them.
fn convert<T>(source: &json::Material, look: &Look, index: usize) -> Result<Material<T>> {
    let name = source
        .name
        .clone()
        .unwrap_or_else(|| format!("material{index}"));
    let mut material = Material::plain(name);
    let color = look.color.truncate();
    // White under a texture is no colour of its own. If the texture is lost, the default is better.
    if color != Vec3::ONE || look.texture.is_none() {
        material.color = Some(if look.is_unlit {
            to_exact_srgb(color)
        } else {
            to_srgb(color)
        });
    }
    if let Some(normals) = &source.normal_texture {
        material.normal_strength = normals.scale.clamp(-STEEPEST_NORMALS, STEEPEST_NORMALS);
    }
    material.double_sided = source.double_sided;
    material.is_unlit = look.is_unlit;
    set_transparency(&mut material, source, look.color.w)?;
    material.opacity *= 1.0 - look.transmission;
    Ok(material)
}

fn sampling_of(file: &File, info: &json::texture::Info) -> Result<Sampling> {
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

/// glTF multiplies the texture's alpha by `alpha_factor`.
fn set_transparency<T>(
    material: &mut Material<T>,
    source: &json::Material,
    alpha_factor: f32,
) -> Result<()> {
    match valid(&source.alpha_mode, "alphaMode")? {
        AlphaMode::Opaque => material.alpha = Alpha::Ignore,
        AlphaMode::Mask => {
            let cutoff = source
                .alpha_cutoff
                .map_or(DEFAULT_ALPHA_CUTOFF, |cutoff| cutoff.0);
            material.alpha = Alpha::Mask(cutoff / alpha_factor.max(1e-6));
            material.opacity = if alpha_factor >= cutoff { 1.0 } else { 0.0 };
        }
        AlphaMode::Blend => {
            material.alpha = Alpha::Blend;
            material.opacity = alpha_factor;
        }
    }
    Ok(())
}

/// The index in the file of a texture's image, if it has one.
fn image_of(file: &File, texture: Option<&json::texture::Info>) -> Result<Option<usize>> {
    let Some(info) = texture else {
        return Ok(None);
    };
    let texture = look_up(&file.json.textures, "textures", info.index.value())?;
    if texture.source.value() != NO_IMAGE {
        return Ok(Some(texture.source.value()));
    }
    // WebP and Basis images are named by an extension instead.
    let Some(extensions) = &texture.extensions else {
        return Ok(None);
    };
    let image = extensions
        .others
        .values()
        .find_map(|extension| extension.get("source")?.as_u64());
    Ok(image.map(|index| index as usize))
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
    Ok(EncodedImage::new(&name, bytes))
}
