//! Writes a mesh and its node. Each group of faces becomes a primitive, and all of those share the
//! same vertices and morph targets.

use std::io;

use glam::{Vec2, Vec3, Vec4};
use gltf::json::Mesh;
use gltf::json::mesh::{Mode, MorphTarget, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;
use serde_json::value::to_raw_value;

use super::nodes::new_node;
use super::skins::Attributes;
use super::writer::Writer;
use crate::formats::model::gltf::conventions::{MeshExtras, to_linear};
use crate::model::{Binding, Group, Influence, ModelMesh, Surface, Transform};

impl Writer<'_> {
    pub fn add_mesh(&mut self, source: &ModelMesh) -> io::Result<()> {
        let mut attributes = self.add_vertices(&source.surface);
        let mut node = new_node(&source.name, Transform::IDENTITY);
        // glTF wants the node of a skinned mesh to be a root.
        let mut parent_joint = None;
        match &source.binding {
            &Some(Binding::Rigid(index)) => {
                let bone = self.model.bones[index as usize];
                if Transform::can_hold(bone.inverse_bind) {
                    node = new_node(&source.name, Transform::from_matrix(bone.inverse_bind));
                    parent_joint = Some(bone.joint);
                } else {
                    // A node cannot shear, but the matrix of a skin can.
                    let points = source.surface.points.iter();
                    let influences = points.map(|_| [Influence::new(index, 1.0)]).collect();
                    node.skin = Some(self.add_skin(&influences, &mut attributes));
                }
            }
            Some(Binding::Skinned(influences)) => {
                node.skin = Some(self.add_skin(influences, &mut attributes))
            }
            None => {}
        }

        let mut mesh = Mesh {
            name: Some(source.name.clone()),
            primitives: self.add_primitives(source, &attributes),
            weights: None,
            extras: None,
            extensions: None,
        };
        if !source.shapes.is_empty() {
            let shapes = source.shapes.iter();
            let target_names = shapes.clone().map(|shape| shape.name.clone()).collect();
            mesh.extras = Some(to_raw_value(&MeshExtras { target_names })?);
            mesh.weights = Some(shapes.map(|shape| shape.rest_weight).collect());
        }
        node.mesh = Some(self.json.push(mesh));
        let node = self.add_node(node, parent_joint);
        self.animate_weights(node, &source.shapes);
        Ok(())
    }

    fn add_vertices(&mut self, surface: &Surface) -> Attributes {
        let mut attributes = Attributes::new();
        let positions = self.add_attribute(surface.points.iter().map(Vec3::to_array));
        attributes.insert(Valid(Semantic::Positions), positions);
        let normals = self.add_attribute(surface.normals.iter().map(Vec3::to_array));
        attributes.insert(Valid(Semantic::Normals), normals);
        if !surface.uvs.is_empty() {
            let uvs = self.add_attribute(surface.uvs.iter().map(Vec2::to_array));
            attributes.insert(Valid(Semantic::TexCoords(0)), uvs);
        }
        if !surface.colors.is_empty() {
            let colors = self.add_attribute(surface.colors.iter().map(linear_color));
            attributes.insert(Valid(Semantic::Colors(0)), colors);
        }
        attributes
    }

    fn add_primitives(&mut self, source: &ModelMesh, attributes: &Attributes) -> Vec<Primitive> {
        let targets = self.add_targets(source);
        let mut primitives = Vec::new();
        for (group, material) in source.surface.groups.iter().zip(&source.materials) {
            primitives.push(Primitive {
                attributes: attributes.clone(),
                targets: targets.clone(),
                indices: Some(self.add_indices(&indices_of(&source.surface, group))),
                material: Some(self.add_material(material)),
                mode: Valid(Mode::Triangles),
                extensions: None,
                extras: None,
            });
        }
        primitives
    }

    /// Gives `None` if the mesh has no shapes, since glTF does not allow an empty list.
    fn add_targets(&mut self, mesh: &ModelMesh) -> Option<Vec<MorphTarget>> {
        let vertex_count = mesh.surface.points.len();
        let shapes = mesh.shapes.iter().map(|named| &named.shape);
        // Either every target has normals, or none has.
        let has_normals = shapes.clone().any(|shape| !shape.normal_deltas.is_empty());
        let mut targets = Vec::new();
        for shape in shapes {
            targets.push(MorphTarget {
                positions: Some(self.add_deltas(&shape.position_deltas, vertex_count)),
                normals: has_normals.then(|| self.add_deltas(&shape.normal_deltas, vertex_count)),
                tangents: None,
            });
        }
        (!targets.is_empty()).then_some(targets)
    }
}

fn linear_color(srgb: &Vec4) -> [f32; 4] {
    let alpha = srgb.w.clamp(0.0, 1.0);
    to_linear(srgb.truncate()).extend(alpha).to_array()
}

fn indices_of(surface: &Surface, group: &Group) -> Vec<u32> {
    let corners = group.faces.clone().flat_map(|face| &surface.faces[face]);
    corners.map(|corner| corner.point).collect()
}
