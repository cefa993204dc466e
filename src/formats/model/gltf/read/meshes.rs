//! Adds the mesh of a node to the model: named, bound to its joints, and in the scene's space.

use glam::Mat4;
use gltf::json::mesh::Primitive;
use gltf::json::{Mesh, Node};

use super::checks::{error_in, look_up};
use super::materials::MappedMaterial;
use super::primitives::JoinedPrimitives;
use super::reader::Reader;
use super::shape_names::name_shapes;
use super::{instances, skins};
use crate::error::{Error, Result};
use crate::model::{Binding, Bone, ModelMesh};

/// Does nothing for a node that has no mesh, or whose mesh has no triangles.
pub fn add_mesh_of_node(
    reader: &mut Reader,
    node_index: usize,
    materials: &[MappedMaterial],
    file_stem: &str,
) -> Result<()> {
    for instance in instances::matrices(reader.file, &reader.file.json.nodes[node_index])? {
        let mesh_count = reader.model.meshes.len();
        add_instance(reader, node_index, instance, materials, file_stem)?;
        let has_no_triangles = reader.model.meshes.len() == mesh_count;
        if has_no_triangles {
            break;
        }
    }
    Ok(())
}

/// `instance` places the mesh within its node.
fn add_instance(
    reader: &mut Reader,
    node_index: usize,
    instance: Mat4,
    materials: &[MappedMaterial],
    file_stem: &str,
) -> Result<()> {
    let json = &reader.file.json;
    let node = &json.nodes[node_index];
    let Some(mesh_index) = node.mesh else {
        return Ok(());
    };
    let mesh = look_up(&json.meshes, "meshes", mesh_index.value())?;
    let joint = reader.joint_of_node[&node_index];
    let name = claim_name(reader, node, mesh, joint, file_stem);

    let joined = join_primitives(reader, mesh_index.value(), materials, &name)?;
    if joined.surface.faces.is_empty() {
        return Ok(());
    }
    let first_bone = reader.model.bones.len();
    let binding = match node.skin {
        Some(skin) => skins::bind(reader, skin.value(), &joined.influences, joint)
            .map_err(error_in("skins", skin.value()))?,
        None => Binding::Rigid(reader.add_bone(Bone {
            joint,
            inverse_bind: instance,
        })?),
    };
    reader
        .meshes_of_node
        .entry(node_index)
        .or_default()
        .push(reader.model.meshes.len());
    let mut converted = ModelMesh {
        shapes: name_shapes(reader.file, joined.shapes, node, mesh, &name),
        name,
        surface: joined.surface,
        materials: joined.materials,
        binding: Some(binding),
    };
    converted.move_into_scene_space(&mut reader.model.bones[first_bone..], &reader.rest_matrices);
    reader.model.meshes.push(converted);
    Ok(())
}

/// The node's name, or else its mesh's, its parent's or the file's.
fn claim_name(
    reader: &mut Reader,
    node: &Node,
    mesh: &Mesh,
    joint: usize,
    file_stem: &str,
) -> String {
    let joints = &reader.model.joints;
    let parent_name = joints[joint].parent.map(|parent| &joints[parent].name);
    let name = node.name.as_ref().or(mesh.name.as_ref()).or(parent_name);
    reader
        .mesh_names
        .claim(name.map_or(file_stem, String::as_str))
}

fn join_primitives(
    reader: &mut Reader,
    mesh_index: usize,
    materials: &[MappedMaterial],
    mesh_name: &str,
) -> Result<JoinedPrimitives> {
    let list_name = format!("meshes[{mesh_index}].primitives");
    let plain = MappedMaterial::plain(mesh_name);
    let mut joined = JoinedPrimitives::default();
    for (index, primitive) in reader.file.json.meshes[mesh_index]
        .primitives
        .iter()
        .enumerate()
    {
        let material = material_of(primitive, materials).map_err(error_in(&list_name, index))?;
        let has_triangles = joined
            .add(reader, primitive, material.unwrap_or(&plain))
            .map_err(error_in(&list_name, index))?;
        if !has_triangles {
            let warning = format!("{list_name}[{index}] has no triangles, and is not drawn");
            reader.model.warnings.push(Error::new(warning));
        }
    }
    joined.add_flat_normals();
    Ok(joined)
}

fn material_of<'a>(
    primitive: &Primitive,
    materials: &'a [MappedMaterial],
) -> Result<Option<&'a MappedMaterial>> {
    match primitive.material {
        Some(index) => Ok(Some(look_up(materials, "materials", index.value())?)),
        None => Ok(None),
    }
}
