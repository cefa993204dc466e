//! Joins models into one rig: one skeleton, one list of targets, and names that do not repeat.

use std::collections::HashMap;
use std::ops::Range;

use glam::Mat4;

use crate::curve::Keys;
use crate::error::Result;
use crate::limits;
use crate::load::assets::{PreparedMesh, PreparedModel, PreparedTarget};
use crate::model::{Binding, Bone, FileSpace, Influence, Joint, ShapeRole, Transform, UniqueNames};
use crate::rig::{Geometry, Mesh, MeshTarget, Rig, Skeleton};

#[derive(Default)]
pub struct RigBuilder {
    rig: Rig,
    mesh_names: UniqueNames,
    joint_names: UniqueNames,
    /// Shapes that need their own target: their rest weight or animation differs from a namesake's.
    copies: Vec<MeshShape>,
    /// Each mesh's extra targets, which are added last.
    extra_targets: Vec<Vec<PreparedTarget>>,
}

/// The indices of a mesh in the rig and of a shape in that mesh, and the shape's rest weight.
struct MeshShape {
    mesh: usize,
    shape: usize,
    rest_weight: f32,
}

impl RigBuilder {
    pub fn has_mesh_named(&self, name: &str) -> bool {
        self.rig.meshes.iter().any(|mesh| mesh.name == name)
    }

    pub fn bone_count(&self) -> u32 {
        self.rig.skeleton.bones.len() as u32
    }

    /// Adds a model, and returns the index range of its joints in the rig's skeleton.
    pub fn add(&mut self, model: PreparedModel) -> Result<Range<usize>> {
        self.copies
            .extend(targets_that_differ(&model, self.rig.meshes.len()));
        let skeleton = &mut self.rig.skeleton;
        let mut root = Skeleton::ROOT;
        if model.space != FileSpace::default() && !model.joints.is_empty() {
            root = skeleton.joints.len();
            skeleton.joints.push(Joint {
                rest: Transform::from_matrix(Mat4::from_mat3(model.space.to_scene())),
                ..Joint::fixed("file_space", Some(Skeleton::ROOT))
            });
        }
        let first_joint = skeleton.joints.len();
        let first_bone = skeleton.bones.len() as u32;
        for joint in model.joints {
            let name = self.joint_names.claim(&joint.name);
            let parent = joint.parent.map_or(root, |parent| first_joint + parent);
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
        limits::TARGETS.check(self.rig.targets.len() + self.copies.len())?;
        Ok(first_joint..self.rig.skeleton.joints.len())
    }

    fn add_mesh(&mut self, mesh: PreparedMesh, first_bone: u32) -> Result<()> {
        let all_targets = mesh.targets.iter().chain(&mesh.extra_targets);
        limits::DELTAS.check(all_targets.map(|target| target.deltas.list.len()).sum())?;

        // Shapes of the same name on different meshes are merged into one target.
        let mut targets = Vec::new();
        for target in mesh.targets {
            let entry = self.rig.targets.entry(target.name);
            if target.role != ShapeRole::Plain {
                self.rig.roles.insert(entry.index(), target.role);
            }
            if let Some(alias) = target.alias {
                self.rig.target_aliases.insert(alias, entry.index());
            }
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
            identity_shapes: Vec::new(),
            materials: mesh.materials,
        });
        self.extra_targets.push(mesh.extra_targets);
        Ok(())
    }

    /// Copies and extra targets come after all of the models' own, so that lists of weights keep
    /// their order.
    pub fn finish(mut self) -> Result<Rig> {
        self.rig.own_target_count = self.rig.targets.len();
        self.add_copies();
        for (mesh, extra_targets) in self.rig.meshes.iter_mut().zip(self.extra_targets) {
            for PreparedTarget { name, deltas, .. } in extra_targets {
                let entry = self.rig.targets.entry(name);
                let target = entry.index();
                entry.or_insert(0.0);
                mesh.targets.push(MeshTarget { target, deltas });
            }
        }
        limits::TARGETS.check(self.rig.targets.len())?;
        Ok(self.rig)
    }

    /// Gives each of the copies a target named `MESH.SHAPE`.
    fn add_copies(&mut self) {
        let mut names = UniqueNames::default();
        for name in self.rig.targets.keys() {
            names.claim(name);
        }
        let rig = &mut self.rig;
        for copy in &self.copies {
            let mesh = &mut rig.meshes[copy.mesh];
            let target = &mut mesh.targets[copy.shape].target;
            let original_name = rig.targets.get_index(*target).map_or("", |(name, _)| name);
            let name = names.claim(&format!("{}.{original_name}", mesh.name));
            rig.copied_targets.push(*target);
            (*target, _) = rig.targets.insert_full(name, copy.rest_weight);
        }
    }
}

/// A model's targets that rest at another weight, or are animated in another way, than the first of
/// their name. `first_mesh` is where the model's meshes begin in the rig.
fn targets_that_differ(model: &PreparedModel, first_mesh: usize) -> Vec<MeshShape> {
    let mut curves: HashMap<[usize; 2], Vec<(usize, &Keys)>> = HashMap::new();
    for (clip_index, clip) in model.clips.iter().enumerate() {
        for curve in &clip.weights {
            curves
                .entry([curve.mesh, curve.shape])
                .or_default()
                .push((clip_index, &curve.keys));
        }
    }

    let mut first_of_name = HashMap::new();
    let mut differing = Vec::new();
    for (mesh, prepared) in model.meshes.iter().enumerate() {
        for (shape, target) in prepared.targets.iter().enumerate() {
            let behaviour = (target.rest_weight, curves.get(&[mesh, shape]));
            if *first_of_name.entry(&target.name).or_insert(behaviour) != behaviour {
                differing.push(MeshShape {
                    mesh: first_mesh + mesh,
                    shape,
                    rest_weight: target.rest_weight,
                });
            }
        }
    }
    differing
}

/// Converts a model's binding, which is per point with the model's bone indices, to one that is per
/// vertex with the rig's bone indices.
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
