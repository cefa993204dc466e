//! Everything that one model file holds: meshes, a skeleton, animations and images.

use std::path::PathBuf;

use glam::Mat4;
use serde::Serialize;

use super::axes::FileSpace;
use super::binding::{Binding, Bone};
use super::clip::Clip;
use super::expression::ShapeRole;
use super::joint::Joint;
use super::layout::Layout;
use super::material::Material;
use super::shape::Shape;
use super::surface::Surface;
use crate::error::{Error, Result};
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
    /// What the file says of its copyright and licence in free text.
    pub copyright: Option<String>,
    /// Only a glTF has one.
    pub layout: Option<Layout>,
    pub warnings: Vec<Error>,
    /// The name of each material that a mesh uses and no file defines, with a warning to give
    /// unless the scene defines it.
    pub undefined_materials: Vec<(String, Error)>,
}

/// The title, author and licence that a model's file states. Any of them may be empty.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Credits {
    pub title: String,
    pub author: String,
    pub licence: String,
}

impl Model {
    /// Returns the new bone's index.
    pub fn add_bone(&mut self, bone: Bone) -> Result<u32> {
        let count = limits::JOINTS.check(self.bones.len() + 1)?;
        self.bones.push(bone);
        Ok(count as u32 - 1)
    }

    /// Converts the meshes to the scene's axes and unit, and corrects the inverse bind matrices.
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
    /// A binding is indexed by the surface's points. Without one, the mesh follows no joint.
    pub binding: Option<Binding>,
    pub shapes: Vec<NamedShape>,
}

impl ModelMesh {
    /// A mesh with no binding and no shapes.
    pub fn new(name: String, surface: Surface, materials: Vec<Material<usize>>) -> Self {
        Self {
            name,
            surface,
            materials,
            binding: None,
            shapes: Vec::new(),
        }
    }

    /// Bakes the first bone's rest transform into the vertices, and corrects the inverse bind
    /// matrices. Nothing looks different, but every mesh of a model is then in one space.
    /// Returns the matrix that was applied.
    pub fn move_into_scene_space(&mut self, bones: &mut [Bone], rest_matrices: &[Mat4]) -> Mat4 {
        let matrix = rest_matrices[bones[0].joint] * bones[0].inverse_bind;
        let Some(inverse) = matrix.try_inverse() else {
            return Mat4::IDENTITY;
        };
        if !inverse.is_finite() || !matrix.to_cols_array().into_iter().all(limits::is_usable) {
            return Mat4::IDENTITY;
        }
        for bone in bones {
            bone.inverse_bind *= inverse;
        }
        self.transform(matrix);
        matrix
    }

    fn transform(&mut self, matrix: Mat4) {
        self.surface.transform(matrix);
        for named in &mut self.shapes {
            named.shape.transform(matrix);
        }
    }
}

/// A blendshape that is stored in the model's own file.
pub struct NamedShape {
    pub name: String,
    /// A second name by which a scene may refer to the shape.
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
    /// The file that names the image, such as an MTL, if that may not be the model file.
    pub referrer: Option<PathBuf>,
}

impl EncodedImage {
    pub fn new(name: &str, bytes: Vec<u8>) -> Self {
        let name = name.to_owned();
        Self {
            name,
            bytes,
            referrer: None,
        }
    }
}
