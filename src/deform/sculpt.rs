//! Moves vertices by hand, with a soft radius, to make a new target.

use glam::{Mat4, Vec3};

use super::blend::Deformed;
use super::mesh_point::MeshPoint;
use super::surface_distance::points_within;
use crate::curve::smoothstep;
use crate::model::{IndexedDelta, Shape, Surface};
use crate::motion::{DraftTarget, Pose};
use crate::rig::{Deltas, NormalMode};
use crate::scene::Scene;
use crate::shared::Shared;

/// One drag of one point.
pub struct Stroke {
    mesh: usize,
    /// For each point of the mesh, how far earlier strokes have moved it.
    earlier_moves: Vec<Vec3>,
    /// For each point, the fraction of this drag that it follows.
    fractions: Vec<f32>,
    /// From the posed scene to the mesh's own space, at the dragged point.
    to_mesh: Mat4,
}

impl Stroke {
    /// The stroke adds to `draft`, if there is one.
    ///
    /// `radius` is measured along the surface, so that one lip moves without the other. At 0, only
    /// the dragged point moves.
    pub fn new(
        scene: &Scene,
        pose: &Pose,
        draft: Option<&DraftTarget>,
        dragged: MeshPoint,
        radius: f32,
    ) -> Self {
        let geometry = &scene.rig.meshes[dragged.mesh].geometry;
        let mut earlier_moves = vec![Vec3::ZERO; geometry.point_count];
        if let Some(draft) = draft {
            for (point, earlier_move) in earlier_moves.iter_mut().enumerate() {
                *earlier_move = draft.deltas.move_of(point as u32);
            }
        }
        let mut fractions = vec![0.0; geometry.point_count];
        for (point, distance) in points_within(geometry, dragged.point, radius) {
            fractions[point as usize] = falloff(distance, radius);
        }
        // A point that is scaled to nothing cannot be moved.
        let inverse = dragged.matrix(scene, pose).inverse();
        Self {
            mesh: dragged.mesh,
            earlier_moves,
            fractions,
            to_mesh: if inverse.is_finite() {
                inverse
            } else {
                Mat4::ZERO
            },
        }
    }

    /// The target once the point has been dragged by `offset`, a vector of the posed scene.
    pub fn drag(&self, scene: &Scene, offset: Vec3) -> DraftTarget {
        let offset = self.to_mesh.transform_vector3(offset);
        let mut shape = Shape::default();
        for (point, earlier_move) in self.earlier_moves.iter().enumerate() {
            shape.position_deltas.push(IndexedDelta {
                index: point as u32,
                delta: earlier_move + self.fractions[point] * offset,
            });
        }
        let geometry = &scene.rig.meshes[self.mesh].geometry;
        DraftTarget {
            mesh: self.mesh,
            deltas: Shared::new(Deltas::new(geometry, &shape, NormalMode::Blend)),
        }
    }
}

/// From 1 at the dragged point to 0 at the radius.
fn falloff(distance: f32, radius: f32) -> f32 {
    if distance == 0.0 {
        return 1.0;
    }
    smoothstep((1.0 - distance / radius).into()) as f32
}

/// The mesh at rest with a draft's moves. That is what the new target's file holds.
pub fn sculpted_surface(scene: &Scene, draft: &DraftTarget) -> Surface {
    let mesh = &scene.rig.meshes[draft.mesh];
    let mut positions = mesh.geometry.positions.clone();
    for delta in &draft.deltas.list {
        positions[delta.vertex as usize] += delta.position;
    }
    let deformed = Deformed {
        positions,
        normals: Vec::new(),
    };
    deformed.into_surface(mesh)
}
