//! Adds a material's texture maps to a model, in the same way for every format.

use std::collections::HashMap;

use glam::{Affine2, Vec2};

use super::source::{ModelSource, lost_texture_warning};
use crate::error::{Error, Result};
use crate::files::fingerprint;
use crate::limits;
use crate::model::{EncodedImage, Material, Model, Sampling};

/// One of a material's maps, before its image has been read.
pub struct TextureMap<'a> {
    /// What messages call it.
    pub name: String,
    pub mapping: UvMapping,
    /// Maps that show the same image have the same number, and the image is read only once.
    pub image_id: u64,
    pub read_image: Box<dyn Fn() -> Result<EncodedImage> + 'a>,
}

/// Where a map lies on a mesh.
#[derive(Default, PartialEq)]
pub struct UvMapping {
    /// Which of the mesh's sets of texture coordinates it uses.
    pub set: u32,
    pub transform: Affine2,
}

impl From<Sampling> for UvMapping {
    fn from(sampling: Sampling) -> Self {
        let transform = Affine2::from_scale_angle_translation(sampling.scale, 0.0, sampling.offset);
        Self { set: 0, transform }
    }
}

impl<'a> TextureMap<'a> {
    /// A map whose image is a file. `source` is the file that names it.
    pub fn of_file(source: ModelSource<'a>, name: &'a str, sampling: Sampling) -> Self {
        let read_image = move || {
            let path = source.find(name)?;
            let bytes = source.files.read(&path, limits::FILE_BYTES)?;
            Ok(EncodedImage::new(&path.display().to_string(), bytes))
        };
        Self {
            name: name.to_owned(),
            mapping: sampling.into(),
            image_id: fingerprint((source.path, name)),
            read_image: Box::new(read_image),
        }
    }
}

/// The images of one model that have been read so far.
#[derive(Default)]
pub struct ImageTable {
    /// Each image's index in the model by its id, or `None` if it could not be read.
    indices: HashMap<u64, Option<usize>>,
}

impl ImageTable {
    /// Adds a material's images to `model`, and gives the material with their indices in place of
    /// its maps. A map that cannot be drawn is left out with a warning.
    pub fn add(
        &mut self,
        source: &ModelSource,
        mut material: Material<TextureMap>,
        model: &mut Model,
    ) -> Material<usize> {
        drop_misplaced_maps(&mut material, &mut model.warnings);
        if source.is_retextured {
            material.texture = None;
            material.opacity_map = None;
        }
        material.map_pictures(|map| {
            let index = self.indices.entry(map.image_id);
            *index.or_insert_with(|| add_image(source, map, model))
        })
    }
}

/// All of a material's maps are drawn with one set of texture coordinates, which is its first map's.
fn drop_misplaced_maps(material: &mut Material<TextureMap>, warnings: &mut Vec<Error>) {
    let mut first = material.texture.as_ref().or(material.opacity_map.as_ref());
    for slot in [&mut material.normal_map, &mut material.roughness_map] {
        if let Some(first) = first
            && let Some(map) = slot.take_if(|map| map.mapping != first.mapping)
        {
            warnings.push(Error::new(format!(
                "the map `{}` is laid out otherwise than its material's colour, and is not drawn",
                map.name
            )));
        }
        first = first.or(slot.as_ref());
    }
}

fn add_image(source: &ModelSource, map: &TextureMap, model: &mut Model) -> Option<usize> {
    let held_bytes: usize = model.images.iter().map(|image| image.bytes.len()).sum();
    match limits::PARSER_BYTES
        .check(held_bytes)
        .and_then(|_| (map.read_image)())
    {
        Ok(image) => {
            model.images.push(image);
            Some(model.images.len() - 1)
        }
        Err(reason) => {
            model
                .warnings
                .push(lost_texture_warning(reason, source.path));
            None
        }
    }
}

/// Most formats measure v from the bottom of the image, and a model from the top. This takes a
/// texture's offset from either to the other.
pub fn flip_v(offset: Vec2, scale: Vec2) -> Vec2 {
    offset.with_y(1.0 - scale.y - offset.y)
}

/// A plain material with at most a colour texture, whose file the model names.
pub fn simple_material(
    source: &ModelSource,
    name: &str,
    texture_file: Option<&str>,
    model: &mut Model,
) -> Material<usize> {
    let material = Material {
        texture: texture_file.map(|file| TextureMap::of_file(*source, file, Sampling::default())),
        ..Material::plain(name)
    };
    ImageTable::default().add(source, material, model)
}
