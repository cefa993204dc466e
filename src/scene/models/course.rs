//! `.skel`, `.skin` and `.rig` files as assets.

use std::path::{Path, PathBuf};

use super::{Asset, Piece, targets};
use crate::config::Normals;
use crate::error::Result;
use crate::files::{self, Text};
use crate::formats::course::{rig, skel, skin};
use crate::scene::assets::Assets;
use crate::scene::{Geometry, Material, Shared};

pub fn skeleton(path: &Path) -> Result<Asset> {
    Ok(Asset {
        joints: skel::read(&Text::read(path)?)?,
        ..Asset::default()
    })
}

/// Without a skeleton, the skin stands as it was bound.
pub fn skin(assets: &Assets, path: &Path, skeleton_file: Option<PathBuf>) -> Result<Asset> {
    assets.cached_model(path, skeleton_file.clone(), Normals::Blend, |assets| {
        skeleton_file
            .iter()
            .for_each(|file| assets.sources().add(file));
        let skeleton = skeleton_file.as_deref().map(skeleton).transpose()?;
        let skin = skin::read(
            &Text::read(path)?,
            skeleton.as_ref().map(|skeleton| skeleton.joints.len()),
        )?;
        let binding = skeleton.is_some().then_some(skin.binding);
        let mut asset = skeleton.map_or_else(Asset::default, |skeleton| Asset {
            bones: skin.bones,
            ..skeleton
        });
        let name = files::stem(path);
        let mut material =
            Material::plain(skin.surface.groups[0].material.as_ref().unwrap_or(&name));
        material.texture = skin
            .texture
            .and_then(|file| assets.texture_beside(path, &file, &mut asset.warnings));
        let geometry = Shared::new(Geometry::new(skin.surface));
        asset.pieces.push(Piece {
            name,
            geometry,
            face_hash: None,
            materials: vec![material],
            binding,
            targets: Vec::new(),
        });
        Ok(asset)
    })
}

pub fn rig(assets: &Assets, path: &Path, normals: Normals) -> Result<Asset> {
    let text = Text::read(path)?;
    let names = rig::read(&text)?;
    let find = |name: &str| {
        assets
            .find_beside(path, name)
            .map_err(|error| text.place_on(name, error))
    };
    let mut asset = skin(assets, &find(names.skin)?, Some(find(names.skeleton)?))?;
    for piece in &mut asset.pieces {
        for name in &names.morphs {
            let file = find(name)?;
            piece.targets.push((
                files::stem(&file),
                0.0,
                targets::load_one(assets, &file, piece, normals)?,
            ));
        }
    }
    Ok(asset)
}
