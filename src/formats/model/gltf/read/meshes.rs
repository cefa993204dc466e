//! Adds the mesh of a glTF node to the model: named, bound to its joints, and in the scene's space.

use gltf::json::Mesh;

use super::lookup::{error_in, look_up};
use super::materials::MappedMaterial;
use super::primitives::JoinedPrimitives;
use super::reader::Reader;
use super::shape_names::name_shapes;
use super::{instances, skins};
use crate::error::{Error, Result};
use crate::model::{Binding, Bone, ModelMesh};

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
        let name = node.name.as_ref().or(source.name.as_ref()).or(parent_name);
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
        mesh.move_into_scene_space(&mut reader.model.bones[first_bone..], &reader.rest_matrices);
        reader.model.meshes.push(mesh);
    }
    let added = first_mesh..reader.model.meshes.len();
    reader.meshes_by_node.insert(node_index, added);
    Ok(())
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
            .and_then(|material| joined.add(reader, primitive, material))
            .map_err(error_in(&list_name, index))?;
        if !has_triangles {
            let warning = format!("{list_name}[{index}] has no triangles, and is not drawn");
            reader.model.warnings.push(Error::new(warning));
        }
    }
    joined.add_flat_normals();
    Ok(joined)
}
