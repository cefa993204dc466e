//! Joins models into one rig: one skeleton, one list of targets, and names that do not repeat.

use std::ops::Range;

use crate::error::Result;
use crate::limits;
use crate::load::prepared::{PreparedMesh, PreparedModel};
use crate::model::{Binding, Bone, Influence, Joint, UniqueNames};
use crate::rig::{Geometry, Mesh, MeshTarget, Rig, Skeleton};

#[derive(Default)]
pub struct RigBuilder {
    rig: Rig,
    mesh_names: UniqueNames,
    joint_names: UniqueNames,
}

impl RigBuilder {
    pub fn has_mesh_named(&self, name: &str) -> bool {
        self.rig.meshes.iter().any(|mesh| mesh.name == name)
    }

    /// Returns where the model's joints are in the rig's skeleton.
    pub fn add(&mut self, model: PreparedModel) -> Result<Range<usize>> {
        let skeleton = &mut self.rig.skeleton;
        let first_joint = skeleton.joints.len();
        let first_bone = skeleton.bones.len() as u32;
        for joint in model.joints {
            let name = self.joint_names.claim(&joint.name);
            let parent = joint
                .parent
                .map_or(Skeleton::ROOT, |parent| first_joint + parent);
            skeleton.joints.push(Joint {
                name,
                parent: Some(parent),
                ..joint
            });
        }
        for bone in model.bones {
            skeleton.bones.push(Bone {
                joint: first_joint + bone.joint,
                ..bone
            });
        }
        for mesh in model.meshes {
            self.add_mesh(mesh, first_bone)?;
        }
        limits::TARGETS.check(self.rig.targets.len())?;
        Ok(first_joint..self.rig.skeleton.joints.len())
    }

    fn add_mesh(&mut self, mesh: PreparedMesh, first_bone: u32) -> Result<()> {
        let delta_count = mesh
            .targets
            .iter()
            .map(|target| target.deltas.list.len())
            .sum();
        limits::DELTAS.check(delta_count)?;

        // A target with a name that the rig has already is part of that target.
        let mut targets = Vec::new();
        for target in mesh.targets {
            let entry = self.rig.targets.entry(target.name);
            targets.push(MeshTarget {
                target: entry.index(),
                deltas: target.deltas,
            });
            entry.or_insert(target.rest_weight);
        }
        self.rig.meshes.push(Mesh {
            name: self.mesh_names.claim(&mesh.name),
            binding: binding_in_rig(mesh.binding, &mesh.geometry, first_bone),
            geometry: mesh.geometry,
            targets,
            materials: mesh.materials,
        });
        Ok(())
    }

    pub fn finish(self) -> Rig {
        self.rig
    }
}

/// From a model's binding, which is indexed by point and counts the model's bones, to one that is
/// by vertex and counts the rig's.
fn binding_in_rig(binding: Option<Binding>, geometry: &Geometry, first_bone: u32) -> Binding {
    match binding {
        None => Binding::Rigid(Skeleton::ROOT as u32),
        Some(Binding::Rigid(bone)) => Binding::Rigid(first_bone + bone),
        Some(Binding::Skinned(by_point)) => {
            let renumber = |influence: &Influence| Influence {
                bone: first_bone + influence.bone,
                ..*influence
            };
            let by_vertex = geometry
                .point_of
                .iter()
                .map(|&point| by_point[point as usize].iter().map(renumber));
            Binding::Skinned(by_vertex.collect())
        }
    }
}
