//! A glTF as an asset.

use std::path::Path;

use rayon::prelude::*;

use super::{Asset, Piece};
use crate::config::Normals;
use crate::error::Result;
use crate::formats::gltf;
use crate::formats::model::{Model, ModelMesh};
use crate::scene::assets::Assets;
use crate::scene::{Deltas, Geometry, Shared, Texture};
use crate::{files, limits};

pub fn load(assets: &Assets, path: &Path, normals: Normals) -> Result<Asset> {
    assets.cached_model(path, None, normals, |assets| {
        let mut fetch =
            |name: &str| files::read(&assets.find_beside(path, name)?, limits::FILE_BYTES);
        let Model {
            meshes,
            joints,
            bones,
            clips,
            pictures,
            mut warnings,
        } = gltf::read(path, files::read(path, limits::FILE_BYTES)?, &mut fetch)?;
        let textures: Vec<_> = pictures
            .into_par_iter()
            .map(|picture| Texture::decode(picture.bytes, Path::new(&picture.name)))
            .collect();
        warnings.extend(textures.iter().filter_map(|texture| {
            Some(
                texture
                    .as_ref()
                    .err()?
                    .clone()
                    .in_file(path)
                    .help("a plain colour is used"),
            )
        }));
        let piece = |ModelMesh {
                         name,
                         surface,
                         materials,
                         binding,
                         shapes,
                     }| {
            let geometry = Shared::new(Geometry::new(surface));
            let materials = materials.iter().map(|material| {
                material.with_texture(
                    material
                        .texture
                        .and_then(|index| textures[index].clone().ok()),
                )
            });
            let targets = shapes.into_par_iter().map(|named| {
                (
                    named.name,
                    named.weight,
                    Shared::new(Deltas::new(&geometry, &named.shape, normals)),
                )
            });
            Piece {
                name,
                materials: materials.collect(),
                targets: targets.collect(),
                geometry,
                face_hash: None,
                binding,
            }
        };
        let pieces = meshes.into_par_iter().map(piece).collect();
        Ok(Asset {
            pieces,
            joints,
            bones,
            clips: clips.into_iter().map(Shared::new).collect(),
            warnings,
        })
    })
}
