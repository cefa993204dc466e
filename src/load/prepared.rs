//! A model with the slow work done: meshes triangulated, shapes made sparse and images decoded.
//!
//! This is what the cache keeps of a model. Its large parts are shared, so it is cheap to clone.

use std::path::Path;

use rayon::prelude::*;

use super::masks;
use crate::error::{Error, Result};
use crate::files;
use crate::formats::media::picture;
use crate::formats::model::lost_texture_warning;
use crate::model::{
    Binding, Bone, Clip, Credits, EncodedImage, FileSpace, Joint, Model, ModelMesh, ShapeRole,
};
use crate::rig::{Deltas, Geometry, Material, NormalMode, Texture};
use crate::shared::Shared;

/// Its joints and bones are still numbered from its own first, not from the rig's.
#[derive(Clone)]
pub struct PreparedModel {
    pub meshes: Vec<PreparedMesh>,
    pub joints: Vec<Joint>,
    pub bones: Vec<Bone>,
    pub clips: Vec<Shared<Clip>>,
    pub material_libraries: Vec<String>,
    pub space: FileSpace,
    pub credits: Option<Credits>,
    pub warnings: Vec<Error>,
}

#[derive(Clone)]
pub struct PreparedMesh {
    pub name: String,
    pub geometry: Shared<Geometry>,
    /// One for each of the geometry's parts, or empty if they come from the material libraries.
    pub materials: Vec<Material>,
    /// Indexed by point.
    pub binding: Option<Binding>,
    pub targets: Vec<PreparedTarget>,
    /// Those that come after all of the scene's others.
    pub extra_targets: Vec<PreparedTarget>,
}

#[derive(Clone)]
pub struct PreparedTarget {
    pub name: String,
    pub alias: Option<String>,
    pub rest_weight: f32,
    pub role: ShapeRole,
    pub deltas: Shared<Deltas>,
}

impl PreparedModel {
    /// `path` is the model's file, for warnings to name.
    pub fn new(model: Model, path: &Path, normal_mode: NormalMode) -> Self {
        let mut warnings = model.warnings;
        let textures = decode_images(model.images, path, &mut warnings);
        let meshes = model
            .meshes
            .into_par_iter()
            .map(|mesh| PreparedMesh::new(mesh, &textures, normal_mode));
        Self {
            meshes: meshes.collect(),
            joints: model.joints,
            bones: model.bones,
            clips: model.clips.into_iter().map(Shared::new).collect(),
            material_libraries: model.material_libraries,
            space: model.space,
            credits: model.credits,
            warnings,
        }
    }
}

impl PreparedMesh {
    fn new(mesh: ModelMesh, textures: &[Option<Shared<Texture>>], normal_mode: NormalMode) -> Self {
        let geometry = Shared::new(Geometry::new(mesh.surface));
        let mut materials = Vec::new();
        for material in &mesh.materials {
            materials.push(material.map_pictures(|&image| textures[image].clone()));
        }
        let targets = mesh.shapes.into_par_iter().map(|named| PreparedTarget {
            name: named.name,
            alias: named.alias,
            role: named.role,
            rest_weight: named.rest_weight,
            deltas: Shared::new(Deltas::new(&geometry, &named.shape, normal_mode)),
        });
        Self {
            name: mesh.name,
            targets: targets.collect(),
            extra_targets: Vec::new(),
            geometry,
            materials,
            binding: mesh.binding,
        }
    }
}

/// An image that cannot be decoded gives `None`, and a warning.
fn decode_images(
    images: Vec<EncodedImage>,
    model_path: &Path,
    warnings: &mut Vec<Error>,
) -> Vec<Option<Shared<Texture>>> {
    let decoded: Vec<_> = images.into_par_iter().map(decode_image).collect();
    let mut textures = Vec::new();
    for outcome in decoded {
        match outcome {
            Ok(texture) => textures.push(Some(texture)),
            Err(error) => {
                warnings.push(lost_texture_warning(error, model_path));
                textures.push(None);
            }
        }
    }
    textures
}

fn decode_image(image: EncodedImage) -> Result<Shared<Texture>> {
    let color = decode_texture(image.bytes, Path::new(&image.name))?;
    let Some(mask) = image.mask else {
        return Ok(color);
    };
    let mask = decode_image(*mask)?;
    Ok(Shared::new(masks::masked(Some(&color), &mask)))
}

pub fn decode_texture(bytes: Vec<u8>, path: &Path) -> Result<Shared<Texture>> {
    let pixels = picture::decode(&bytes, path)?;
    let encoded = if picture::is_portable(&bytes) {
        Some(bytes)
    } else {
        None
    };
    Ok(Shared::new(Texture {
        name: files::name(path),
        has_alpha: picture::has_alpha(&pixels),
        pixels,
        encoded,
    }))
}
