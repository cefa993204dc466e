//! An OBJ file with its materials.

use std::path::Path;

use super::{Asset, Piece};
use crate::config::MeshSpec;
use crate::error::{Error, Result};
use crate::files::{self, Text};
use crate::formats::obj::{self, FaceHash};
use crate::scene::assets::Assets;
use crate::scene::{Geometry, Material, Shared};

#[derive(Clone)]
pub struct ObjFile {
    geometry: Shared<Geometry>,
    libraries: Vec<String>,
    face_hash: FaceHash,
}

pub fn load(assets: &Assets, path: &Path, spec: &MeshSpec) -> Result<Asset> {
    let obj = assets.caches.objs.get(path, (), || {
        let obj::Obj {
            surface,
            libraries,
            face_hash,
        } = obj::read(&Text::read(path)?)?;
        Ok(ObjFile {
            geometry: Shared::new(Geometry::new(surface)),
            libraries,
            face_hash,
        })
    })?;
    let name = spec
        .name
        .as_ref()
        .map_or_else(|| files::stem(path), |name| name.value.clone());
    let mut warnings = Vec::new();
    let materials = materials(assets, spec, path, &obj, &name, &mut warnings)?;
    let piece = Piece {
        name,
        geometry: obj.geometry,
        face_hash: obj.face_hash,
        materials,
        binding: None,
        targets: Vec::new(),
    };
    Ok(Asset {
        pieces: vec![piece],
        warnings,
        ..Asset::default()
    })
}

/// A missing MTL or texture costs only colour, so it is a warning, and none if the scene gives a texture itself.
fn materials(
    assets: &Assets,
    spec: &MeshSpec,
    path: &Path,
    obj: &ObjFile,
    name: &str,
    warnings: &mut Vec<Error>,
) -> Result<Vec<Material>> {
    let mut libraries = Vec::new();
    for line in &obj.libraries {
        // One name with spaces in it, or several names.
        let several = |_| {
            line.split_whitespace()
                .map(|name| assets.find_beside(path, name))
                .collect()
        };
        match assets
            .find_beside(path, line)
            .map(|found| vec![found])
            .or_else(several)
        {
            Ok(found) => {
                for file in found {
                    libraries.push((assets.library(&file)?, file));
                }
            }
            Err(_) if spec.texture.is_some() => {}
            Err(_) => warnings.push(
                Error::new(format!(
                    "the material file `{line}` is missing, so plain colours are used"
                ))
                .in_file(path),
            ),
        }
    }
    let mut materials: Vec<Material> = Vec::new();
    for part in &obj.geometry.parts {
        let name = part.material.as_deref().unwrap_or(name);
        let mut known = libraries
            .iter()
            .flat_map(|(library, file)| library.iter().map(move |material| (material, file)));
        let Some((material, library)) = known.find(|(material, _)| material.name == name) else {
            let is_dressed = spec.texture.is_some()
                || assets
                    .document
                    .config
                    .material
                    .keys()
                    .any(|own| **own == name);
            if let Some((_, library)) = libraries
                .first()
                .filter(|_| part.material.is_some() && !is_dressed)
            {
                warnings.push(
                    Error::new(format!(
                        "there is no material `{name}`, so a plain colour is used"
                    ))
                    .in_file(library),
                );
            }
            materials.push(Material::plain(name));
            continue;
        };
        let texture = material.texture.as_ref().filter(|_| spec.texture.is_none());
        materials.push(
            material.with_texture(
                texture.and_then(|file| assets.texture_beside(library, file, warnings)),
            ),
        );
    }
    Ok(materials)
}
