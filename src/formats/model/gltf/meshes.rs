//! A node's mesh: its primitives joined into one surface, and moved into the scene's space.

use std::collections::HashMap;

use glam::{Mat4, Vec2, Vec3, Vec4};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked;
use gltf::json::{Accessor, Index};

use super::buffers::File;
use super::materials::Painted;
use super::read::Reader;
use super::{MeshExtras, item, to_srgb, valid, within};
use crate::error::{Error, Result};
use crate::limits;
use crate::lists::Lists;
use crate::model::{
    Binding, Bone, Corner, Group, IndexedDelta, Influence, ModelMesh, NamedShape, Shape, Surface,
    UniqueNames, normal_matrix,
};

#[derive(Default)]
struct Builder {
    surface: Surface,
    shapes: Vec<Shape>,
    /// For each point. Their bones are still positions in the skin's list of joints.
    influences: Lists<Influence>,
    has_colors: bool,
    /// The first point of each set of vertex data, which primitives may share.
    known: HashMap<Vec<Option<usize>>, u32>,
}

pub fn add(
    reader: &mut Reader,
    node_index: usize,
    materials: &[Painted],
    file_stem: &str,
) -> Result<()> {
    let file = reader.file;
    let node = &file.json.nodes[node_index];
    let index = node.mesh.map_or(0, |mesh| mesh.value());
    let mesh = item(&file.json.meshes, "meshes", index)?;
    let joint = reader.joint_of[&node_index];
    let parent_name = reader.model.joints[joint]
        .parent
        .map(|parent| reader.model.joints[parent].name.as_str());
    let name = reader.mesh_names.claim(
        node.name
            .as_deref()
            .or(mesh.name.as_deref())
            .or(parent_name)
            .unwrap_or(file_stem),
    );

    let (mut builder, mut used, plain) = (Builder::default(), Vec::new(), Painted::plain(&name));
    for (number, primitive) in mesh.primitives.iter().enumerate() {
        let painted = primitive.material.map_or(Ok(&plain), |material| {
            item(materials, "materials", material.value())
        });
        let added = painted.and_then(|painted| {
            Ok(builder
                .add(file, primitive, painted, &mut reader.elements)?
                .then_some(painted))
        });
        match added.map_err(within(&format!("meshes[{index}].primitives"), number))? {
            Some(painted) => used.push(painted.material.clone()),
            None => reader.model.warnings.push(Error::new(format!(
                "meshes[{index}].primitives[{number}] has no triangles, and is not drawn"
            ))),
        }
    }
    if used.is_empty() {
        return Ok(());
    }
    if !builder.has_colors {
        builder.surface.colors.clear();
    }
    let first_bone = reader.model.bones.len();
    let binding = match node.skin {
        Some(skin) => bind(reader, skin.value(), &builder.influences, joint)
            .map_err(within("skins", skin.value()))?,
        None => Binding::Rigid(add_bone(reader, joint, Mat4::IDENTITY)?),
    };
    builder.move_into_scene(&mut reader.model.bones[first_bone..], &reader.world);

    let extras: MeshExtras = mesh
        .extras
        .as_ref()
        .and_then(|extras| serde_json::from_str(extras.get()).ok())
        .unwrap_or_default();
    let weights = node.weights.as_ref().or(mesh.weights.as_ref());
    let mut names = UniqueNames::default();
    let shapes = builder
        .shapes
        .into_iter()
        .enumerate()
        .map(|(index, shape)| NamedShape {
            name: names.claim(
                &extras
                    .target_names
                    .get(index)
                    .cloned()
                    .unwrap_or_else(|| format!("{name}_{index}")),
            ),
            rest_weight: weights
                .and_then(|weights| weights.get(index).copied())
                .filter(|&weight| limits::is_usable(weight))
                .unwrap_or(0.0),
            shape,
        });
    let shapes = shapes.collect();
    reader.mesh_of.insert(node_index, reader.model.meshes.len());
    reader.model.meshes.push(ModelMesh {
        name,
        surface: builder.surface,
        materials: used,
        binding: Some(binding),
        shapes,
    });
    Ok(())
}

fn add_bone(reader: &mut Reader, joint: usize, inverse_bind: Mat4) -> Result<u32> {
    reader.model.bones.push(Bone {
        joint,
        inverse_bind,
    });
    Ok(limits::JOINTS.check(reader.model.bones.len())? as u32 - 1)
}

