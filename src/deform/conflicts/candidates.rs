//! Picks the pairs of targets that are worth examining, since a rig of a thousand targets has half
//! a million pairs.
//!
//! The overlap of two targets is the cosine between their vectors of delta lengths. Here it is
//! estimated from the larger deltas alone, so pairs that share no such vertex cost nothing.

use rayon::prelude::*;

use crate::lists::Lists;
use crate::rig::{Deltas, Mesh, MeshTarget, Rig};

const MAX_CANDIDATES: usize = 400;
/// A delta is large above this fraction of its target's longest.
const LARGE_FRACTION: f32 = 0.1;

/// For each vertex of a mesh, the targets that have a large delta there, each with its length.
type TargetsByVertex = Lists<(usize, f32)>;

struct ConflictCandidate {
    /// The lower index comes first.
    targets: [usize; 2],
    overlap: f32,
}

/// The pairs that overlap most.
pub fn overlapping_pairs(rig: &Rig) -> Vec<[usize; 2]> {
    let by_mesh = Vec::from_iter(rig.meshes.iter().map(targets_by_vertex));
    let norms = Vec::from_iter((0..rig.targets.len()).map(|target| norm_of(rig, target)));
    let best = (0..rig.targets.len())
        .into_par_iter()
        .map(|target| pairs_with_earlier_targets(rig, target, &by_mesh, &norms))
        .reduce(Vec::new, best_of_both);
    let best = best_of_both(best, Vec::new());
    best.iter().map(|candidate| candidate.targets).collect()
}

/// The vertex and the length of each of a target's large deltas.
fn large_deltas(deltas: &Deltas) -> impl Iterator<Item = (usize, f32)> + Clone {
    let all = deltas.list.iter();
    all.map(|delta| (delta.vertex as usize, delta.position.length()))
        .filter(|&(_, length)| length > LARGE_FRACTION * deltas.longest_move)
}

fn targets_by_vertex(mesh: &Mesh) -> TargetsByVertex {
    let entries = mesh
        .targets
        .iter()
        .flat_map(|MeshTarget { target, deltas }| {
            large_deltas(deltas).map(|(vertex, length)| (vertex, (*target, length)))
        });
    Lists::grouped(mesh.geometry.positions.len(), entries)
}

/// The length of a target's vector of large deltas.
fn norm_of(rig: &Rig, target: usize) -> f32 {
    let on_meshes = rig.meshes.iter().flat_map(|mesh| mesh.deltas_of(target));
    let squares = on_meshes
        .flat_map(large_deltas)
        .map(|(_, length)| length * length);
    squares.sum::<f32>().sqrt()
}

/// `norms` is indexed by target.
fn pairs_with_earlier_targets(
    rig: &Rig,
    target: usize,
    by_mesh: &[TargetsByVertex],
    norms: &[f32],
) -> Vec<ConflictCandidate> {
    let mut dot_products = vec![0.0; target];
    for on_mesh in rig.deltas_of(target) {
        for (vertex, length) in large_deltas(on_mesh.deltas) {
            for &(other, other_length) in &by_mesh[on_mesh.mesh][vertex] {
                if other < target {
                    dot_products[other] += length * other_length;
                }
            }
        }
    }
    let overlapping = (0..target).filter(|&earlier| dot_products[earlier] > 0.0);
    let candidates = overlapping.map(|earlier| ConflictCandidate {
        targets: [earlier, target],
        overlap: dot_products[earlier] / (norms[target] * norms[earlier]),
    });
    candidates.collect()
}

/// Ties go by index, so the result does not depend on how the threads shared the work.
fn best_of_both(
    mut best: Vec<ConflictCandidate>,
    more: Vec<ConflictCandidate>,
) -> Vec<ConflictCandidate> {
    best.extend(more);
    best.sort_by(|a, b| {
        b.overlap
            .total_cmp(&a.overlap)
            .then(a.targets.cmp(&b.targets))
    });
    best.truncate(MAX_CANDIDATES);
    best
}
