//! Finds the part of a rig that the config names.

use indexmap::IndexSet;

use crate::config::Spanned;
use crate::error::Result;
use crate::rig::{Mesh, Rig};

pub fn find_mesh(rig: &Rig, name: &Spanned<String>) -> Result<usize> {
    match rig.meshes.iter().position(|mesh| mesh.name == name.value) {
        Some(index) => Ok(index),
        None => Err(name.unknown("mesh", rig.meshes.iter().map(|mesh| &mesh.name))),
    }
}

pub fn find_target(rig: &Rig, name: &Spanned<String>) -> Result<usize> {
    let unprefixed = name.strip_prefix("target:").unwrap_or(name);
    rig.target_named(unprefixed)
        .ok_or_else(|| name.unknown("target", rig.targets.keys()))
}

/// Fails unless one of the meshes has a material of this name.
pub fn check_material<'a>(
    name: &Spanned<String>,
    meshes: impl IntoIterator<Item = &'a Mesh>,
) -> Result<()> {
    let materials = meshes.into_iter().flat_map(|mesh| &mesh.materials);
    let known_names: IndexSet<&String> = materials.map(|material| &material.name).collect();
    if !known_names.contains(&name.value) {
        return Err(name.unknown("material", known_names));
    }
    Ok(())
}