/// Makes a bone for each of the skin's joints that carries anything. A vertex with no weights stays with its node.
fn bind(
    reader: &mut Reader,
    index: usize,
    influences: &Lists<Influence>,
    own_joint: usize,
) -> Result<Binding> {
    let file = reader.file;
    let skin = item(&file.json.skins, "skins", index)?;
    let matrices = skin
        .inverse_bind_matrices
        .map(|accessor| file.floats::<16>(accessor))
        .transpose()?;
    let mut bones = HashMap::new();
    let mut bone_for = |slot: Option<u32>| {
        if let Some(&bone) = bones.get(&slot) {
            return Ok(bone);
        }
        let (joint, matrix) = match slot {
            None => (own_joint, Mat4::IDENTITY),
            Some(slot) => {
                let node = item(&skin.joints, "joints", slot as usize)?.value();
                let joint = reader.joint_of.get(&node).ok_or_else(|| {
                    Error::new(format!("its joint nodes[{node}] is not in the scene"))
                })?;
                let matrix = matrices
                    .as_ref()
                    .map(|matrices| item(matrices, "inverseBindMatrices", slot as usize))
                    .transpose()?;
                (*joint, matrix.map_or(Mat4::IDENTITY, Mat4::from_cols_array))
            }
        };
        add_bone(reader, joint, matrix).inspect(|&bone| bones.extend([(slot, bone)]))
    };
    let mut bound = Lists::default();
    for own in influences.iter() {
        let slots = own
            .iter()
            .map(|influence| (Some(influence.bone), influence.weight))
            .chain(own.is_empty().then_some((None, 1.0)));
        bound.push(
            slots
                .map(|(slot, weight)| {
                    Ok(Influence {
                        bone: bone_for(slot)?,
                        weight,
                    })
                })
                .collect::<Result<Vec<_>>>()?,
        );
    }
    Ok(Binding::Skinned(bound))
}

fn attribute(primitive: &Primitive, semantic: Semantic) -> Option<Index<Accessor>> {
    primitive.attributes.get(&Checked::Valid(semantic)).copied()
}

impl Builder {
    /// Whether the primitive had any triangles.
    fn add(
        &mut self,
        file: &File,
        primitive: &Primitive,
        painted: &Painted,
        elements: &mut usize,
    ) -> Result<bool> {
        let Some(positions) = attribute(primitive, Semantic::Positions) else {
            return Ok(false);
        };
        let accessor = item(&file.json.accessors, "accessors", positions.value())?;
        if let Some(packing) = primitive
            .extensions
            .iter()
            .flat_map(|all| all.others.keys())
            .find(|name| name.contains("compression") && accessor.buffer_view.is_none())
        {
            return Err(Error::new(format!(
                "its geometry needs {packing}, which cannot be decoded here"
            ))
            .help("export it again without compression"));
        }
        let count = limits::VERTICES.check(accessor.count.0 as usize)?;
        let triangles = triangles(file, primitive, count)?;
        if triangles.is_empty() {
            return Ok(false);
        }
        let targets = primitive
            .targets
            .iter()
            .flatten()
            .flat_map(|target| [target.positions, target.normals]);
        let sources: Vec<_> = primitive
            .attributes
            .values()
            .map(|&accessor| Some(accessor))
            .chain(targets)
            .map(|accessor| accessor.map(|index| index.value()))
            .collect();
        let is_new = !self.known.contains_key(&sources);
        *elements = limits::ELEMENTS.check(
            *elements + 8 * triangles.len() + count * if is_new { sources.len() + 8 } else { 1 },
        )?;
        let first = *self
            .known
            .entry(sources)
            .or_insert(self.surface.points.len() as u32);
        if is_new {
            self.add_vertices(file, primitive, file.floats(positions)?)?;
        }
        // Each material may transform the same coordinates in its own way.
        let first_uv = self.surface.uvs.len() as u32;
        let uvs = attribute(primitive, Semantic::TexCoords(painted.uv_set))
            .map(|uvs| file.attribute(uvs, count))
            .transpose()?;
        self.surface.uvs.extend(
            uvs.iter()
                .flatten()
                .map(|&uv| painted.uv_transform.transform_point2(Vec2::from(uv))),
        );
        let corner = |vertex: u32| Corner {
            point: first + vertex,
            normal: Some(first + vertex),
            uv: uvs.is_some().then_some(first_uv + vertex),
        };
        let first_face = self.surface.faces.len();
        triangles
            .into_iter()
            .for_each(|triangle| self.surface.faces.push(triangle.map(corner)));
        self.surface.groups.push(Group {
            material: Some(painted.material.name.clone()),
            faces: first_face..self.surface.faces.len(),
        });
        Ok(true)
    }

