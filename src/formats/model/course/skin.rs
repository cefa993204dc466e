//! `.skin`: a triangle mesh that is weighted to the joints of a skeleton in another file.

use glam::Vec3;

use super::skel;
use super::skin_sections::{self, Skin};
use crate::error::Result;
use crate::formats::model::single_mesh;
use crate::formats::model::source::ModelSource;
use crate::model::{Binding, Bone, Corner, Model, Surface};

/// Reads one mesh, skinned to the source's skeleton. With no skeleton, it stays in its bind pose.
pub fn read_model(source: &ModelSource) -> Result<Model> {
    let read_joints = |file| skel::read(&source.files.read_text(file)?);
    let joints = source.skeleton_file.map(read_joints).transpose()?;
    let text = source.files.read_text(source.path)?;
    let skin = skin_sections::read(&text, joints.as_ref().map(Vec::len))?;
    let mut model = single_mesh::model(source, surface_of(&skin), skin.texture_file);
    if let Some(joints) = joints {
        model.joints = joints;
        for (joint, inverse_bind) in skin.inverse_binds.into_iter().enumerate() {
            model.bones.push(Bone::new(joint, inverse_bind));
        }
        model.meshes[0].binding = Some(Binding::Skinned(skin.influences.into_iter().collect()));
    }
    Ok(model)
}

pub fn surface_of(skin: &Skin) -> Surface {
    let corner = |point| Corner::of_vertex(point, !skin.normals.is_empty(), !skin.uvs.is_empty());
    let faces = skin.triangles.iter().map(|triangle| triangle.map(corner));
    let mut surface = Surface {
        points: skin.positions.clone(),
        normals: skin.normals.clone(),
        uvs: skin.uvs.clone(),
        faces: faces.collect(),
        ..Surface::default()
    };
    surface.end_group(skin.material_name);
    if is_inside_out(skin) {
        surface.reverse_faces();
    }
    surface
}

/// Whether most of the triangles are wound against their vertices' normals.
fn is_inside_out(skin: &Skin) -> bool {
    let is_backward = |triangle: &&[u32; 3]| {
        let [a, b, c] = triangle.map(|vertex| skin.positions[vertex as usize]);
        let normals = triangle.map(|vertex| skin.normals[vertex as usize]);
        (b - a).cross(c - a).dot(normals.iter().sum::<Vec3>()) < 0.0
    };
    !skin.normals.is_empty()
        && 2 * skin.triangles.iter().filter(is_backward).count() > skin.triangles.len()
}
