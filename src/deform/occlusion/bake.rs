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
        let last_bake = &scene.rig.last_occlusion;
        last_bake.get(weights, || bake(scene, &poses))
    })
}

/// The first pose is the one at rest.
fn bake(scene: &Scene, poses: &[Pose]) -> Occlusion {
    let mut best = visibility_in(scene, &poses[0]);
    let openness = |mesh: &Vec<Vec4>| mesh.iter().map(|vertex| vertex.w).collect();
    let openness_at_rest = best.iter().map(openness).collect();
    for pose in &poses[1..] {
        let others = visibility_in(scene, pose).into_iter().flatten();
        for (best, other) in best.iter_mut().flatten().zip(others) {
            *best = more_open_of(*best, other);
        }
    }
    let meshes = best.into_iter().zip(&scene.rig.meshes);
    let smooth = meshes.map(|(by_vertex, mesh)| smoothed(by_vertex, &mesh.geometry));
    Occlusion {
        ambient_occlusion: smooth.collect(),
        openness_at_rest,
    }
}

/// `other` takes over gradually, and wholly once it is twice as open. With a hard choice,
/// neighbours that chose different poses would show a seam.
fn more_open_of(best: Vec4, other: Vec4) -> Vec4 {
    let ratio = other.w / best.w.max(1e-3);
    best.lerp(other, (ratio - 1.0).clamp(0.0, 1.0))
}

/// Averages over the polygons round each vertex, and weights unoccluded vertices most. One that is
/// buried under hair or gum is black, and would otherwise darken the visible part of its polygon.
fn smoothed(mut by_vertex: Vec<Vec4>, geometry: &Geometry) -> Vec<Vec4> {
    const MIN_WEIGHT: f32 = 0.02;
    let mut sums_by_group = vec![(Vec4::ZERO, 0.0); by_vertex.len()];
    for polygon in geometry.faces.iter() {
        let (mut polygon_total, mut polygon_weight) = (Vec4::ZERO, 0.0);
        for value in polygon.iter().map(|&vertex| by_vertex[vertex as usize]) {
            polygon_total += value * (value.w + MIN_WEIGHT);
            polygon_weight += value.w + MIN_WEIGHT;
        }
        for &vertex in polygon {
            let group = geometry.smoothing_group_of[vertex as usize];
            let (total, weight) = &mut sums_by_group[group as usize];
            *total += polygon_total;
            *weight += polygon_weight;
        }
    }
    for (value, &group) in by_vertex.iter_mut().zip(&geometry.smoothing_group_of) {
        let (total, weight) = sums_by_group[group as usize];
        if weight > 0.0 {
            *value = total / weight;
        }
    }
    by_vertex
}
