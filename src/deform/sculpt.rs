//! Moving vertices by hand, to make a new target.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use glam::{Mat4, Vec3};

use super::Spot;
use crate::curve::smoothstep;
use crate::lists::Lists;
use crate::model::{Shape, Surface};
use crate::motion::Pose;
use crate::rig::NormalMode;
use crate::rig::{Deltas, Geometry};
use crate::scene::Scene;
use crate::shared::Shared;

/// The moves made so far, on one mesh.
#[derive(Debug, Clone, PartialEq)]
pub struct Sculpt {
    pub mesh: usize,
    pub deltas: Shared<Deltas>,
}

/// One drag of one vertex.
pub struct Stroke {
    mesh: usize,
    /// Each point's move before the drag.
    before: Vec<Vec3>,
    /// The points within the radius, and how much of the drag each takes.
    shares: Vec<(u32, f32)>,
    to_mesh: Mat4,
}

impl Sculpt {
    /// The mesh at rest with these moves: a target file's content.
    pub fn surface(&self, scene: &Scene) -> Surface {
        let mesh = &scene.rig.meshes[self.mesh];
        let mut positions = mesh.geometry.positions.clone();
        self.deltas
            .list
            .iter()
            .for_each(|delta| positions[delta.vertex as usize] += delta.position);
        super::Deformed {
            positions,
            normals: Vec::new(),
        }
        .into_surface(mesh)
    }
}

impl Stroke {
    /// `radius` is measured along the surface, so that one lip moves without the other. At 0 one vertex moves.
    pub fn new(
        scene: &Scene,
        pose: &Pose,
        sculpt: Option<&Sculpt>,
        spot: Spot,
        radius: f32,
    ) -> Self {
        let geometry = &scene.rig.meshes[spot.mesh].geometry;
        let before = (0..geometry.point_count as u32)
            .map(|point| sculpt.map_or(Vec3::ZERO, |sculpt| sculpt.deltas.move_of(point)));
        let share = |distance: f32| {
            if distance == 0.0 {
                1.0
            } else {
                smoothstep((1.0 - distance / radius).into()) as f32
            }
        };
        let shares = within(geometry, spot.point, radius)
            .into_iter()
            .map(|(point, distance)| (point, share(distance)));
        let to_mesh = Some(spot.matrix(scene, pose).inverse())
            .filter(|inverse| inverse.is_finite())
            .unwrap_or(Mat4::ZERO);
        Self {
            mesh: spot.mesh,
            before: before.collect(),
            shares: shares.collect(),
            to_mesh,
        }
    }

    /// The sculpt with the vertex dragged by `offset`, a vector of the posed scene.
    pub fn drag(&self, scene: &Scene, offset: Vec3) -> Sculpt {
        let mut moves: Vec<_> = (0..).zip(self.before.iter().copied()).collect();
        self.shares.iter().for_each(|&(point, share)| {
            moves[point as usize].1 += share * self.to_mesh.transform_vector3(offset)
        });
        let deltas = Deltas::new(
            &scene.rig.meshes[self.mesh].geometry,
            &Shape {
                position_deltas: moves
                    .into_iter()
                    .map(|(index, delta)| crate::model::IndexedDelta { index, delta })
                    .collect(),
                normal_deltas: Vec::new(),
            },
            NormalMode::Blend,
        );
        Sculpt {
            mesh: self.mesh,
            deltas: Shared::new(deltas),
        }
    }
}

/// Dijkstra's search, stepping between any two corners of a face.
fn within(geometry: &Geometry, start: u32, radius: f32) -> HashMap<u32, f32> {
    let point = |vertex: &u32| geometry.point_of[*vertex as usize];
    let corners = geometry
        .faces
        .iter()
        .enumerate()
        .flat_map(|(face, corners)| {
            corners
                .iter()
                .map(move |vertex| (point(vertex) as usize, face))
        });
    let faces_at = Lists::grouped(geometry.point_count, corners);
    let mut reached = HashMap::new();
    // Floats that are not negative sort as their bits do.
    let mut queue = BinaryHeap::from([Reverse((0, start))]);
    while let Some(Reverse((bits, from))) = queue.pop() {
        let distance = f32::from_bits(bits);
        if distance > radius || reached.contains_key(&from) {
            continue;
        }
        reached.insert(from, distance);
        for to in faces_at[from as usize]
            .iter()
            .flat_map(|&face| &geometry.faces[face])
            .map(point)
        {
            let step = geometry.positions[from as usize].distance(geometry.positions[to as usize]);
            queue.push(Reverse(((distance + step).to_bits(), to)));
        }
    }
    reached
}
