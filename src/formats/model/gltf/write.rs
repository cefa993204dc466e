//! A model and its baked animation as a `.glb`.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};

use bytemuck::Pod;
use glam::{Mat4, Quat, Vec3};
use gltf::json::accessor::{ComponentType, GenericComponentType, IndexComponentType, Type, sparse};
use gltf::json::animation::{Interpolation, Property};
use gltf::json::buffer::Target;
use gltf::json::material::{AlphaCutoff, AlphaMode, PbrBaseColorFactor, StrengthFactor};
use gltf::json::mesh::{MorphTarget, Semantic};
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Accessor, Index, Node, Root};
use indexmap::IndexSet;

use super::{MeshExtras, to_linear};
use crate::lists::Lists;
use crate::model::{
    Alpha, Binding, EncodedImage, IndexedDelta, Influence, Material, Model, ModelMesh,
};

/// An animation as a sample for each frame.
pub struct Baked {
    /// Seconds from 0.
    pub times: Vec<f32>,
    /// For each joint, its matrix in its parent.
    pub joints: Vec<Vec<Mat4>>,
    /// By name of shape.
    pub weights: HashMap<String, Vec<f32>>,
}

/// The model's surfaces must be triangles, with one normal and at most one texture coordinate for each point.
pub fn write(out: &mut dyn Write, model: &Model, baked: &Baked) -> io::Result<()> {
    let mut writer = Writer::default();
    let mut roots = writer.add_joints(model, baked);
    model
        .images
        .iter()
        .for_each(|picture| writer.add_picture(picture));
    for mesh in &model.meshes {
        roots.extend(writer.add_mesh(model, mesh, baked)?);
    }
    let Writer {
        mut root,
        binary,
        channels,
        samplers,
        ..
    } = writer;
    if !channels.is_empty() {
        root.push(json::Animation {
            name: Some("play".into()),
            channels,
            samplers,
            extensions: None,
            extras: None,
        });
    }
    root.scene = Some(root.push(json::Scene {
        nodes: roots,
        name: None,
        extensions: None,
        extras: None,
    }));
    root.push(json::Buffer {
        byte_length: binary.len().into(),
        name: None,
        uri: None,
        extensions: None,
        extras: None,
    });
    root.asset.generator = Some(concat!("facs-player ", env!("CARGO_PKG_VERSION")).into());
    let json = root.to_vec()?;
    u32::try_from(json.len() + binary.len() + 32)
        .map_err(|_| io::Error::other("a GLB holds at most 4 GB"))?;
    // The writer works the length out.
    let header = gltf::binary::Header {
        magic: *b"glTF",
        version: 2,
        length: 0,
    };
    gltf::Glb {
        header,
        json: json.into(),
        bin: Some(binary.into()),
    }
    .to_writer(out)
    .map_err(io::Error::other)
}

#[derive(Default)]
struct Writer {
    root: Root,
    binary: Vec<u8>,
    channels: Vec<json::animation::Channel>,
    samplers: Vec<json::animation::Sampler>,
    times: Option<Index<Accessor>>,
    materials: Vec<Material<usize>>,
}

fn accessor(component: ComponentType, shape: Type, count: usize) -> Accessor {
    Accessor {
        buffer_view: None,
        byte_offset: None,
        count: count.into(),
        component_type: Valid(GenericComponentType(component)),
        type_: Valid(shape),
        normalized: false,
        min: None,
        max: None,
        sparse: None,
        name: None,
        extensions: None,
        extras: None,
    }
}

/// glTF wants the range of positions and of times.
fn with_range<const N: usize>(
    accessor: Accessor,
    values: impl Iterator<Item = [f32; N]> + Clone,
) -> Accessor {
    let extreme = |pick: fn(f32, f32) -> f32| {
        values
            .clone()
            .reduce(|a, b| std::array::from_fn(|axis| pick(a[axis], b[axis])))
            .map(|all| all.to_vec().into())
    };
    Accessor {
        min: extreme(f32::min),
        max: extreme(f32::max),
        ..accessor
    }
}

/// Scale, rotation and translation, even of a matrix that scales to nothing.
fn split(matrix: Mat4) -> (Vec3, Quat, Vec3) {
    let (scale, rotation, translation) = matrix.to_scale_rotation_translation();
    (
        scale,
        if rotation.is_finite() {
            rotation.normalize()
        } else {
            Quat::IDENTITY
        },
        translation,
    )
}

fn node(name: &str, matrix: Mat4) -> Node {
    let (scale, rotation, translation) = split(matrix);
    Node {
        name: Some(name.to_owned()),
        translation: (translation != Vec3::ZERO).then_some(translation.into()),
        rotation: (rotation != Quat::IDENTITY)
            .then_some(json::scene::UnitQuaternion(rotation.into())),
        scale: (scale != Vec3::ONE).then_some(scale.into()),
        ..Node::default()
    }
}

