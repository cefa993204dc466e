//! Converts a rig's mesh for export: into sets of vertices, primitives with materials, and targets.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;

use super::frames::Frames;
use super::images::iris_uv;
use super::materials::MaterialConverter;
use super::originals::OriginalMesh;
use super::placement::Placement;
use super::targets::targets_of;
use super::texture_tint::TextureTint;
use super::vertices::{VertexConverter, VertexOrder};
use crate::deform::blend::at_rest;
use crate::formats::model::gltf::write::{self, MaterialChoice, Primitive};
use crate::rig::Material;

pub struct MeshConverter<'a> {
    pub frames: &'a Frames<'a>,
    pub texture_tint: TextureTint<'a>,
    pub materials: MaterialConverter,
}

/// Triangles that become one primitive.
struct Piece {
    /// The first of the geometry's parts that they are from.
    part: usize,
    /// The eye whose iris is painted on them.
    painted_eye: Option<usize>,
    triangles: Vec<[u32; 3]>,
}

impl MeshConverter<'_> {
    pub fn convert(
        &mut self,
        index: usize,
        original: Option<&OriginalMesh>,
        placement: Placement,
    ) -> write::Mesh {
        let rig = &self.frames.scene.rig;
        let mesh = &rig.meshes[index];
        let (targets, shapes): (_, Vec<_>) =
            targets_of(self.frames, mesh, original).into_iter().unzip();
        let converter = VertexConverter {
            mesh,
            original,
            rest: at_rest(self.frames.scene, index, &self.frames.person),
            placement: &placement,
            shapes: &shapes,
            midline: rig.midline(),
        };
        let (orders, set_of_part) = self.vertex_orders(index, original);
        let mut vertex_sets = orders
            .iter()
            .map(|order| converter.convert(order))
            .collect_vec();

        let shown = self.texture_tint.materials_of(mesh);
        let is_mirrored = placement.to_file.determinant() < 0.0;
        let mut primitives = Vec::new();
        for piece in self.pieces(index, original) {
            let vertex_set = set_of_part[piece.part];
            let index_of = |vertex| {
                orders[vertex_set]
                    .index_of(vertex, &mesh.geometry)
                    .unwrap_or(0)
            };
            if let Some(eye) = piece.painted_eye {
                let set = &mut vertex_sets[vertex_set];
                set.uvs.resize(set.count, None);
                for &vertex in piece.triangles.as_flattened() {
                    let offset = mesh.geometry.positions[vertex as usize] - rig.eyes[eye].center;
                    set.uvs[index_of(vertex) as usize] = Some(iris_uv(offset));
                }
            }
            let is_cut = !vertex_sets[vertex_set].added.is_empty();
            let wound = |&[a, b, c]: &[u32; 3]| if is_mirrored { [c, b, a] } else { [a, b, c] };
            let is_whole = piece.triangles.len() == mesh.geometry.parts[piece.part].triangles.len();
            primitives.push(Primitive {
                kept: original.map(|original| original.layout.primitives[piece.part].index),
                vertex_set,
                triangles: piece
                    .triangles
                    .iter()
                    .map(|own| wound(own).map(index_of))
                    .collect(),
                has_new_triangles: original.is_none() || is_cut || !is_whole,
                material: self.material_of(index, &piece, &shown[piece.part], original),
            });
        }

        let is_left_out = |&index: &usize| primitives.iter().all(|own| own.kept != Some(index));
        let in_file = original
            .iter()
            .flat_map(|original| &original.layout.primitives);
        write::Mesh {
            node: placement.node,
            name: mesh.name.clone(),
            hidden_primitives: in_file.map(|own| own.index).filter(is_left_out).collect(),
            vertex_sets,
            primitives,
            targets,
            joints: placement.joints,
        }
    }

    /// The mesh's sets of vertices, and the set of each of its parts.
    fn vertex_orders(
        &self,
        index: usize,
        original: Option<&OriginalMesh>,
    ) -> (Vec<VertexOrder>, Vec<usize>) {
        let geometry = &self.frames.scene.rig.meshes[index].geometry;
        let Some(original) = original else {
            return (
                vec![VertexOrder::of_new_mesh(geometry)],
                vec![0; geometry.parts.len()],
            );
        };
        let mut ranges = IndexSet::new();
        let in_file = original.layout.primitives.iter();
        let set_of_part = in_file
            .map(|own| ranges.insert_full(own.points.clone()).0)
            .collect();
        let order_of = |points| VertexOrder::of_points(points, geometry, &original.loaded.geometry);
        (ranges.into_iter().map(order_of).collect(), set_of_part)
    }

    /// A glTF's primitives stay apart, and other parts with equal materials are joined. Triangles
    /// that the scene hides are left out.
    fn pieces(&self, index: usize, original: Option<&OriginalMesh>) -> Vec<Piece> {
        let rig = &self.frames.scene.rig;
        let mesh = &rig.meshes[index];
        let mut pieces: IndexMap<_, Vec<_>> = IndexMap::new();
        for (mut part, (triangles, material)) in mesh.triangles_by_material().enumerate() {
            let is_hidden = match original {
                Some(original) => {
                    is_never_seen(material) && !is_never_seen(&original.loaded.materials[part])
                }
                None => !material.is_visible(),
            };
            if is_hidden {
                continue;
            }
            if original.is_none() {
                part = mesh
                    .materials
                    .iter()
                    .position(|other| other == material)
                    .unwrap_or(part);
            }
            for &triangle in triangles {
                let eye = rig.eye_containing(index, triangle[0] as usize);
                let painted_eye =
                    eye.filter(|&eye| rig.eyes[eye].iris.is_some() && material.is_visible());
                pieces
                    .entry((part, painted_eye))
                    .or_default()
                    .push(triangle);
            }
        }
        let pieces = pieces.into_iter();
        pieces
            .map(|((part, painted_eye), triangles)| Piece {
                part,
                painted_eye,
                triangles,
            })
            .collect()
    }

    fn material_of(
        &mut self,
        index: usize,
        piece: &Piece,
        shown: &Material,
        original: Option<&OriginalMesh>,
    ) -> MaterialChoice {
        let geometry = &self.frames.scene.rig.meshes[index].geometry;
        if let Some(eye) = piece.painted_eye {
            return MaterialChoice::New(self.materials.with_iris(shown, geometry, eye));
        }
        if let Some(original) = original {
            let choice =
                self.materials
                    .against(&original.loaded.materials[piece.part], shown, geometry);
            if original.layout.primitives[piece.part].has_a_material
                || matches!(choice, MaterialChoice::Kept)
            {
                return choice;
            }
        }
        MaterialChoice::New(self.materials.whole(shown, geometry))
    }
}

/// A clear material may still be faded in by an expression.
fn is_never_seen(material: &Material) -> bool {
    !material.is_visible() && material.changes.is_empty()
}