    fn add_vertices(
        &mut self,
        file: &File,
        primitive: &Primitive,
        positions: Vec<[f32; 3]>,
    ) -> Result<()> {
        let (first, count) = (self.surface.points.len() as u32, positions.len());
        let total = limits::VERTICES.check(first as usize + count)?;
        let vectors = |accessor: Option<Index<Accessor>>| {
            let elements = accessor.map_or(Ok(Vec::new()), |accessor| {
                file.attribute::<3>(accessor, count)
            });
            elements.map(|elements| elements.into_iter().map(Vec3::from))
        };
        self.surface
            .points
            .extend(positions.into_iter().map(Vec3::from));
        // A normal of zero is one to be computed.
        self.surface
            .normals
            .extend(vectors(attribute(primitive, Semantic::Normals))?);
        self.surface.normals.resize(total, Vec3::ZERO);
        if let Some(accessor) = attribute(primitive, Semantic::Colors(0)) {
            let colors: Vec<Vec4> = match file.width(accessor)? {
                3 => vectors(Some(accessor))?
                    .map(|color| color.extend(1.0))
                    .collect(),
                _ => file
                    .attribute::<4>(accessor, count)?
                    .into_iter()
                    .map(Vec4::from)
                    .collect(),
            };
            self.surface.colors.extend(
                colors
                    .iter()
                    .map(|color| to_srgb(color.truncate()).extend(color.w)),
            );
            self.has_colors = true;
        }
        self.surface.colors.resize(total, Vec4::ONE);

        let sets = (0..).map_while(|set| {
            attribute(primitive, Semantic::Joints(set))
                .zip(attribute(primitive, Semantic::Weights(set)))
        });
        let sets = sets
            .map(|(joints, weights)| {
                Ok((
                    file.attribute::<4>(joints, count)?,
                    file.attribute::<4>(weights, count)?,
                ))
            })
            .collect::<Result<Vec<_>>>()?;
        for vertex in 0..count {
            let pairs = sets
                .iter()
                .flat_map(|(joints, weights)| joints[vertex].into_iter().zip(weights[vertex]));
            self.influences.push(Influence::normalised(
                &pairs
                    .map(|(joint, weight)| Influence {
                        bone: joint as u32,
                        weight,
                    })
                    .collect::<Vec<_>>(),
            ));
        }

        let targets = primitive.targets.as_deref().unwrap_or_default();
        self.shapes.resize_with(
            self.shapes.len().max(limits::TARGETS.check(targets.len())?),
            Shape::default,
        );
        for (shape, target) in self.shapes.iter_mut().zip(targets) {
            for (changes, accessor) in [
                (&mut shape.position_deltas, target.positions),
                (&mut shape.normal_deltas, target.normals),
            ] {
                changes.extend(
                    (first..)
                        .zip(vectors(accessor)?)
                        .filter(|(_, change)| *change != Vec3::ZERO)
                        .map(|(index, delta)| IndexedDelta { index, delta }),
                );
            }
        }
        Ok(())
    }

    /// Puts the vertices where their first bone holds them at rest, so that all meshes share one space, as OBJs do.
    fn move_into_scene(&mut self, bones: &mut [Bone], world: &[Mat4]) {
        let matrix = world[bones[0].joint] * bones[0].inverse_bind;
        let Some(inverse) = matrix.try_inverse().filter(|inverse| {
            inverse.is_finite() && matrix.to_cols_array().into_iter().all(limits::is_usable)
        }) else {
            return;
        };
        bones
            .iter_mut()
            .for_each(|bone| bone.inverse_bind *= inverse);
        let turn = normal_matrix(matrix);
        self.surface
            .points
            .iter_mut()
            .for_each(|point| *point = matrix.transform_point3(*point));
        self.surface
            .normals
            .iter_mut()
            .for_each(|normal| *normal = turn * *normal);
        for shape in &mut self.shapes {
            shape
                .position_deltas
                .iter_mut()
                .for_each(|IndexedDelta { delta: by, .. }| *by = matrix.transform_vector3(*by));
            shape
                .normal_deltas
                .iter_mut()
                .for_each(|IndexedDelta { delta: by, .. }| *by = turn * *by);
        }
        if matrix.determinant() < 0.0 {
            self.surface.faces = self
                .surface
                .faces
                .iter()
                .map(|face| face.iter().rev().copied())
                .collect();
        }
    }
}

fn triangles(file: &File, primitive: &Primitive, count: usize) -> Result<Vec<[u32; 3]>> {
    let indices: Vec<u32> = match primitive.indices {
        Some(accessor) => file
            .floats::<1>(accessor)?
            .into_iter()
            .map(|[index]| index as u32)
            .collect(),
        None => (0..count as u32).collect(),
    };
    if let Some(index) = indices.iter().find(|&&index| index as usize >= count) {
        return Err(Error::new(format!(
            "its indices use vertex {index}, and there are {count}"
        )));
    }
    let runs = indices.array_windows();
    Ok(match valid(&primitive.mode, "mode")? {
        Mode::Triangles => indices.as_chunks().0.to_vec(),
        Mode::TriangleStrip => runs
            .enumerate()
            .map(|(index, &[a, b, c])| if index % 2 == 0 { [a, b, c] } else { [a, c, b] })
            .collect(),
        Mode::TriangleFan => runs.map(|&[_, b, c]| [b, c, indices[0]]).collect(),
        Mode::Points | Mode::Lines | Mode::LineLoop | Mode::LineStrip => Vec::new(),
    })
}