impl Writer {
    fn view<T: Pod>(&mut self, items: &[T], target: Option<Target>) -> Index<json::buffer::View> {
        let (offset, bytes) = (self.binary.len(), bytemuck::cast_slice::<T, u8>(items));
        self.binary.extend(bytes);
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        let (byte_offset, byte_length, target) =
            (Some(offset.into()), bytes.len().into(), target.map(Valid));
        self.root.push(json::buffer::View {
            buffer: Index::new(0),
            byte_offset,
            byte_length,
            target,
            byte_stride: None,
            name: None,
            extensions: None,
            extras: None,
        })
    }

    fn floats<const N: usize>(&mut self, values: &[[f32; N]], target: Option<Target>) -> Accessor {
        let shape = [Type::Scalar, Type::Vec2, Type::Vec3, Type::Vec4, Type::Mat4][N.min(5) - 1];
        Accessor {
            buffer_view: Some(self.view(values.as_flattened(), target)),
            ..accessor(ComponentType::F32, shape, values.len())
        }
    }

    fn attribute<const N: usize>(
        &mut self,
        values: impl Iterator<Item = [f32; N]>,
    ) -> Index<Accessor> {
        let values: Vec<_> = values.collect();
        let accessor = self.floats(&values, Some(Target::ArrayBuffer));
        self.root.push(with_range(accessor, values.into_iter()))
    }

    /// `changes` are in order of vertex.
    fn sparse(&mut self, changes: &[IndexedDelta], count: usize) -> Index<Accessor> {
        // Some importers want at least one entry.
        let (places, values): (Vec<u32>, Vec<Vec3>) = changes
            .iter()
            .map(|change| (change.index, change.delta))
            .chain(changes.is_empty().then_some((0, Vec3::ZERO)))
            .unzip();
        let (byte_offset, component_type) = (
            0_usize.into(),
            Valid(IndexComponentType(ComponentType::U32)),
        );
        let sparse = sparse::Sparse {
            count: places.len().into(),
            indices: sparse::Indices {
                buffer_view: self.view(&places, None),
                byte_offset,
                component_type,
                extensions: None,
                extras: None,
            },
            values: sparse::Values {
                buffer_view: self.view(&values, None),
                byte_offset,
                extensions: None,
                extras: None,
            },
            extensions: None,
            extras: None,
        };
        let all = values
            .iter()
            .map(Vec3::to_array)
            .chain((places.len() < count).then_some([0.0; 3]));
        self.root.push(with_range(
            Accessor {
                sparse: Some(sparse),
                ..accessor(ComponentType::F32, Type::Vec3, count)
            },
            all,
        ))
    }

    fn animate<const N: usize>(
        &mut self,
        baked: &Baked,
        node: Index<Node>,
        property: Property,
        values: &[[f32; N]],
    ) {
        let input = self.times.unwrap_or_else(|| {
            let times = baked.times.as_chunks::<1>().0;
            let accessor = self.floats(times, None);
            self.root.push(with_range(accessor, times.iter().copied()))
        });
        self.times = Some(input);
        let output = self.floats(values, None);
        let sampler = json::animation::Sampler {
            input,
            output: self.root.push(output),
            interpolation: Valid(Interpolation::Linear),
            extensions: None,
            extras: None,
        };
        let target = json::animation::Target {
            node,
            path: Valid(property),
            extensions: None,
            extras: None,
        };
        self.channels.push(json::animation::Channel {
            sampler: Index::push(&mut self.samplers, sampler),
            target,
            extensions: None,
            extras: None,
        });
    }

    /// Gives the node back if it is a root.
    fn hang(&mut self, node: Index<Node>, parent: Option<usize>) -> Option<Index<Node>> {
        parent
            .inspect(|&parent| {
                self.root.nodes[parent]
                    .children
                    .get_or_insert_default()
                    .push(node)
            })
            .is_none()
            .then_some(node)
    }

