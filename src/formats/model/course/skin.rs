//! `.skin`: a triangle mesh that is weighted to the joints of a skeleton in another file.

use glam::Vec3;

use super::skel;
use super::skin_sections::{self, SkinSections};
use crate::error::Result;
use crate::files::{self, Text};
use crate::formats::model::source::ModelSource;
use crate::formats::model::texture_maps::simple_material;
use crate::model::{Binding, Bone, Corner, Group, Model, ModelMesh, Surface};

pub struct Skin {
    pub surface: Surface,
    /// The file that its material names.
    pub texture: Option<String>,
    /// Bone `i` is on joint `i`.
    pub bones: Vec<Bone>,
    pub binding: Binding,
}

/// One mesh, on the joints of the source's skeleton. Without one, the skin stands as it was bound.
pub fn read_model(source: &ModelSource) -> Result<Model> {
    let joints = match source.skeleton_file {
        Some(file) => Some(skel::read(&source.files.read_text(file)?)?),
        None => None,
    };
    let skin = read(
        &source.files.read_text(source.path)?,
        joints.as_ref().map(Vec::len),
    )?;
    let mut model = Model::default();
    let mut binding = None;
    if let Some(joints) = joints {
        model.joints = joints;
        model.bones = skin.bones;
        binding = Some(skin.binding);
    }

    let name = files::stem(source.path);
    let material_name = skin.surface.groups[0].material.as_ref().unwrap_or(&name);
    let material = simple_material(source, material_name, skin.texture.as_deref(), &mut model);
    model.meshes.push(ModelMesh {
        name,
        surface: skin.surface,
        materials: vec![material],
        binding,
        shapes: Vec::new(),
    });
    Ok(model)
}

/// `joint_count` is that of the skeleton, if there is one.
pub fn read(text: &Text, joint_count: Option<usize>) -> Result<Skin> {
    let mut sections = skin_sections::read(text, joint_count)?;
    if is_inside_out(&sections) {
        for triangle in &mut sections.triangles {
            triangle.reverse();
        }
    }

    // One index serves for a vertex's position, its normal and its texture coordinate.
    let has_normals = !sections.normals.is_empty();
    let has_uvs = !sections.uvs.is_empty();
    let corner = |point| Corner {
        point,
        normal: has_normals.then_some(point),
        uv: has_uvs.then_some(point),
    };
    let surface = Surface {
        points: sections.positions,
        normals: sections.normals,
        uvs: sections.uvs,
        faces: sections
            .triangles
            .iter()
            .map(|triangle| triangle.map(corner))
            .collect(),
        groups: vec![Group {
            material: sections.material_name,
            faces: 0..sections.triangles.len(),
        }],
        ..Surface::default()
    };

    let mut bones = Vec::new();
    for (joint, inverse_bind) in sections.inverse_binds.into_iter().enumerate() {
        bones.push(Bone {
            joint,
            inverse_bind,
        });
    }
    Ok(Skin {
        surface,
        texture: sections.texture_file,
        bones,
        binding: Binding::Skinned(sections.influences.into_iter().collect()),
    })
}

/// Whether most of the triangles are wound against their vertices' normals.
fn is_inside_out(skin: &SkinSections) -> bool {
    if skin.normals.is_empty() {
        return false;
    }
    let mut backward_count = 0;
    for triangle in &skin.triangles {
        let [a, b, c] = triangle.map(|vertex| skin.positions[vertex as usize]);
        let normal: Vec3 = triangle
            .iter()
            .map(|&vertex| skin.normals[vertex as usize])
            .sum();
        if (b - a).cross(c - a).dot(normal) < 0.0 {
            backward_count += 1;
        }
    }
    2 * backward_count > skin.triangles.len()
}
