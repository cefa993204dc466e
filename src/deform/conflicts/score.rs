//! Measures how badly two targets mix. The constants were tuned on three rigs, so that the known
//! bad pairs of each mouth are reported.

use rayon::prelude::*;

use super::candidates::overlapping_pairs;
use super::damage::Damage;
use super::partners::are_partners;
use crate::scene::Scene;

/// Pairs that score less are not reported.
const MIN_SCORE: f32 = 0.4;
/// Two targets that pull the same way overshoot, which is worse than if they cancel.
const DOUBLING_PENALTY: f32 = 0.6;
const CANCELLING_PENALTY: f32 = 0.35;
/// Broken triangles are plain to see, so one in eight gives the full penalty.
const BROKEN_FRACTION_GAIN: f32 = 8.0;

#[derive(Debug, Clone, PartialEq)]
pub struct Conflict {
    pub targets: [usize; 2],
    /// Higher is worse. It ranks conflicts, and has no unit.
    pub score: f32,
    /// How much the two move the same region, from 0 to 1.
    pub overlap: f32,
    /// Their directions in that region: from -1, where they cancel, to 1, where they double.
    pub agreement: f32,
    /// `flipped` and `overstretched` count the triangles that break with both targets at 1, and
    /// with neither alone.
    pub flipped: usize,
    pub overstretched: usize,
}

/// All of a scene's conflicts, with the worst first.
pub fn conflicts(scene: &Scene) -> Vec<Conflict> {
    let pairs = overlapping_pairs(&scene.rig).into_par_iter();
    let mut found: Vec<Conflict> = pairs.filter_map(|pair| conflict(scene, pair)).collect();
    found.sort_by(|a, b| b.score.total_cmp(&a.score).then(a.targets.cmp(&b.targets)));
    found
}

/// Returns `None` if the two mix well enough, or are meant to be used together.
pub fn conflict(scene: &Scene, targets: [usize; 2]) -> Option<Conflict> {
    if are_partners(scene, targets) {
        return None;
    }
    let (mut first_squared, mut second_squared) = (0.0_f32, 0.0_f32);
    let (mut length_products, mut dot_products) = (0.0, 0.0);
    let mut damage = Damage::default();
    for mesh in &scene.rig.meshes {
        if !mesh.targets.iter().any(|own| targets.contains(&own.target)) {
            continue;
        }
        let [first, second] = targets.map(|target| mesh.position_deltas(target));
        for (a, b) in first.iter().zip(&second) {
            first_squared += a.length_squared();
            second_squared += b.length_squared();
            length_products += a.length() * b.length();
            dot_products += a.dot(*b);
        }
        damage.add_mesh(&mesh.geometry, &first, &second);
    }

    let overlap = length_products / (first_squared.sqrt() * second_squared.sqrt());
    let agreement = dot_products / length_products;
    // For targets that share no vertex the score is NaN, which does not pass.
    let score = score(overlap, agreement, &damage);
    (score >= MIN_SCORE).then_some(Conflict {
        targets,
        score,
        overlap,
        agreement,
        flipped: damage.flipped,
        overstretched: damage.overstretched,
    })
}

fn score(overlap: f32, agreement: f32, damage: &Damage) -> f32 {
    let direction_penalty = if agreement > 0.0 {
        DOUBLING_PENALTY * agreement
    } else {
        CANCELLING_PENALTY * -agreement
    };
    let damage_penalty = (BROKEN_FRACTION_GAIN * damage.broken_fraction()).sqrt();
    overlap * direction_penalty + overlap.sqrt() * damage_penalty.min(1.0)
}
