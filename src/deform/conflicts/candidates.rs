//! Picks the pairs of targets that are worth examining, since a rig of a thousand targets has half
//! a million pairs.
//!
//! The overlap of two targets is the cosine between their vectors of move lengths. Here it is
//! estimated from the larger moves alone, so pairs that share no such vertex cost nothing.

use rayon::prelude::*;

use crate::lists::Lists;
use crate::rig::{Deltas, Mesh, Rig};

const MAX_CANDIDATES: usize = 400;
/// A move is large above this fraction of its target's longest.
const LARGE_FRACTION: f32 = 0.1;

#[derive(Clone, Copy, Default)]
struct LargeMove {
    vertex: usize,
    target: usize,
    length: f32,
}

struct Candidate {
    /// The lower index comes first.
    targets: [usize; 2],
    overlap: f32,
}

/// The pairs that overlap most.
pub fn candidates(rig: &Rig) -> Vec<[usize; 2]> {
    let moves_by_vertex: Vec<Lists<LargeMove>> = rig.meshes.iter().map(group_by_vertex).collect();
    let norms: Vec<f32> = (0..rig.targets.len())
        .map(|target| norm_of(rig, target))
        .collect();
    let best = (0..rig.targets.len())
        .into_par_iter()
        .map(|target| pairs_with_earlier_targets(rig, target, &moves_by_vertex, &norms))
        .reduce(Vec::new, best_of_both);
    best_of_both(best, Vec::new())
        .into_iter()
        .map(|candidate| candidate.targets)
        .collect()
}

fn large_moves(target: usize, deltas: &Deltas) -> impl Iterator<Item = LargeMove> + Clone {
    let all = deltas.list.iter().map(move |delta| LargeMove {
        vertex: delta.vertex as usize,
        target,
        length: delta.position.length(),
    });
    all.filter(|entry| entry.length > LARGE_FRACTION * deltas.longest_move)
}

fn group_by_vertex(mesh: &Mesh) -> Lists<LargeMove> {
    let moves = mesh
        .targets
        .iter()
        .flat_map(|target| large_moves(target.target, &target.deltas));
    Lists::grouped(
        mesh.geometry.positions.len(),
        moves.map(|entry| (entry.vertex, entry)),
    )
}

/// The length of a target's vector of large moves.
fn norm_of(rig: &Rig, target: usize) -> f32 {
    let mut sum_of_squares = 0.0;
    for on_mesh in rig.deltas_of(target) {
        for entry in large_moves(target, on_mesh.deltas) {
            sum_of_squares += entry.length * entry.length;
        }
    }
    f32::sqrt(sum_of_squares)
}

/// `moves_by_vertex` is indexed by mesh, and `norms` by target.
fn pairs_with_earlier_targets(
    rig: &Rig,
    target: usize,
    moves_by_vertex: &[Lists<LargeMove>],
    norms: &[f32],
) -> Vec<Candidate> {
    let mut dot_products = vec![0.0; target];
    for on_mesh in rig.deltas_of(target) {
        for own in large_moves(target, on_mesh.deltas) {
            for other in &moves_by_vertex[on_mesh.mesh][own.vertex] {
                if other.target < target {
                    dot_products[other.target] += own.length * other.length;
                }
            }
        }
    }
    let mut pairs = Vec::new();
    for (earlier, dot_product) in dot_products.into_iter().enumerate() {
        if dot_product > 0.0 {
            pairs.push(Candidate {
                targets: [earlier, target],
                overlap: dot_product / (norms[target] * norms[earlier]),
            });
        }
    }
    pairs
}

/// Ties go by index, so the result does not depend on how the threads shared the work.
fn best_of_both(mut first: Vec<Candidate>, second: Vec<Candidate>) -> Vec<Candidate> {
    first.extend(second);
    first.sort_by(|a, b| {
        b.overlap
            .total_cmp(&a.overlap)
            .then(a.targets.cmp(&b.targets))
    });
    first.truncate(MAX_CANDIDATES);
    first
}
