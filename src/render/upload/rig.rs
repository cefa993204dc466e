//! A whole rig on the GPU, with a note of what it was made from.

use super::mesh::GpuMesh;
use super::pose_table::PoseTable;
use crate::error::{Error, Result};
use crate::model::Binding;
use crate::render::driver::Processor;
use crate::render::gl::{Context, Table};
use crate::rig::{Occlusion, Rig};
use crate::shared::Shared;

pub struct GpuRig {
    pub meshes: Vec<GpuMesh>,
    pub pose_table: PoseTable,
    /// What the vertices carry, if anything. Only the studio look needs it.
    pub occlusion: Option<Shared<Occlusion>>,
    /// The CPU needs no deltas or influences to be uploaded.
    pub processor: Processor,
    rig: Shared<Rig>,
}

impl GpuRig {
    /// A table that is too large for the driver would read as zeros, and the face would stand still
    /// with no error. `texture_side` is that of the driver's largest texture.
    pub fn check_fits(rig: &Rig, texture_side: u32) -> Result<()> {
        for mesh in &rig.meshes {
            let influence_count = match &mesh.binding {
                Binding::Skinned(by_vertex) => by_vertex.items().len(),
                Binding::Rigid(_) => 0,
            };
            let longest_table = PoseTable::length(rig)
                .max(mesh.delta_count())
                .max(influence_count);
            if Table::size_for(longest_table).max_element() > texture_side {
                return Err(Error::new(format!(
                    "`{}` is too large for this driver's textures of {texture_side} pixels a side",
                    mesh.name
                )));
            }
        }
        Ok(())
    }

    pub fn new(
        context: &mut Context,
        rig: &Shared<Rig>,
        occlusion: Option<&Shared<Occlusion>>,
        processor: Processor,
    ) -> Self {
        let mut meshes = Vec::new();
        for index in 0..rig.meshes.len() {
            meshes.push(GpuMesh::new(
                context,
                rig,
                index,
                occlusion.map(|baked| &**baked),
                processor,
            ));
        }
        Self {
            meshes,
            pose_table: PoseTable::new(context, rig),
            occlusion: occlusion.cloned(),
            processor,
            rig: rig.clone(),
        }
    }

    /// Whether this was made from the same things. The order of triangles depends on the occlusion.
    pub fn serves(
        &self,
        rig: &Shared<Rig>,
        occlusion: Option<&Shared<Occlusion>>,
        processor: Processor,
    ) -> bool {
        self.rig == *rig && self.occlusion.as_ref() == occlusion && self.processor == processor
    }

    pub fn delete(self, context: &mut Context) {
        for mesh in self.meshes {
            mesh.delete(context);
        }
        self.pose_table.delete(context);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::known_pose::KnownPose;

    #[test]
    fn a_table_must_fit_in_the_drivers_largest_texture() {
        let known = KnownPose::new().unwrap();
        let mut rig = Rig::default();
        rig.meshes = known.shot().scene.rig.meshes.clone();
        let refused = |rig: &Rig, side| GpuRig::check_fits(rig, side).err();
        // Its tables are longer than a row, so they need a row's whole width.
        assert_eq!(refused(&rig, 4096), None);
        assert!(refused(&rig, 4095).unwrap().message().contains("`rigid`"));

        // With no deltas, the table of influences is the longest.
        for mesh in &mut rig.meshes {
            mesh.targets.clear();
        }
        assert!(refused(&rig, 4095).unwrap().message().contains("`skinned`"));

        // With neither, it is the pose's: three texels for each of two bones.
        rig.meshes.pop();
        assert!(refused(&rig, 6).is_none() && refused(&rig, 5).is_some());
    }
}
