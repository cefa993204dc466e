//! Moves vertices by hand, with a smooth falloff, to make a new target.

use glam::{Mat4, Vec3};
use itertools::izip;

use super::mesh_point::MeshPoint;
use crate::curve::smoothstep;
use crate::lists::Lists;
use crate::model::{IndexedDelta, Shape, Surface};
use crate::motion::{DraftTarget, Pose};
use crate::rig::{Deltas, Geometry, NormalMode, ShortestPaths};
use crate::scene::Scene;
use crate::shared::Shared;

/// One drag of one point.
pub struct Stroke {
    mesh: usize,
    /// For each point of the mesh, how far earlier strokes have moved it.
    earlier_moves: Vec<Vec3>,
    /// For each point, the fraction of this drag that it follows.
    fractions: Vec<f32>,
    /// Undoes the skinning at the dragged point.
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
        let earlier_move = |point| draft.map_or(Vec3::ZERO, |draft| draft.deltas.move_of(point));
        let distances = distances_from(geometry, dragged.point, radius).into_iter();
        // A point that is scaled to nothing cannot be moved.
        let to_mesh = Some(dragged.matrix(scene, pose).inverse()).filter(Mat4::is_finite);
        Self {
            mesh: dragged.mesh,
            earlier_moves: (0..geometry.point_count as u32).map(earlier_move).collect(),
            fractions: distances.map(|length| falloff(length, radius)).collect(),
            to_mesh: to_mesh.unwrap_or(Mat4::ZERO),
        }
    }

    /// The target once the point has been dragged by `offset`, a vector of the posed scene.
    pub fn drag(&self, scene: &Scene, offset: Vec3) -> DraftTarget {
        let offset = self.to_mesh.transform_vector3(offset);
        let mut shape = Shape::default();
        for (index, earlier_move, fraction) in izip!(0.., &self.earlier_moves, &self.fractions) {
            let delta = earlier_move + fraction * offset;
            shape.position_deltas.push(IndexedDelta { index, delta });
        }
        let geometry = &scene.rig.meshes[self.mesh].geometry;
        DraftTarget {
            mesh: self.mesh,
            deltas: Shared::new(Deltas::new(geometry, &shape, NormalMode::Blend)),
        }
    }
}

/// Each point's distance from `start` along the surface, which is infinite beyond `radius`. A step
/// may join any two corners of a polygon, so paths can cut across quads.
fn distances_from(geometry: &Geometry, start: u32, radius: f32) -> Vec<f32> {
    // An added vertex is not where its point is, so paths through it would come out too short.
    let geometry = geometry.before_cuts();
    let point_of = |vertex: u32| geometry.point_of[vertex as usize];
    let position = |vertex: u32| geometry.positions[vertex as usize];
    let corners = geometry.faces.iter().flat_map(|face| {
        let points = face.iter().map(move |&vertex| point_of(vertex) as usize);
        points.map(move |point| (point, face))
    });
    let faces_at = Lists::grouped(geometry.point_count, corners);
    let edges_from = |from: u32| {
        let neighbours = faces_at[from as usize].iter().copied().flatten();
        neighbours.map(move |&to| (point_of(to), position(from).distance(position(to))))
    };
    ShortestPaths::new(geometry.point_count, [(start, 0.0)], radius, edges_from).distance
}

/// Goes from 1 at the dragged point to 0 at the radius.
fn falloff(distance: f32, radius: f32) -> f32 {
    if distance == 0.0 {
        return 1.0;
    }
    smoothstep((1.0 - distance / radius).into()) as f32
}

/// The mesh at rest with a draft's moves. That is what the new target's file holds.
pub fn sculpted_surface(scene: &Scene, draft: &DraftTarget) -> Surface {
    let geometry = &scene.rig.meshes[draft.mesh].geometry;
    let mut positions = geometry.positions.clone();
    for delta in &draft.deltas.list {
        positions[delta.vertex as usize] += delta.position;
    }
    geometry.to_surface(positions, Vec::new(), geometry.uvs.clone())
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::files::Memory;
    use crate::load::{Loader, Request, Subject};

    #[test]
    fn dividing_an_edge_changes_neither_its_length_nor_how_it_moves() {
        let files = Memory::new([("a.obj", "v 0 0 0\nv 4 0 0\nv 0 9 0\nf 1 2 3\n")]);
        let request = Request::of(Subject::Models(vec!["a.obj".into()]));
        let scene = Loader::new(Arc::new(files)).load(&request).unwrap().scene;
        let mut mesh = scene.rig.meshes[0].clone();
        assert!(mesh.divide(|from, to| (from.y == to.y).then_some(0.75)));
        assert_eq!(distances_from(&mesh.geometry, 0, 20.0), [0.0, 4.0, 9.0]);

        let mut shape = Shape::default();
        let (index, delta) = (1, Vec3::Z);
        shape.position_deltas.push(IndexedDelta { index, delta });
        let deltas = Deltas::new(&mesh.geometry, &shape, NormalMode::Blend);
        assert_eq!(deltas.move_of(3), 0.75 * Vec3::Z);
    }
}
