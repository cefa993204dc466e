//! `EXT_mesh_gpu_instancing`: the transform of each instance of a mesh, relative to its node.

use glam::{Mat4, Quat, Vec4};
use gltf::json::{Accessor, Index, Node};
use itertools::izip;
use serde::Deserialize;

use super::extensions::INSTANCING;
use super::file::File;
use crate::error::{Error, Result};
use crate::limits;

#[derive(Deserialize)]
#[serde(rename_all = "UPPERCASE")]
struct Attributes {
    translation: Option<Index<Accessor>>,
    rotation: Option<Index<Accessor>>,
    scale: Option<Index<Accessor>>,
}

/// A node without the extension has one copy, at its origin.
pub fn matrices(file: &File, node: &Node) -> Result<Vec<Mat4>> {
    let extensions = node.extensions.as_ref();
    let Some(extension) = extensions.and_then(|all| all.others.get(INSTANCING)) else {
        return Ok(vec![Mat4::IDENTITY]);
    };
    let written = Attributes::deserialize(&extension["attributes"])
        .map_err(|cause| Error::new(format!("{INSTANCING}: {cause}")))?;
    let Some(any) = written.translation.or(written.rotation).or(written.scale) else {
        return Ok(vec![Mat4::IDENTITY]);
    };
    let count = limits::JOINTS.check(file.count(any)?)?;
    let translations = or_default(file, written.translation, [0.0; 3], count)?;
    let rotations = or_default(file, written.rotation, Quat::IDENTITY.to_array(), count)?;
    let scales = or_default(file, written.scale, [1.0; 3], count)?;

    let matrices = izip!(scales, rotations, translations).map(|(scale, rotation, translation)| {
        let rotation = Quat::from_vec4(Vec4::from(rotation).normalize_or(Vec4::W));
        Mat4::from_scale_rotation_translation(scale.into(), rotation, translation.into())
    });
    Ok(matrices.collect())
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
