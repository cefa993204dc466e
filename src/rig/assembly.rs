//! The rig: every mesh of the scene, with the targets, skeleton and eyes that they share.

use glam::Vec3;
use indexmap::{IndexMap, IndexSet};

use super::bounds::Bounds;
use super::deltas::Deltas;
use super::eye::Eye;
use super::mesh::Mesh;
use super::midline::Midline;
use super::occlusion::Occlusion;
use super::skeleton::Skeleton;
use crate::facs::{self, BySide, Reading};
use crate::memo::{KeyedMemo, Memo};
use crate::model::{Expression, ShapeRole};

#[derive(Debug, Default, PartialEq)]
pub struct Rig {
    pub meshes: Vec<Mesh>,
    /// Each target's name and its weight at rest. One name on several meshes is one target.
    pub targets: IndexMap<String, f32>,
    /// Other names of targets.
    pub target_aliases: IndexMap<String, usize>,
    /// The targets that are more than plain shapes.
    pub roles: IndexMap<usize, ShapeRole>,
    /// How many of the targets, from the first, are the models' own. Copies and extra ones follow.
    pub own_target_count: usize,
    /// The original of each copy. Copies are for meshes that rest or move otherwise than the rest
    /// of their name.
    pub copied_targets: Vec<usize>,
    /// How many of the targets, up to the last, are borrowed from the bundled head.
    pub borrowed_target_count: usize,
    /// How many of the meshes, up to the last, are parts that were supplied with those.
    pub supplied_mesh_count: usize,
    /// The names of the shapes that make it another person. They are no targets.
    pub identity_shapes: IndexSet<String>,
    pub skeleton: Skeleton,
    pub eyes: Vec<Eye>,
    /// Keyed by the target weights that it was baked at, which depend on the scene's action units
    /// and rules.
    pub last_occlusion: KeyedMemo<Vec<BySide<f32>>, Occlusion>,
    moving_region: Memo<Bounds>,
    midline: Memo<Midline>,
}

/// What one target does to one mesh.
#[derive(Clone, Copy)]
pub struct TargetOnMesh<'a> {
    pub mesh: usize,
    pub deltas: &'a Deltas,
}

/// The triangles of a mesh that can be drawn together.
pub struct Batch {
    /// An index of the mesh's materials.
    pub material: usize,
    /// The eye that the triangles belong to, if any.
    pub eye: Option<usize>,
    pub triangles: Vec<[u32; 3]>,
}

impl Rig {
    pub fn bounds(&self) -> Bounds {
        Bounds::round(self.meshes.iter().map(|mesh| mesh.geometry.bounds))
    }

    /// The box round the meshes that have targets.
    pub fn bounds_with_targets(&self) -> Bounds {
        let with_targets = self.meshes.iter().filter(|mesh| !mesh.targets.is_empty());
        Bounds::round(with_targets.map(|mesh| mesh.geometry.bounds))
    }

    /// The targets that are a model's own expressions.
    pub fn expressions(&self) -> impl Iterator<Item = (usize, &Expression)> {
        self.roles.iter().filter_map(|(&target, role)| match role {
            ShapeRole::Expression(expression) => Some((target, expression)),
            _ => None,
        })
    }

    /// What each target's name is taken to mean.
    pub fn readings(&self) -> Vec<Reading> {
        // A convention is known by a set of names, and the borrowed ones are a set of their own.
        let names = self.targets.keys();
        let mut readings = facs::read_names(names.clone().take(self.first_borrowed_target()));
        readings.extend(facs::read_names(names.skip(self.first_borrowed_target())));
        for (target, _) in self.expressions() {
            if let Some(preset) = facs::read_preset(&self.targets.keys()[target]) {
                readings[target] = preset;
            }
        }
        readings
    }

    pub fn first_borrowed_target(&self) -> usize {
        self.targets.len() - self.borrowed_target_count
    }

