//! The table that holds a pose. It has a texel for each target, with its left and right weights.
//! Then it has three for each bone, which are the top rows of its matrix.

use miniquad::{RenderingBackend, TextureId};

use crate::motion::Pose;
use crate::render::gl::{Context, Table};
use crate::rig::Rig;
use crate::scene::Scene;

const ROWS_PER_BONE: usize = 3;

pub struct PoseTable(Table);

impl PoseTable {
    pub fn new(context: &Context, rig: &Rig) -> Self {
        Self(Table::new(context, &vec![[0.0_f32; 4]; Self::length(rig)]))
    }

    /// In texels.
    pub fn length(rig: &Rig) -> usize {
        Self::first_texel_of_bone(rig, rig.skeleton.bones.len())
    }

    pub fn first_texel_of_bone(rig: &Rig, bone: usize) -> usize {
        rig.targets.len() + ROWS_PER_BONE * bone
    }

    pub fn update(&self, context: &Context, scene: &Scene, pose: &Pose) {
        let mut texels = Vec::with_capacity(Self::length(&scene.rig));
        for target in scene.channels.target_ids() {
            let weights = pose.weights(scene, target);
            texels.push([weights.left, weights.right, 0.0, 0.0]);
        }
        for matrix in &pose.bone_matrices {
            for row in 0..ROWS_PER_BONE {
                texels.push(matrix.row(row).to_array());
            }
        }
        self.0.write(context, &texels);
    }

    pub fn id(&self) -> TextureId {
        self.0.id()
    }

    pub fn delete(self, context: &mut Context) {
        context.delete_texture(self.id());
    }
}
