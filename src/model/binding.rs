//! How a mesh follows a skeleton: rigidly, or by linear blend skinning.

use glam::{Mat3, Mat4, Vec4};
use indexmap::IndexSet;
use itertools::Either;

use crate::lists::Lists;

/// A joint that moves vertices, with the matrix from the mesh's space into the joint's.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bone {
    pub joint: usize,
    pub inverse_bind: Mat4,
}

impl Bone {
    pub fn new(joint: usize, inverse_bind: Mat4) -> Self {
        Self {
            joint,
            inverse_bind,
        }
    }
}

/// One bone's weight on one vertex.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Influence {
    pub bone: u32,
    pub weight: f32,
}

impl Influence {
    pub fn new(bone: u32, weight: f32) -> Self {
        Self { bone, weight }
    }

    /// The influences whose weight is above 0, scaled to add up to 1.
    pub fn normalised(influences: &[Self]) -> impl Iterator<Item = Self> {
        let positive = influences.iter().filter(|influence| influence.weight > 0.0);
        let total: f32 = positive.clone().map(|influence| influence.weight).sum();
        positive.map(move |influence| Self::new(influence.bone, influence.weight / total))
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Binding {
    /// All of the mesh is on this one bone.
    Rigid(u32),
    /// For each vertex, influences that add up to 1.
    Skinned(Lists<Influence>),
}

impl Binding {
    pub fn influences(&self, vertex: usize) -> impl Iterator<Item = Influence> + Clone {
        match self {
            Self::Rigid(bone) => Either::Left(std::iter::once(Influence::new(*bone, 1.0))),
            Self::Skinned(by_vertex) => Either::Right(by_vertex[vertex].iter().copied()),
        }
    }

    /// The bones that any vertex follows, in the order of first use.
    pub fn bones(&self) -> IndexSet<u32> {
        match self {
            Self::Rigid(bone) => IndexSet::from([*bone]),
            Self::Skinned(by_vertex) => by_vertex.items().iter().map(|own| own.bone).collect(),
        }
    }

    /// The bone that has the largest weight on a vertex.
    pub fn main_bone(&self, vertex: usize) -> u32 {
        let influences = self.influences(vertex);
        let heaviest = influences.max_by(|a, b| a.weight.total_cmp(&b.weight));
        heaviest.unwrap_or_default().bone
    }

    /// Whether the bones may have moved any vertex.
    pub fn moves(&self, bone_matrices: &[Mat4]) -> bool {
        match *self {
            Self::Rigid(bone) => bone_matrices[bone as usize] != Mat4::IDENTITY,
            Self::Skinned(_) => true,
        }
    }

    /// A vertex's skinning matrix: the weighted sum of its bones' matrices.
    pub fn matrix(&self, vertex: usize, bone_matrices: &[Mat4]) -> Mat4 {
        self.influences(vertex)
            .map(|influence| bone_matrices[influence.bone as usize] * influence.weight)
            .sum()
    }
}

/// The matrix for normals that goes with `matrix`: its inverse transpose, up to a positive factor.
/// It is built from cofactors, so it exists even for a matrix that flattens the mesh.
pub fn normal_matrix(matrix: Mat4) -> Mat3 {
    let [x, y, z] = [matrix.x_axis, matrix.y_axis, matrix.z_axis].map(Vec4::truncate);
    let determinant = x.dot(y.cross(z));
    Mat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * determinant.signum()
}
