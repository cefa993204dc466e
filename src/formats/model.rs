//! The plain data that every model format is read into. Readers check all indices.

use std::collections::HashMap;
use std::ops::Range;

use glam::{EulerRot, Mat3, Mat4, Quat, Vec2, Vec3, Vec4};

use crate::curve::{Keys, RotationKeys};
use crate::error::Error;
use crate::lists::Lists;

/// Polygons whose corners index positions, normals and texture coordinates separately.
#[derive(Debug, Default)]
pub struct Surface {
    /// In the file's order, which is what targets and exports go by.
    pub points: Vec<Vec3>,
    /// sRGB and alpha for each point, or none.
    pub colors: Vec<Vec4>,
    pub normals: Vec<Vec3>,
    /// From the picture's top left.
    pub uvs: Vec<Vec2>,
    /// Three corners or more each, anticlockwise.
    pub faces: Lists<Corner>,
    pub groups: Vec<Group>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Corner {
    pub point: u32,
    pub normal: Option<u32>,
    pub uv: Option<u32>,
}

/// A run of faces with one material.
#[derive(Debug, Clone)]
pub struct Group {
    pub material: Option<String>,
    pub faces: Range<usize>,
}

/// A blendshape, as differences from its [`Surface`].
#[derive(Debug, Default)]
pub struct Shape {
    /// By index of point.
    pub moves: Vec<(u32, Vec3)>,
    /// By index of normal. With none, they are computed from the moved surface.
    pub turns: Vec<(u32, Vec3)>,
}

impl Shape {
    /// The differences between two lists, where there are any.
    pub fn differences(base: &[Vec3], target: &[Vec3]) -> Vec<(u32, Vec3)> {
        let differences = (0..).zip(
            base.iter()
                .zip(target)
                .map(|(base, target)| *target - *base),
        );
        differences
            .filter(|(_, difference)| *difference != Vec3::ZERO)
            .collect()
    }
}

/// A material as a file describes it. `T` is how its texture is given.
#[derive(Debug, Clone, PartialEq)]
pub struct Material<T> {
    pub name: String,
    /// sRGB. Without a colour or a texture, the shading chooses.
    pub color: Option<Vec3>,
    pub texture: Option<T>,
    pub roughness: f32,
    pub opacity: f32,
    pub alpha: Alpha,
    pub double_sided: bool,
}

/// What a texture's alpha means.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Alpha {
    Ignore,
    /// Nothing is drawn below this value.
    Mask(f32),
    Blend,
}

impl<T> Material<T> {
    pub fn plain(name: impl Into<String>) -> Self {
        /// About that of skin.
        const ROUGHNESS: f32 = 0.55;
        Self {
            name: name.into(),
            color: None,
            texture: None,
            roughness: ROUGHNESS,
            opacity: 1.0,
            alpha: Alpha::Blend,
            double_sided: false,
        }
    }

    pub fn with_texture<U>(&self, texture: Option<U>) -> Material<U> {
        let &Self {
            color,
            roughness,
            opacity,
            alpha,
            double_sided,
            ..
        } = self;
        Material {
            name: self.name.clone(),
            color,
            texture,
            roughness,
            opacity,
            alpha,
            double_sided,
        }
    }
}

/// A joint's degrees of freedom, in the order of [`Joint::rest`].
pub const FREEDOMS: [&str; 9] = ["rx", "ry", "rz", "tx", "ty", "tz", "sx", "sy", "sz"];

#[derive(Debug, Clone, PartialEq)]
pub struct Joint {
    pub name: String,
    /// Always earlier in the list.
    pub parent: Option<usize>,
    /// Angles in degrees, translation and scale. The local matrix is T·Rz·Ry·Rx·S.
    pub rest: [f32; 9],
    /// How many of those, from the first, are channels.
    pub freedoms: usize,
    /// The least and the greatest angles.
    pub limits: [Vec3; 2],
    /// Opposite corners of the box that stands for the joint.
    pub extent: Option<[Vec3; 2]>,
}

impl Joint {
    /// A joint that does nothing and has no channels.
    pub fn fixed(name: impl Into<String>, parent: Option<usize>) -> Self {
        let rest = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0];
        Self {
            name: name.into(),
            parent,
            rest,
            freedoms: 0,
            limits: [Vec3::MIN, Vec3::MAX],
            extent: None,
        }
    }

    pub fn matrix(freedoms: &[f32; 9]) -> Mat4 {
        let [angles, translation, scale] =
            [0, 3, 6].map(|first| Vec3::from_slice(&freedoms[first..]));
        Mat4::from_scale_rotation_translation(scale, Self::rotation(angles), translation)
    }

    pub fn rotation(degrees: Vec3) -> Quat {
        Quat::from_euler(
            EulerRot::ZYX,
            degrees.z.to_radians(),
            degrees.y.to_radians(),
            degrees.x.to_radians(),
        )
    }
}

