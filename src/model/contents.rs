//! Everything that one model file holds: meshes, a skeleton, animations and images.

use glam::Mat4;
use serde::Serialize;

use super::axes::FileSpace;
use super::binding::{Binding, Bone};
use super::clip::Clip;
use super::expression::ShapeRole;
use super::joint::Joint;
use super::material::Material;
use super::shape::Shape;
use super::surface::Surface;
use crate::error::Error;
use crate::limits;

/// Any of the lists may be empty: a bare skeleton has no meshes, and a bare mesh no joints.
#[derive(Default)]
pub struct Model {
    pub meshes: Vec<ModelMesh>,
    pub joints: Vec<Joint>,
    pub bones: Vec<Bone>,
    pub clips: Vec<Clip>,
    pub images: Vec<EncodedImage>,
    /// The axes and the unit of everything above.
    pub space: FileSpace,
    pub credits: Option<Credits>,
    pub warnings: Vec<Error>,
    /// Warnings of materials that the meshes use and no file defines, by name. The scene may yet
    /// define one.
    pub undefined_materials: Vec<(String, Error)>,
}

/// Whose a model is, as its file says. Any of these may be empty.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Credits {
    pub title: String,
    pub author: String,
    pub licence: String,
}

impl Model {
    /// Takes the meshes from the file's space to the scene's, and takes that back out of the bones.
    /// The joints stay as they are: the caller gives them a root that converts their space.
    pub fn leave_file_space(&mut self) {
        let matrix = Mat4::from_mat3(self.space.to_scene());
        for mesh in &mut self.meshes {
            mesh.transform(matrix);
        }
        for bone in &mut self.bones {
            bone.inverse_bind *= Mat4::from_mat3(self.space.to_file());
        }
    }
}

pub struct ModelMesh {
    pub name: String,
    pub surface: Surface,
    /// One for each of the surface's groups, with textures as indices of [`Model::images`].
    pub materials: Vec<Material<usize>>,
    /// Indexed by point. Without a binding, the mesh follows no joint of the model.
    pub binding: Option<Binding>,
    pub shapes: Vec<NamedShape>,
}

impl ModelMesh {
    /// Moves the vertices to where their first bone holds them at rest, and takes that move back out
    /// of the bones. Nothing looks different, but every mesh of a model is then in one space.
    pub fn move_into_scene_space(&mut self, bones: &mut [Bone], rest_matrices: &[Mat4]) {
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
        self.transform(matrix);
    }

    fn transform(&mut self, matrix: Mat4) {
        self.surface.transform(matrix);
        for named in &mut self.shapes {
            named.shape.transform(matrix);
        }
    }
}

/// A blendshape that a model holds itself.
pub struct NamedShape {
    pub name: String,
    /// Another name that it answers to.
    pub alias: Option<String>,
    /// Its weight while nothing drives it.
    pub rest_weight: f32,
    pub role: ShapeRole,
    pub shape: Shape,
}

impl NamedShape {
    pub fn new(name: String, shape: Shape) -> Self {
        Self {
            name,
            alias: None,
            rest_weight: 0.0,
            role: ShapeRole::Plain,
            shape,
        }
    }
}

/// The bytes of an image file.
pub struct EncodedImage {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl EncodedImage {
    pub fn new(name: &str, bytes: Vec<u8>) -> Self {
        Self {
            name: name.to_owned(),
            bytes,
        }
    }
}