    /// Joint `i` is node `i`. Gives the roots.
    fn add_joints(&mut self, model: &Model, baked: &Baked) -> Vec<Index<Node>> {
        let mut roots = Vec::new();
        for (joint, frames) in model.joints.iter().zip(&baked.joints) {
            let rest = joint.rest.matrix();
            let index = self.root.push(node(&joint.name, rest));
            roots.extend(self.hang(index, joint.parent));
            let (scale, mut rotation, translation) = split(rest);
            let frames: Vec<_> = frames.iter().copied().map(split).collect();
            let differs = |a: Vec3, b: Vec3| !a.abs_diff_eq(b, 1e-5 * b.abs().max_element());
            if frames.iter().any(|frame| differs(frame.0, scale)) {
                self.animate(
                    baked,
                    index,
                    Property::Scale,
                    &frames
                        .iter()
                        .map(|frame| frame.0.to_array())
                        .collect::<Vec<_>>(),
                );
            }
            if frames.iter().any(|frame| differs(frame.2, translation)) {
                self.animate(
                    baked,
                    index,
                    Property::Translation,
                    &frames
                        .iter()
                        .map(|frame| frame.2.to_array())
                        .collect::<Vec<_>>(),
                );
            }
            if frames
                .iter()
                .any(|frame| !frame.1.abs_diff_eq(rotation, 1e-6))
            {
                // Each on the same side as the last, for players that interpolate component by component.
                let rotations = frames.iter().map(|frame| {
                    rotation = frame.1 * frame.1.dot(rotation).signum();
                    rotation.to_array()
                });
                self.animate(
                    baked,
                    index,
                    Property::Rotation,
                    &rotations.collect::<Vec<_>>(),
                );
            }
        }
        roots
    }

    /// EncodedImage `i` is texture `i`.
    fn add_picture(&mut self, picture: &EncodedImage) {
        let mime = if picture.bytes.starts_with(b"\x89PNG") {
            "image/png"
        } else {
            "image/jpeg"
        };
        let (buffer_view, mime_type) = (
            Some(self.view(&picture.bytes, None)),
            Some(json::image::MimeType(mime.into())),
        );
        let source = self.root.push(json::Image {
            buffer_view,
            mime_type,
            name: Some(picture.name.clone()),
            uri: None,
            extensions: None,
            extras: None,
        });
        self.root.push(json::Texture {
            source,
            name: None,
            sampler: None,
            extensions: None,
            extras: None,
        });
    }

    fn material(&mut self, source: &Material<usize>) -> Index<json::Material> {
        if let Some(known) = self.materials.iter().position(|known| known == source) {
            return Index::new(known as u32);
        }
        self.materials.push(source.clone());
        let mut material = json::Material {
            name: Some(source.name.clone()),
            double_sided: source.double_sided,
            ..json::Material::default()
        };
        let pbr = &mut material.pbr_metallic_roughness;
        pbr.base_color_factor = PbrBaseColorFactor(
            to_linear(source.color.unwrap_or(Vec3::ONE))
                .extend(source.opacity)
                .into(),
        );
        pbr.base_color_texture = source.texture.map(|index| json::texture::Info {
            index: Index::new(index as u32),
            tex_coord: 0,
            extensions: None,
            extras: None,
        });
        (pbr.metallic_factor, pbr.roughness_factor) =
            (StrengthFactor(0.0), StrengthFactor(source.roughness));
        (material.alpha_mode, material.alpha_cutoff) = match source.alpha {
            Alpha::Ignore => (Valid(AlphaMode::Opaque), None),
            Alpha::Mask(cutoff) => (Valid(AlphaMode::Mask), Some(AlphaCutoff(cutoff))),
            Alpha::Blend => (Valid(AlphaMode::Blend), None),
        };
        self.root.push(material)
    }

