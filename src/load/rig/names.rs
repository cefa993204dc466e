//! Finds the part of a rig that the config names.

use crate::config::Spanned;
use crate::error::Result;
use crate::rig::{Mesh, Rig};

pub fn find_mesh(rig: &Rig, name: &Spanned<String>) -> Result<usize> {
    match rig.meshes.iter().position(|mesh| mesh.name == name.value) {
        Some(index) => Ok(index),
        None => Err(name.unknown("mesh", rig.meshes.iter().map(|mesh| &mesh.name))),
    }
}

/// Fails unless the mesh has a material of this name.
pub fn check_mesh_material(name: &Spanned<String>, mesh: &Mesh) -> Result<()> {
    let known_names = mesh.materials.iter().map(|material| &material.name);
    if !known_names.clone().any(|known| *known == name.value) {
        return Err(name.unknown("material", known_names));
    }
    Ok(())
}
