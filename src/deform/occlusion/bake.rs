//! Combines what each vertex sees in several poses into one smooth result.
//! Each value is a bent normal, with the unoccluded fraction of the hemisphere in `w`.

use glam::Vec4;

use super::poses::poses_to_bake;
use super::visibility::visibility_in;
use crate::motion::Pose;
use crate::rig::{Geometry, Occlusion};
use crate::scene::Scene;
use crate::shared::Shared;

/// The scene's occlusion, which is baked on first use. A reload keeps it if the rig and the poses
/// are still the same.
pub fn occlusion(scene: &Scene) -> &Shared<Occlusion> {
    scene.occlusion.get(|| {
        let poses = poses_to_bake(scene);
        let mut weights = Vec::new();
        for pose in &poses {
            for target in scene.channels.target_ids() {
                weights.push(pose.weights(scene, target));
            }
        }
        scene
            .rig
            .last_occlusion
            .get(weights, || bake(scene, &poses))
    })
}

/// The first pose is the one at rest.
fn bake(scene: &Scene, poses: &[Pose]) -> Occlusion {
    let mut best = visibility_in(scene, &poses[0]);
    let mut openness_at_rest = Vec::new();
    for mesh in &best {
        openness_at_rest.push(mesh.iter().map(|vertex| vertex.w).collect());
    }
    for pose in &poses[1..] {
        let others = visibility_in(scene, pose).into_iter().flatten();
        for (best, other) in best.iter_mut().flatten().zip(others) {
            *best = more_open_of(*best, other);
        }
    }
    let mut ambient_occlusion = Vec::new();
    for (by_vertex, mesh) in best.iter().zip(&scene.rig.meshes) {
        ambient_occlusion.push(smoothed(by_vertex, &mesh.geometry));
    }
    Occlusion {
        ambient_occlusion,
        openness_at_rest,
    }
}

/// `other` takes over gradually, and wholly once it is twice as open. With a hard choice,
/// neighbours that chose different poses would show a seam.
fn more_open_of(best: Vec4, other: Vec4) -> Vec4 {
    let ratio = other.w / best.w.max(1e-3);
    best.lerp(other, (ratio - 1.0).clamp(0.0, 1.0))
}

#[derive(Clone, Copy, Default)]
struct WeightedSum {
    total: Vec4,
    weight: f32,
}

/// Averages over the faces round each vertex, and weights the open vertices most. One that is
/// buried under hair or gum is black, and would otherwise stain the part of its face that shows.
fn smoothed(by_vertex: &[Vec4], geometry: &Geometry) -> Vec<Vec4> {
    const MIN_WEIGHT: f32 = 0.02;
    let mut by_group = vec![WeightedSum::default(); by_vertex.len()];
    for face in geometry.faces.iter() {
        let mut of_face = WeightedSum::default();
        for &vertex in face {
            let value = by_vertex[vertex as usize];
            let weight = value.w + MIN_WEIGHT;
            of_face.total += value * weight;
            of_face.weight += weight;
        }
        for &vertex in face {
            let sum = &mut by_group[geometry.smoothing_group_of[vertex as usize] as usize];
            sum.total += of_face.total;
            sum.weight += of_face.weight;
        }
    }

    let mut result = by_vertex.to_vec();
    for (value, &group) in result.iter_mut().zip(&geometry.smoothing_group_of) {
        let sum = by_group[group as usize];
        if sum.weight > 0.0 {
            *value = sum.total / sum.weight;
        }
    }
    result
}
