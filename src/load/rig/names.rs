//! Finds the part of a rig that the config names.

use crate::config::Spanned;
use crate::error::Result;
use crate::rig::Rig;

pub fn find_mesh(rig: &Rig, name: &Spanned<String>) -> Result<usize> {
    match rig.meshes.iter().position(|mesh| mesh.name == name.value) {
        Some(index) => Ok(index),
        None => Err(name.unknown("mesh", rig.meshes.iter().map(|mesh| &mesh.name))),
    }
}
