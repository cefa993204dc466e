//! Turns the mesh of one FBX node into a surface, with its materials and its skin.
//!
//! ufbx marks each index that lies outside its list. A corner can do without its normal, its UV or
//! its colour, which some exporters leave out in this way, but not without its point.

use glam::{Vec2, Vec4};

use super::materials::Materials;
use super::numbers::{checked, matrix, vector};
use crate::error::{Error, Result};
use crate::limits;
use crate::lists::Lists;
use crate::model::{Binding, Bone, Corner, Group, Influence, Material, Model, ModelMesh, Surface};

/// Roughly what the mesh takes in memory, counted in vectors.
pub fn element_count(mesh: &ufbx::Mesh) -> usize {
    let channels = mesh
        .blend_deformers
        .iter()
        .flat_map(|deformer| deformer.channels.iter());
    let offsets = channels
        .flat_map(|channel| channel.keyframes.iter())
        .map(|keyframe| keyframe.shape.num_offsets);
    Surface::ELEMENTS_PER_ITEM * (mesh.num_vertices + mesh.num_indices) + offsets.sum::<usize>()
}

/// Adds the mesh's bones and images to `model`.
pub fn convert(
    name: String,
    node: &ufbx::Node,
    source: &ufbx::Mesh,
    materials: &mut Materials,
    model: &mut Model,
) -> Result<ModelMesh> {
    let mut mesh = ModelMesh {
        surface: vertex_data(source)?,
        materials: Vec::new(),
        binding: Some(binding(node, source, &mut model.bones)?),
        shapes: Vec::new(),
        name,
    };
    for part in source
        .material_parts
        .iter()
        .filter(|part| part.num_triangles > 0)
    {
        let material = match node.materials.get(part.index as usize) {
            Some(material) => materials.convert(material, model)?,
            None => Material::plain(&mesh.name),
        };
        let first_face = mesh.surface.faces.len();
        for &face in part.face_indices.iter() {
            add_face(source, &source.faces[face as usize], &mut mesh.surface)?;
        }
        mesh.surface.groups.push(Group {
            material: Some(material.name.clone()),
            faces: first_face..mesh.surface.faces.len(),
        });
        mesh.materials.push(material);
    }
    Ok(mesh)
}

fn vertex_data(mesh: &ufbx::Mesh) -> Result<Surface> {
    limits::VERTICES.check(mesh.num_vertices)?;
    limits::CORNERS.check(mesh.num_indices)?;
    let is_lost = |&point: &u32| point as usize >= mesh.vertices.len();
    if mesh.vertex_indices.iter().any(is_lost) {
        let error = Error::new("a polygon uses a vertex that the mesh does not have");
        return Err(error.help("the file is damaged: export it again"));
    }
    let mut surface = Surface {
        points: mesh.vertices.iter().map(vector).collect::<Result<_>>()?,
        normals: mesh
            .vertex_normal
            .values
            .iter()
            .map(vector)
            .collect::<Result<_>>()?,
        ..Surface::default()
    };
    for uv in mesh.vertex_uv.values.iter() {
        surface.uvs.push(Vec2::from(checked([uv.x, 1.0 - uv.y])?));
    }
    // Beside a texture, colours are usually masks for a game's shader.
    let is_textured = mesh
        .materials
        .iter()
        .any(|material| material.pbr.base_color.texture.is_some());
    if mesh.vertex_color.exists && !is_textured {
        surface.colors = vec![Vec4::ONE; surface.points.len()];
        for (&point, &index) in mesh
            .vertex_indices
            .iter()
            .zip(mesh.vertex_color.indices.iter())
        {
            if let Some(color) = mesh.vertex_color.values.get(index as usize) {
                surface.colors[point as usize] =
                    Vec4::from(checked([color.x, color.y, color.z, 1.0])?);
            }
        }
    }
    Ok(surface)
}

/// Points and lines are left out.
fn add_face(mesh: &ufbx::Mesh, face: &ufbx::Face, surface: &mut Surface) -> Result<()> {
    let corner_count = limits::POLYGON_CORNERS.check(face.num_indices as usize)?;
    let index_in = |indices: &[u32], corner: usize, length: usize| {
        indices
            .get(corner)
            .copied()
            .filter(|&index| (index as usize) < length)
    };
    let (normal_count, uv_count) = (surface.normals.len(), surface.uvs.len());
    let first = face.index_begin as usize;
    if corner_count >= 3 {
        surface
            .faces
            .push((first..first + corner_count).map(|corner| Corner {
                point: mesh.vertex_indices[corner],
                normal: index_in(&mesh.vertex_normal.indices, corner, normal_count),
                uv: index_in(&mesh.vertex_uv.indices, corner, uv_count),
            }));
    }
    Ok(())
}

/// A vertex that no cluster carries stays with the mesh's own node.
fn binding(node: &ufbx::Node, mesh: &ufbx::Mesh, bones: &mut Vec<Bone>) -> Result<Binding> {
    let first_bone = bones.len() as u32;
    let skin = mesh
        .skin_deformers
        .first()
        .filter(|skin| !skin.clusters.is_empty());
    for cluster in skin.iter().flat_map(|skin| skin.clusters.iter()) {
        let carrier = cluster.bone_node.as_deref().unwrap_or(node);
        bones.push(Bone {
            joint: carrier.element.typed_id as usize,
            inverse_bind: matrix(&cluster.geometry_to_bone)?,
        });
    }
    limits::JOINTS.check(bones.len() + 1)?;
    let own_bone = bones.len() as u32;
    bones.push(Bone {
        joint: node.element.typed_id as usize,
        inverse_bind: matrix(&node.geometry_to_node)?,
    });
    let Some(skin) = skin else {
        return Ok(Binding::Rigid(own_bone));
    };

    let mut by_point = Lists::default();
    for point in 0..mesh.num_vertices {
        let mut influences = Vec::new();
        if let Some(vertex) = skin.vertices.get(point) {
            let first = vertex.weight_begin as usize;
            for entry in &skin.weights.as_ref()[first..first + vertex.num_weights as usize] {
                let [weight] = checked([entry.weight])?;
                influences.push(Influence {
                    bone: first_bone + entry.cluster_index,
                    weight,
                });
            }
        }
        if !influences.iter().any(|influence| influence.weight > 0.0) {
            influences.push(Influence {
                bone: own_bone,
                weight: 1.0,
            });
        }
        by_point.push(Influence::normalised(&influences));
    }
    Ok(Binding::Skinned(by_point))
}
