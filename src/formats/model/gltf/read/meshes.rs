//! Adds the mesh of a glTF node to the model: named, bound to its joints, and in the scene's space.

use gltf::json::{Mesh, Node, Root};

use super::lookup::{error_in, look_up};
use super::materials::MappedMaterial;
use super::primitives::JoinedPrimitives;
use super::reader::Reader;
use super::shape_names::name_shapes;
use super::{instances, skins};
use crate::error::{Error, Result};
use crate::formats::model::gltf::conventions::{GENERATOR, MESH_NODE_SUFFIX};
use crate::model::{Binding, Bone, MeshLayout, ModelMesh};

/// Adds a mesh for each instance at a joint's node, unless the node has no triangles.
pub fn add_meshes(reader: &mut Reader, joint: usize, file_stem: &str) -> Result<()> {
    let file = reader.file;
    let node_index = reader.scene_nodes[joint];
    let node = &file.json.nodes[node_index];
    let instances = instances::matrices(file, node)?;
    let Some(mesh_index) = node.mesh else {
        return Ok(());
    };
    let first_mesh = reader.model.meshes.len();
    for instance in instances {
        let source = look_up(&file.json.meshes, "meshes", mesh_index.value())?;
        let joints = &reader.model.joints;
        let parent_name = joints[joint].parent.map(|parent| &joints[parent].name);
        let name = own_name(&file.json, node, source).or(parent_name);
        let name = reader.mesh_names.claim(name.map_or(file_stem, |name| name));
        let joined = join_primitives(reader, source, mesh_index.value(), &name)?;
        if joined.surface.faces.is_empty() {
            break;
        }

        for (group, index) in joined.material_indices.into_iter().enumerate() {
            if let Some(index) = index {
                let users = reader.material_users.entry(index).or_default();
                users.push((reader.model.meshes.len(), group));
            }
        }
        let mut mesh = ModelMesh::new(name, joined.surface, joined.materials);
        mesh.shapes = name_shapes(file, joined.shapes, node, source, &mesh.name);
        let first_bone = reader.model.bones.len();
        mesh.binding = Some(match node.skin {
            Some(skin) => skins::bind(reader, skin.value(), &joined.influences, joint)
                .map_err(error_in("skins", skin.value()))?,
            None => Binding::Rigid(reader.model.add_bone(Bone::new(joint, instance))?),
        });
        let bones = &mut reader.model.bones[first_bone..];
        reader.layout.meshes.push(MeshLayout {
            joint,
            to_model: mesh.move_into_scene_space(bones, &reader.rest_matrices),
            primitives: joined.layouts,
            morph_target_count: mesh.shapes.len(),
            expressions: Vec::new(),
        });
        reader.model.meshes.push(mesh);
    }
    let added = first_mesh..reader.model.meshes.len();
    reader.meshes_by_node.insert(node_index, added);
    Ok(())
}

/// A mesh is called after its node, unless `player` gave the node a suffix to keep its name unique.
fn own_name<'a>(json: &Root, node: &'a Node, mesh: &'a Mesh) -> Option<&'a String> {
    let generator = json.asset.generator.as_deref().unwrap_or_default();
    let without_suffix = node
        .name
        .as_ref()
        .and_then(|name| name.strip_suffix(MESH_NODE_SUFFIX));
    if generator.starts_with(GENERATOR)
        && mesh.name.is_some()
        && without_suffix == mesh.name.as_deref()
    {
        return mesh.name.as_ref();
    }
    node.name.as_ref().or(mesh.name.as_ref())
}

fn join_primitives(
    reader: &mut Reader,
    mesh: &Mesh,
    mesh_index: usize,
    mesh_name: &str,
) -> Result<JoinedPrimitives> {
    let list_name = format!("meshes[{mesh_index}].primitives");
    let plain = MappedMaterial::plain(mesh_name);
    let mut joined = JoinedPrimitives::default();
    for (index, primitive) in mesh.primitives.iter().enumerate() {
        let material = match primitive.material {
            Some(material) => look_up(reader.materials, "materials", material.value()),
            None => Ok(&plain),
        };
        let has_triangles = material
            .and_then(|material| joined.add(reader, index, primitive, material))
            .map_err(error_in(&list_name, index))?;
        if !has_triangles {
            let warning = format!("{list_name}[{index}] has no triangles, and is not drawn");
            reader.model.warnings.push(Error::new(warning));
        }
    }
    joined.add_flat_normals();
    Ok(joined)
}