    pub fn target_named(&self, name: &str) -> Option<usize> {
        self.targets
            .get_index_of(name)
            .or(self.target_aliases.get(name).copied())
    }

    /// The box round the vertices that the targets move most. On a head, that is the face. If some
    /// are named as shapes of a face, those that lie far from them are of the body, and do not
    /// count.
    pub fn moving_region(&self) -> Bounds {
        *self.moving_region.get(|| self.find_moving_region())
    }

    /// For whoever changes the meshes or the targets.
    pub fn forget_measurements(&mut self) {
        self.midline = Memo::default();
        self.moving_region = Memo::default();
    }

    fn find_moving_region(&self) -> Bounds {
        let mut regions = self.region_of_each_target();
        let readings = self.readings();
        let facial = regions
            .iter()
            .zip(&readings)
            .filter(|(_, reading)| reading.is_facial());
        let face = Bounds::round(facial.map(|(region, _)| *region));
        if !face.is_empty() {
            let reach = Vec3::splat(face.size().max_element());
            let near_the_face = Bounds {
                min: face.min - reach,
                max: face.max + reach,
            };
            regions.retain(|region| {
                near_the_face.contains(region.min) && near_the_face.contains(region.max)
            });
        }
        Bounds::round(regions.into_iter())
    }

    /// Extra targets count only where there are no others, so that adding one leaves the framing
    /// and the midline as they were.
    fn region_of_each_target(&self) -> Vec<Bounds> {
        let counted = match self.own_target_count {
            0 => self.targets.len(),
            own => own + self.copied_targets.len(),
        };
        let mut regions = vec![Bounds::EMPTY; counted];
        for mesh in &self.meshes {
            for target in mesh.targets.iter().filter(|target| target.target < counted) {
                for vertex in target.deltas.most_moved_vertices() {
                    regions[target.target].include(mesh.geometry.positions[vertex]);
                }
            }
        }
        regions
    }

    pub fn midline(&self) -> Midline {
        *self.midline.get(|| {
            let center_x = self.bounds_with_targets().center().x;
            Midline::of_face(center_x, self.moving_region().size().x)
        })
    }

    /// Every mesh that a target moves, with its deltas there.
    pub fn deltas_of(&self, target: usize) -> Vec<TargetOnMesh<'_>> {
        let mut found = Vec::new();
        for (index, mesh) in self.meshes.iter().enumerate() {
            for mesh_target in &mesh.targets {
                if mesh_target.target == target {
                    found.push(TargetOnMesh {
                        mesh: index,
                        deltas: &mesh_target.deltas,
                    });
                }
            }
        }
        found
    }

    /// A mesh's triangles, grouped by material and by eye. Equal materials share a batch.
    pub fn batches(&self, mesh: usize) -> Vec<Batch> {
        let Mesh {
            geometry,
            materials,
            ..
        } = &self.meshes[mesh];
        let eye_of = |triangle: &[u32; 3]| self.eye_containing(mesh, triangle[0] as usize);
        let mut batches = IndexMap::new();
        for (part, part_material) in geometry.parts.iter().zip(materials) {
            let first_equal = materials.iter().position(|other| other == part_material);
            let material = first_equal.unwrap_or_default();
            let triangles = &geometry.triangles[part.triangles.clone()];
            for run in triangles.chunk_by(|a, b| eye_of(a) == eye_of(b)) {
                let eye = eye_of(&run[0]);
                let batch = batches.entry((material, eye)).or_insert(Batch {
                    material,
                    eye,
                    triangles: Vec::new(),
                });
                batch.triangles.extend(run);
            }
        }
        batches.into_values().collect()
    }

    /// The index of the eye that a vertex of a mesh belongs to.
    pub fn eye_containing(&self, mesh: usize, vertex: usize) -> Option<usize> {
        self.eyes
            .iter()
            .position(|eye| eye.mesh == mesh && eye.has_vertex[vertex])
    }
}
