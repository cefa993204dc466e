//! Everything that one model file holds: meshes, a skeleton, animations and images.

use glam::{Mat3, Mat4};

use super::binding::{Binding, Bone};
use super::clip::Clip;
use super::joint::Joint;
use super::material::Material;
use super::shape::Shape;
use super::surface::Surface;
use crate::error::Error;

/// Any of the lists may be empty: a bare skeleton has no meshes, and a bare mesh no joints.
#[derive(Default)]
pub struct Model {
    pub meshes: Vec<ModelMesh>,
    pub joints: Vec<Joint>,
    pub bones: Vec<Bone>,
    pub clips: Vec<Clip>,
    pub images: Vec<EncodedImage>,
    /// Files that define materials by name, as the model spells them. The loader reads these
    /// apart from the model, so that editing a colour does not read the geometry again.
    pub material_libraries: Vec<String>,
    pub warnings: Vec<Error>,
}

impl Model {
    /// Turns the meshes, and takes that turn back out of the bones. The joints are then to be hung
    /// from one that turns them as much.
    pub fn turn(&mut self, rotation: Mat3) {
        let matrix = Mat4::from_mat3(rotation);
        for mesh in &mut self.meshes {
            mesh.surface.transform(matrix);
            for named in &mut mesh.shapes {
                named.shape.transform(matrix);
            }
        }
        for bone in &mut self.bones {
            bone.inverse_bind *= matrix.transpose();
        }
    }
}

pub struct ModelMesh {
    pub name: String,
    pub surface: Surface,
    /// One for each of the surface's groups, with textures as indices of [`Model::images`].
    /// Empty if the groups' materials are to be looked up in [`Model::material_libraries`].
    pub materials: Vec<Material<usize>>,
    /// Indexed by point. Without a binding, the mesh follows no joint of the model.
    pub binding: Option<Binding>,
    pub shapes: Vec<NamedShape>,
}

/// A blendshape that a model holds itself.
pub struct NamedShape {
    pub name: String,
    /// Another name that it answers to.
    pub alias: Option<String>,
    /// Its weight while nothing drives it.
    pub rest_weight: f32,
    pub shape: Shape,
}

/// The bytes of an image file.
pub struct EncodedImage {
    pub name: String,
    pub bytes: Vec<u8>,
}
