//! Applies the `[material.NAME]` sections, and removes the texture maps that cannot be drawn.

use indexmap::IndexSet;

use super::names::check_material;
use crate::config::{Config, Fraction, MaterialSpec};
use crate::error::{Error, Result};
use crate::load::assets::Assets;
use crate::rig::{Material, Mesh, Rig};

/// Applies each `[material.NAME]` section to every material of that name.
pub fn apply_overrides(config: &Config, assets: &Assets, rig: &mut Rig) -> Result<()> {
    for (name, spec) in &config.material {
        check_material(name, &rig.meshes)?;
        for material in rig.meshes.iter_mut().flat_map(|mesh| &mut mesh.materials) {
            if material.name == name.value {
                apply_override(spec, assets, material)?;
            }
        }
    }
    Ok(())
}

fn apply_override(spec: &MaterialSpec, assets: &Assets, material: &mut Material) -> Result<()> {
    if let Some(file) = &spec.texture {
        material.replace_texture(&assets.named_texture(file)?);
    }
    if let Some(file) = &spec.normal_map {
        material.normal_map = Some(assets.named_texture(file)?);
    }
    if let Some(strength) = spec.normal_strength {
        material.normal_strength = strength;
    }
    if let Some(file) = &spec.roughness_map {
        material.roughness_map = Some(assets.named_texture(file)?);
        material.roughness = 1.0;
    }
    if let Some(color) = spec.color {
        material.color = Some(color.vec3());
    }
    if let Some(Fraction(roughness)) = spec.roughness {
        material.roughness = roughness;
        if spec.roughness_map.is_none() {
            material.roughness_map = None;
        }
    }
    if let Some(Fraction(opacity)) = spec.opacity {
        material.opacity = opacity;
    }
    if spec.hide {
        material.opacity = 0.0;
    }
    Ok(())
}

/// Removes normal maps that are really bump maps or object-space maps, and warns once of each.
pub fn drop_unusable_normal_maps(rig: &mut Rig, warnings: &mut Vec<Error>) {
    let mut names = IndexSet::new();
    for material in rig.meshes.iter_mut().flat_map(|mesh| &mut mesh.materials) {
        let dropped = material
            .normal_map
            .take_if(|map| !map.is_a_tangent_space_map());
        names.extend(dropped.map(|map| map.name.clone()));
    }
    for name in names {
        let message = format!("`{name}` is not a normal map in tangent space, and is not drawn");
        warnings.push(
            Error::new(message).help("bake bump maps into normal maps, which are mostly pale blue"),
        );
    }
}

/// Removes the textures of meshes that have no UVs, with one warning for each mesh.
pub fn drop_unmapped_textures(rig: &mut Rig, warnings: &mut Vec<Error>) {
    let lacks_uvs = |mesh: &&mut Mesh| mesh.geometry.uvs.is_empty();
    for mesh in rig.meshes.iter_mut().filter(lacks_uvs) {
        let mut last_dropped = None;
        for material in &mut mesh.materials {
            last_dropped = material.maps().next().cloned().or(last_dropped);
            *material = material.convert_maps(|_| None);
        }
        if let Some(texture) = last_dropped {
            let message = format!(
                "`{}` has no texture coordinates, so `{}` is not shown",
                mesh.name, texture.name
            );
            warnings.push(Error::new(message).help("export the mesh with its UVs"));
        }
    }
}
