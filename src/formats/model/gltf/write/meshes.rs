//! Writes a mesh and its node. Each group of faces becomes a primitive, and all of those share the
//! same vertices and morph targets.

use std::io;

use glam::{Vec2, Vec3, Vec4};
use gltf::json::Mesh;
use gltf::json::mesh::{Mode, MorphTarget, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;

use super::nodes::new_node;
use super::skins::Attributes;
use super::writer::Writer;
use crate::formats::model::gltf::conventions::{MeshExtras, to_linear};
use crate::model::{Binding, Group, Influence, ModelMesh, NamedShape, Surface, Transform};

impl Writer<'_> {
    pub fn add_mesh(&mut self, source: &ModelMesh) -> io::Result<()> {
        let mut attributes = self.add_vertices(&source.surface);
        let mut node = new_node(&source.name, Transform::IDENTITY);
        // glTF wants the node of a skinned mesh to be a root.
        let mut parent_joint = None;
        match &source.binding {
            // A node cannot shear, but the matrix of a skin can.
            &Some(Binding::Rigid(bone))
                if !Transform::can_hold(self.model.bones[bone as usize].inverse_bind) =>
            {
                let influences = source
                    .surface
                    .points
                    .iter()
                    .map(|_| [Influence { bone, weight: 1.0 }]);
                node.skin = Some(self.add_skin(&influences.collect(), &mut attributes));
            }
            Some(Binding::Rigid(bone)) => {
                let bone = self.model.bones[*bone as usize];
                node = new_node(&source.name, Transform::from_matrix(bone.inverse_bind));
                parent_joint = Some(bone.joint);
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
            let target_names = source
                .shapes
                .iter()
                .map(|shape| shape.name.clone())
                .collect();
            mesh.extras = Some(serde_json::value::to_raw_value(&MeshExtras {
                target_names,
            })?);
            mesh.weights = Some(
                source
                    .shapes
                    .iter()
                    .map(|shape| shape.rest_weight)
                    .collect(),
            );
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
        let targets = self.add_targets(&source.shapes, source.surface.points.len());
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

    /// `None` if there are no shapes, since glTF does not allow an empty list.
    fn add_targets(
        &mut self,
        shapes: &[NamedShape],
        vertex_count: usize,
    ) -> Option<Vec<MorphTarget>> {
        if shapes.is_empty() {
            return None;
        }
        // Either every target has normals, or none has.
        let has_normals = shapes
            .iter()
            .any(|named| !named.shape.normal_deltas.is_empty());
        let mut targets = Vec::new();
        for NamedShape { shape, .. } in shapes {
            targets.push(MorphTarget {
                positions: Some(self.add_deltas(&shape.position_deltas, vertex_count)),
                normals: has_normals.then(|| self.add_deltas(&shape.normal_deltas, vertex_count)),
                tangents: None,
            });
        }
        Some(targets)
    }
}

fn linear_color(srgb: &Vec4) -> [f32; 4] {
    to_linear(srgb.truncate())
        .extend(srgb.w.clamp(0.0, 1.0))
        .to_array()
}

fn indices_of(surface: &Surface, group: &Group) -> Vec<u32> {
    let corners = group.faces.clone().flat_map(|face| &surface.faces[face]);
    corners.map(|corner| corner.point).collect()
}
