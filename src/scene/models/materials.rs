//! `[material.NAME]`.

use indexmap::IndexSet;

use crate::error::{Error, Result};
use crate::scene::Rig;
use crate::scene::assets::Assets;

pub fn apply_overrides(assets: &Assets, rig: &mut Rig, warnings: &mut Vec<Error>) -> Result<()> {
    for (name, spec) in &assets.document.config.material {
        let known: IndexSet<_> = rig
            .meshes
            .iter()
            .flat_map(|mesh| &mesh.materials)
            .map(|material| &material.name)
            .collect();
        if !known.contains(&name.value) {
            return Err(assets
                .document
                .place(name, Error::unknown("material", name, known)));
        }
        let texture = spec
            .texture
            .as_ref()
            .map(|file| assets.named_texture(file))
            .transpose()?;
        for material in rig
            .meshes
            .iter_mut()
            .flat_map(|mesh| &mut mesh.materials)
            .filter(|material| material.name == **name)
        {
            texture
                .iter()
                .for_each(|texture| material.replace_texture(texture));
            material.color = spec.color.map(|color| color.vec3()).or(material.color);
            material.roughness = spec
                .roughness
                .map_or(material.roughness, |roughness| roughness.0);
            material.opacity = if spec.hide {
                0.0
            } else {
                spec.opacity.map_or(material.opacity, |opacity| opacity.0)
            };
        }
    }
    for mesh in rig
        .meshes
        .iter_mut()
        .filter(|mesh| mesh.geometry.uvs.is_empty())
    {
        if let Some(texture) = mesh
            .materials
            .iter_mut()
            .filter_map(|material| material.texture.take())
            .last()
        {
            let message = format!(
                "`{}` has no texture coordinates, so `{}` is not shown",
                mesh.name, texture.name
            );
            warnings.push(Error::new(message).help("export the mesh with its UVs"));
        }
    }
    Ok(())
}