/// What carries vertices: a joint, and the way from the mesh's space into the joint's.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bone {
    pub joint: usize,
    pub inverse_bind: Mat4,
}

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Influence {
    pub bone: u32,
    pub weight: f32,
}

/// How a mesh follows the skeleton.
#[derive(Debug, Clone, PartialEq)]
pub enum Binding {
    /// All of it on one bone.
    Rigid(u32),
    /// For each vertex, influences that add up to 1.
    Skinned(Lists<Influence>),
}

impl Binding {
    pub fn influences(&self, vertex: usize) -> impl Iterator<Item = Influence> + Clone {
        let (whole, list) = match self {
            Self::Rigid(bone) => (
                Some(Influence {
                    bone: *bone,
                    weight: 1.0,
                }),
                &[][..],
            ),
            Self::Skinned(lists) => (None, &lists[vertex]),
        };
        whole.into_iter().chain(list.iter().copied())
    }

    /// The bone that has the most of a vertex.
    pub fn main_bone(&self, vertex: usize) -> u32 {
        self.influences(vertex)
            .max_by(|a, b| a.weight.total_cmp(&b.weight))
            .unwrap_or_default()
            .bone
    }

    /// The blend of the bones' matrices that carries a vertex.
    pub fn matrix(&self, vertex: usize, bones: &[Mat4]) -> Mat4 {
        self.influences(vertex)
            .map(|influence| bones[influence.bone as usize] * influence.weight)
            .sum()
    }
}

/// The inverse transpose, up to a positive factor.
pub fn normal_matrix(matrix: Mat4) -> Mat3 {
    let Mat3 {
        x_axis: x,
        y_axis: y,
        z_axis: z,
    } = Mat3::from_mat4(matrix);
    Mat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * x.dot(y.cross(z)).signum()
}

/// What a file with joints holds.
#[derive(Default)]
pub struct Model {
    pub meshes: Vec<ModelMesh>,
    pub joints: Vec<Joint>,
    pub bones: Vec<Bone>,
    pub clips: Vec<Clip>,
    /// Textures, still encoded.
    pub pictures: Vec<Picture>,
    pub warnings: Vec<Error>,
}

pub struct ModelMesh {
    pub name: String,
    pub surface: Surface,
    /// One for each of the surface's groups. Textures are positions in [`Model::pictures`].
    pub materials: Vec<Material<usize>>,
    /// By point. Without one, the mesh stands as it is.
    pub binding: Option<Binding>,
    pub shapes: Vec<NamedShape>,
}

pub struct NamedShape {
    pub name: String,
    /// At rest.
    pub weight: f32,
    pub shape: Shape,
}

pub struct Picture {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// An animation of a model.
#[derive(Debug, Default)]
pub struct Clip {
    pub name: String,
    /// Seconds.
    pub length: f64,
    /// By name of shape.
    pub weights: Vec<(String, Keys)>,
    /// By joint, and position in [`FREEDOMS`].
    pub freedoms: Vec<(usize, usize, Keys)>,
    /// By joint.
    pub rotations: Vec<(usize, RotationKeys)>,
}

impl Influence {
    /// The influences scaled to add up to 1, without those that are 0. Empty if that is all of them.
    pub fn normalised(influences: &[Self]) -> impl Iterator<Item = Self> {
        let positive = influences.iter().filter(|influence| influence.weight > 0.0);
        let total: f32 = positive.clone().map(|influence| influence.weight).sum();
        positive.map(move |influence| Self {
            weight: influence.weight / total,
            ..*influence
        })
    }
}

/// `name`, or the first of `name_2`, `name_3`, ... that has not been given out.
#[derive(Default)]
pub struct UniqueNames(HashMap<String, usize>);

impl UniqueNames {
    pub fn take(&mut self, name: &str) -> String {
        let mut free = name.to_owned();
        while self.0.contains_key(&free) {
            free = format!(
                "{name}_{}",
                self.0
                    .entry(name.to_owned())
                    .and_modify(|count| *count += 1)
                    .or_default()
            );
        }
        self.0.insert(free.clone(), 1);
        free
    }
}
