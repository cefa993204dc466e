//! What there is to move: meshes, their targets, the skeleton and the eyes.

use glam::{Vec3, Vec4};
use image::RgbaImage;
use indexmap::IndexMap;

use super::cache::{KeyedMemo, Memo};
use super::{Bounds, Deltas, Eye, Geometry, Shared, Skeleton};
use crate::config::{At, Document};
use crate::error::{Error, Result};
use crate::formats::model::{self, Binding};

#[derive(Debug, Default, PartialEq)]
pub struct Rig {
    pub meshes: Vec<Mesh>,
    /// Each target's name and its weight at rest. One name on several meshes is one target.
    pub targets: IndexMap<String, f32>,
    pub skeleton: Skeleton,
    pub eyes: Vec<Eye>,
    /// With the weights that it was baked at, which come from the scene's action units and rules.
    pub last_occlusion: KeyedMemo<Vec<[f32; 2]>, Occlusion>,
    moving_region: Memo<Bounds>,
}

/// How much of its surroundings each vertex of each mesh can see.
#[derive(Debug)]
pub struct Occlusion {
    /// The mean open direction, and in `w` the open share, in the pose that uncovers the vertex best.
    pub sky: Vec<Vec<Vec4>>,
    /// From 0, as inside the mouth, to 1, on a face at rest.
    pub openness_at_rest: Vec<Vec<f32>>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Mesh {
    pub name: String,
    /// Which `[[mesh]]` of the scene file it came from.
    pub section: usize,
    pub geometry: Shared<Geometry>,
    /// Positions in [`Rig::targets`], with this mesh's share of each.
    pub targets: Vec<(usize, Shared<Deltas>)>,
    /// One for each of the geometry's parts.
    pub materials: Vec<Material>,
    pub binding: Binding,
}

pub type Material = model::Material<Shared<Texture>>;

#[derive(Debug)]
pub struct Texture {
    pub name: String,
    /// sRGB, with straight alpha.
    pub pixels: RgbaImage,
    pub has_alpha: bool,
    /// As it was read, if that is a PNG or a JPEG, which an export can carry as it is.
    pub file: Option<Vec<u8>>,
}

/// Where the right half of the face gives way to the left.
#[derive(Debug, Clone, Copy)]
pub struct Midline {
    /// The X at which the right half ends, and that at which the left begins.
    pub band: [f32; 2],
}

impl Midline {
    /// How much of a point at `x` belongs to the left half. The vertex shader has the same formula.
    pub fn leftness(self, x: f32) -> f32 {
        let [right, left] = self.band;
        crate::curve::smoothstep(((x - right) / (left - right)).into()) as f32
    }
}

impl Rig {
    pub fn bounds(&self) -> Bounds {
        bounds_of(self.meshes.iter())
    }

    /// The box round what the targets move most: on a head, the face.
    pub fn moving_region(&self) -> Bounds {
        /// Share of a target's longest move.
        const LARGE: f32 = 0.5;
        *self.moving_region.get(|| {
            let moved = self.meshes.iter().flat_map(|mesh| {
                mesh.targets.iter().flat_map(|(_, deltas)| {
                    let least = LARGE * deltas.longest_move;
                    let large = deltas
                        .list
                        .iter()
                        .filter(move |delta| delta.position.length() > least);
                    large.map(|delta| mesh.geometry.positions[delta.vertex as usize])
                })
            });
            moved.collect()
        })
    }

    pub fn midline(&self) -> Midline {
        /// Half the band, as a share of the face's width: about the distance between the ridges of the upper lip.
        const HALF_BAND: f32 = 0.1;
        let middle = bounds_of(self.meshes.iter().filter(|mesh| !mesh.targets.is_empty()))
            .center()
            .x;
        let half = (HALF_BAND * self.moving_region().size().x)
            .max(1e-5 * middle.abs())
            .max(1e-20);
        Midline {
            band: [middle - half, middle + half],
        }
    }

    /// Every mesh that a target moves, with its deltas there.
    pub fn deltas_of(&self, target: usize) -> impl Iterator<Item = (usize, &Deltas)> {
        self.meshes
            .iter()
            .enumerate()
            .flat_map(move |(index, mesh)| {
                mesh.targets
                    .iter()
                    .filter(move |(own, _)| *own == target)
                    .map(move |(_, deltas)| (index, &**deltas))
            })
    }

    /// A mesh's triangles, sorted by material and by eye. Each batch has one of the parts with its material.
    pub fn batches(&self, mesh: usize) -> IndexMap<(usize, Option<usize>), Vec<[u32; 3]>> {
        let Mesh {
            geometry,
            materials,
            ..
        } = &self.meshes[mesh];
        let mut batches: IndexMap<_, Vec<_>> = IndexMap::new();
        for (part, material) in geometry.parts.iter().zip(materials) {
            let first_alike = materials
                .iter()
                .position(|other| other == material)
                .unwrap_or_default();
            let eye_of = |triangle: &[u32; 3]| {
                self.eyes
                    .iter()
                    .position(|eye| eye.mesh == mesh && eye.holds[triangle[0] as usize])
            };
            for run in
                geometry.triangles[part.triangles.clone()].chunk_by(|a, b| eye_of(a) == eye_of(b))
            {
                batches
                    .entry((first_alike, eye_of(&run[0])))
                    .or_default()
                    .extend(run);
            }
        }
        batches
    }

    pub(super) fn mesh_named(&self, document: &Document, name: &At<String>) -> Result<usize> {
        let unknown = || {
            document.place(
                name,
                Error::unknown("mesh", name, self.meshes.iter().map(|mesh| &mesh.name)),
            )
        };
        self.meshes
            .iter()
            .position(|mesh| mesh.name == **name)
            .ok_or_else(unknown)
    }
}

fn bounds_of<'a>(meshes: impl Iterator<Item = &'a Mesh>) -> Bounds {
    meshes
        .flat_map(|mesh| [mesh.geometry.bounds.min, mesh.geometry.bounds.max])
        .collect()
}

impl Material {
    pub fn replace_texture(&mut self, texture: &Shared<Texture>) {
        (self.texture, self.color) = (Some(texture.clone()), None);
    }

    /// Its colour, or where it has nothing to give it one, a warm clay. sRGB.
    pub fn color_on(&self, geometry: &Geometry) -> Vec3 {
        let is_bare = self.texture.is_none() && geometry.colors.is_empty();
        self.color.unwrap_or(if is_bare {
            Vec3::new(0.84, 0.68, 0.6)
        } else {
            Vec3::ONE
        })
    }

    /// Whether its texture lets anything behind show through.
    pub fn has_holes(&self) -> bool {
        self.alpha != model::Alpha::Ignore
            && self
                .texture
                .as_ref()
                .is_some_and(|texture| texture.has_alpha)
    }
}