    /// Gives the mesh's node if it is a root, as a skinned one must be.
    fn add_mesh(
        &mut self,
        model: &Model,
        source: &ModelMesh,
        baked: &Baked,
    ) -> io::Result<Option<Index<Node>>> {
        let (surface, count) = (&source.surface, source.surface.points.len());
        let mut attributes = BTreeMap::new();
        attributes.insert(
            Valid(Semantic::Positions),
            self.attribute(surface.points.iter().map(Vec3::to_array)),
        );
        attributes.insert(
            Valid(Semantic::Normals),
            self.attribute(surface.normals.iter().map(Vec3::to_array)),
        );
        if !surface.uvs.is_empty() {
            attributes.insert(
                Valid(Semantic::TexCoords(0)),
                self.attribute(surface.uvs.iter().map(|uv| uv.to_array())),
            );
        }
        if !surface.colors.is_empty() {
            let colors = surface.colors.iter().map(|color| {
                to_linear(color.truncate())
                    .extend(color.w.clamp(0.0, 1.0))
                    .to_array()
            });
            attributes.insert(Valid(Semantic::Colors(0)), self.attribute(colors));
        }
        let (mut node, parent) = match &source.binding {
            Some(Binding::Rigid(bone)) => (
                node(&source.name, model.bones[*bone as usize].inverse_bind),
                Some(model.bones[*bone as usize].joint),
            ),
            Some(Binding::Skinned(influences)) => (
                Node {
                    skin: Some(self.add_skin(model, influences, &mut attributes)),
                    ..node(&source.name, Mat4::IDENTITY)
                },
                None,
            ),
            None => (node(&source.name, Mat4::IDENTITY), None),
        };

        let has_turns = source
            .shapes
            .iter()
            .any(|named| !named.shape.normal_deltas.is_empty());
        let target = |shape: &crate::model::Shape| MorphTarget {
            positions: Some(self.sparse(&shape.position_deltas, count)),
            normals: has_turns.then(|| self.sparse(&shape.normal_deltas, count)),
            tangents: None,
        };
        let targets = Some(
            source
                .shapes
                .iter()
                .map(|named| &named.shape)
                .map(target)
                .collect::<Vec<_>>(),
        )
        .filter(|targets| !targets.is_empty());
        let mut primitives = Vec::new();
        for (group, material) in surface.groups.iter().zip(&source.materials) {
            let corners: Vec<u32> = group
                .faces
                .clone()
                .flat_map(|face| &surface.faces[face])
                .map(|corner| corner.point)
                .collect();
            let indices = Accessor {
                buffer_view: Some(self.view(&corners, Some(Target::ElementArrayBuffer))),
                ..accessor(ComponentType::U32, Type::Scalar, corners.len())
            };
            let (indices, material, mode) = (
                Some(self.root.push(indices)),
                Some(self.material(material)),
                Valid(json::mesh::Mode::Triangles),
            );
            primitives.push(json::mesh::Primitive {
                attributes: attributes.clone(),
                targets: targets.clone(),
                indices,
                material,
                mode,
                extensions: None,
                extras: None,
            });
        }
        let (target_names, rest): (Vec<_>, Vec<_>) = source
            .shapes
            .iter()
            .map(|named| (named.name.clone(), named.rest_weight))
            .unzip();
        let frames = (0..baked.times.len()).flat_map(|frame| {
            target_names
                .iter()
                .map(move |name| [baked.weights[name][frame]])
        });
        let frames: Vec<_> = frames.collect();
        let extras = targets
            .is_some()
            .then(|| serde_json::value::to_raw_value(&MeshExtras { target_names }))
            .transpose()?;
        let weights = targets.map(|_| rest.clone());
        node.mesh = Some(self.root.push(json::Mesh {
            name: Some(source.name.clone()),
            primitives,
            weights,
            extras,
            extensions: None,
        }));
        let index = self.root.push(node);
        if frames
            .iter()
            .zip(rest.iter().cycle())
            .any(|([weight], rest)| weight != rest)
        {
            self.animate(baked, index, Property::MorphTargetWeights, &frames);
        }
        Ok(self.hang(index, parent))
    }

    /// Influences go four to a set, heaviest first, since some importers read only the first set.
    fn add_skin(
        &mut self,
        model: &Model,
        influences: &Lists<Influence>,
        attributes: &mut BTreeMap<json::validation::Checked<Semantic>, Index<Accessor>>,
    ) -> Index<json::Skin> {
        let bones: IndexSet<u32> = influences
            .items()
            .iter()
            .map(|influence| influence.bone)
            .collect();
        let slots = |own: &[Influence]| {
            let mut merged = BTreeMap::new();
            own.iter().for_each(|influence| {
                *merged
                    .entry(bones.get_index_of(&influence.bone).unwrap_or(0) as u16)
                    .or_insert(0.0) += influence.weight
            });
            let mut slots = Vec::from_iter(merged);
            slots.sort_by(|a: &(u16, f32), b| b.1.total_cmp(&a.1));
            slots
        };
        let slots: Vec<_> = influences.iter().map(slots).collect();
        for set in 0..slots.iter().map(Vec::len).max().unwrap_or(0).div_ceil(4) {
            let fours = slots.iter().map(|own| {
                [0, 1, 2, 3].map(|slot| own.get(4 * set + slot).copied().unwrap_or_default())
            });
            let joints: Vec<_> = fours
                .clone()
                .map(|four| four.map(|(joint, _)| joint))
                .collect();
            let joints = Accessor {
                buffer_view: Some(self.view(&joints, Some(Target::ArrayBuffer))),
                ..accessor(ComponentType::U16, Type::Vec4, joints.len())
            };
            attributes.insert(Valid(Semantic::Joints(set as u32)), self.root.push(joints));
            attributes.insert(
                Valid(Semantic::Weights(set as u32)),
                self.attribute(fours.map(|four| four.map(|(_, weight)| weight))),
            );
        }
        let bones = bones.iter().map(|&bone| model.bones[bone as usize]);
        // The last row must be exactly 0, 0, 0, 1.
        let matrices: Vec<_> = bones
            .clone()
            .map(|bone| Mat4::from(glam::Affine3A::from_mat4(bone.inverse_bind)).to_cols_array())
            .collect();
        let matrices = self.floats(&matrices, None);
        let (inverse_bind_matrices, joints) = (
            Some(self.root.push(matrices)),
            bones.map(|bone| Index::new(bone.joint as u32)).collect(),
        );
        self.root.push(json::Skin {
            inverse_bind_matrices,
            joints,
            skeleton: None,
            name: None,
            extensions: None,
            extras: None,
        })
    }
}
