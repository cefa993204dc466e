//! `EXT_mesh_gpu_instancing`: the places, within its node, of each copy of a mesh.

use glam::{Mat4, Quat, Vec3, Vec4};
use gltf::json::{Accessor, Index, Node};
use serde::Deserialize;

use super::file::File;
use crate::error::{Error, Result};
use crate::limits;

const NAME: &str = "EXT_mesh_gpu_instancing";

#[derive(Deserialize)]
#[serde(rename_all = "UPPERCASE")]
struct Attributes {
    translation: Option<Index<Accessor>>,
    rotation: Option<Index<Accessor>>,
    scale: Option<Index<Accessor>>,
}

/// A node without the extension has one copy, at its origin.
pub fn matrices(file: &File, node: &Node) -> Result<Vec<Mat4>> {
    let Some(extension) = node
        .extensions
        .as_ref()
        .and_then(|extensions| extensions.others.get(NAME))
    else {
        return Ok(vec![Mat4::IDENTITY]);
    };
    let attributes = Attributes::deserialize(&extension["attributes"])
        .map_err(|cause| Error::new(format!("{NAME}: {cause}")))?;
    let Some(any) = attributes
        .translation
        .or(attributes.rotation)
        .or(attributes.scale)
    else {
        return Ok(vec![Mat4::IDENTITY]);
    };
    let count = limits::JOINTS.check(file.accessor(any)?.count.0 as usize)?;
    let translations = or_default(file, attributes.translation, [0.0; 3], count)?;
    let rotations = or_default(file, attributes.rotation, Quat::IDENTITY.to_array(), count)?;
    let scales = or_default(file, attributes.scale, [1.0; 3], count)?;

    let mut matrices = Vec::new();
    for index in 0..count {
        let rotation = Quat::from_vec4(Vec4::from(rotations[index]).normalize_or(Vec4::W));
        matrices.push(Mat4::from_scale_rotation_translation(
            Vec3::from(scales[index]),
            rotation,
            Vec3::from(translations[index]),
        ));
    }
    Ok(matrices)
}

fn or_default<const N: usize>(
    file: &File,
    accessor: Option<Index<Accessor>>,
    default: [f32; N],
    count: usize,
) -> Result<Vec<[f32; N]>> {
    match accessor {
        Some(accessor) => file.attribute(accessor, count),
        None => Ok(vec![default; count]),
    }
}
