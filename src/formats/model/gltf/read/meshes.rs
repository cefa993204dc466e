//! Adds the mesh of a node to the model: named, bound to its joints, and in the scene's space.

use glam::Mat4;
use gltf::json::mesh::Primitive;
use gltf::json::{Mesh, Node};

use super::checks::{error_in, look_up};
use super::materials::MappedMaterial;
use super::primitives::JoinedPrimitives;
use super::reader::Reader;
use super::skins;
use crate::error::{Error, Result};
use crate::formats::model::gltf::conventions::MeshExtras;
use crate::limits;
use crate::model::{Binding, Bone, ModelMesh, NamedShape, Shape, UniqueNames, normal_matrix};

/// Does nothing for a node that has no mesh, or whose mesh has no triangles.
pub fn add_mesh_of_node(
    reader: &mut Reader,
    node_index: usize,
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

    let mut joined = join_primitives(reader, mesh_index.value(), materials, &name)?;
    if joined.surface.faces.is_empty() {
        return Ok(());
    }
    let first_bone = reader.model.bones.len();
    let binding = match node.skin {
        Some(skin) => skins::bind(reader, skin.value(), &joined.influences, joint)
            .map_err(error_in("skins", skin.value()))?,
        None => Binding::Rigid(reader.add_bone(Bone {
            joint,
            inverse_bind: Mat4::IDENTITY,
        })?),
    };
    move_into_scene_space(
        &mut joined,
        &mut reader.model.bones[first_bone..],
        &reader.rest_matrices,
    );

    reader
        .mesh_of_node
        .insert(node_index, reader.model.meshes.len());
    reader.model.meshes.push(ModelMesh {
        shapes: name_shapes(joined.shapes, node, mesh, &name),
        name,
        surface: joined.surface,
        materials: joined.materials,
        binding: Some(binding),
    });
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

/// Shapes that the file gives no name are numbered after their mesh.
fn name_shapes(shapes: Vec<Shape>, node: &Node, mesh: &Mesh, mesh_name: &str) -> Vec<NamedShape> {
    let extras: MeshExtras = match &mesh.extras {
        Some(extras) => serde_json::from_str(extras.get()).unwrap_or_default(),
        None => MeshExtras::default(),
    };
    let rest_weights = node
        .weights
        .as_deref()
        .or(mesh.weights.as_deref())
        .unwrap_or_default();

    let mut names = UniqueNames::default();
    let mut named = Vec::new();
    for (index, shape) in shapes.into_iter().enumerate() {
        let name = match extras.target_names.get(index) {
            Some(name) => names.claim(name),
            None => names.claim(&format!("{mesh_name}_{index}")),
        };
        let rest_weight = match rest_weights.get(index) {
            Some(&weight) if limits::is_usable(weight) => weight,
            _ => 0.0,
        };
        named.push(NamedShape {
            name,
            rest_weight,
            shape,
        });
    }
    named
}

/// Moves the vertices to where their first bone holds them at rest, and takes that move back out
/// of the bones. Nothing looks different, but every mesh of a model is then in one space.
fn move_into_scene_space(mesh: &mut JoinedPrimitives, bones: &mut [Bone], rest_matrices: &[Mat4]) {
    let matrix = rest_matrices[bones[0].joint] * bones[0].inverse_bind;
    let Some(inverse) = matrix.try_inverse() else {
        return;
    };
    if !inverse.is_finite() || !matrix.to_cols_array().into_iter().all(limits::is_usable) {
        return;
    }
    for bone in bones {
        bone.inverse_bind *= inverse;
    }
    transform(mesh, matrix);
}

fn transform(mesh: &mut JoinedPrimitives, matrix: Mat4) {
    let for_normals = normal_matrix(matrix);
    let surface = &mut mesh.surface;
    for point in &mut surface.points {
        *point = matrix.transform_point3(*point);
    }
    for normal in &mut surface.normals {
        *normal = for_normals * *normal;
    }
    for shape in &mut mesh.shapes {
        for entry in &mut shape.position_deltas {
            entry.delta = matrix.transform_vector3(entry.delta);
        }
        for entry in &mut shape.normal_deltas {
            entry.delta = for_normals * entry.delta;
        }
    }
    // A mirror turns faces inside out.
    if matrix.determinant() < 0.0 {
        surface.faces = surface
            .faces
            .iter()
            .map(|face| face.iter().rev().copied())
            .collect();
    }
}
