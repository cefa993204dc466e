//! Finds targets that belong together: those that follow another, and those that repeat or undo
//! another and so must not be driven with it.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::facs::Reading;
use crate::rig::{Rig, TargetOnMesh};
use crate::scene::Follower;

/// Two targets do much the same, or much the opposite, if their deltas have a cosine beyond this.
const PARALLEL_COSINE: f32 = 0.5;

/// The copies that the rig made of a target, and the shapes of the teeth, lashes and the like that
/// are named after a shape of the skin.
pub fn followers(rig: &Rig, readings: &[Reading]) -> Vec<Follower> {
    let core_of = |target: usize| (readings[target].name.core_words(), readings[target].side);
    let own_targets = 0..rig.own_target_count;
    let mut leaders = HashMap::new();
    for target in own_targets.clone() {
        if !readings[target].name.names_a_follower() {
            leaders.entry(core_of(target)).or_insert(target);
        }
    }

    let mut followers = Vec::new();
    for target in own_targets {
        if readings[target].name.names_a_follower()
            && let Some(&leader) = leaders.get(&core_of(target))
        {
            followers.push(Follower { target, leader });
        }
    }
    for (index, &leader) in rig.copied_targets.iter().enumerate() {
        followers.push(Follower {
            target: rig.own_target_count + index,
            leader,
        });
    }
    followers
}

/// The targets that repeat an earlier one under another spelling of its name, or that undo an
/// earlier one whose words were taken to mean the same.
pub fn redundant_targets(rig: &Rig, readings: &[Reading]) -> Vec<usize> {
    let mut facial: Vec<usize> = (0..readings.len())
        .filter(|&target| readings[target].is_facial() || readings[target].look().is_some())
        .collect();
    // A model's expression has its author's rules, and so goes before a shape that it repeats.
    facial.sort_by_key(|target| Reverse(rig.roles.contains_key(target)));
    let mut redundant = Vec::new();
    for (position, &target) in facial.iter().enumerate() {
        if facial[..position]
            .iter()
            .any(|&earlier| makes_redundant(rig, readings, earlier, target))
        {
            redundant.push(target);
        }
    }
    redundant
}

fn makes_redundant(rig: &Rig, readings: &[Reading], earlier: usize, later: usize) -> bool {
    let (first, second) = (&readings[earlier], &readings[later]);
    if first.side != second.side || first.name.names_a_follower() || second.name.names_a_follower()
    {
        return false;
    }
    let is_one_viseme = first.viseme().is_some() && first.viseme() == second.viseme();
    if first.has_the_same_basis_as(second) || is_one_viseme {
        return cosine(rig, earlier, later) > PARALLEL_COSINE;
    }
    first.is_a_guess()
        && first.meanings() == second.meanings()
        && cosine(rig, earlier, later) < -PARALLEL_COSINE
}

/// The cosine between two targets' deltas, taken as two long vectors. 0 if they are on different
/// meshes.
fn cosine(rig: &Rig, first: usize, second: usize) -> f32 {
    let (first, second) = (rig.deltas_of(first), rig.deltas_of(second));
    let lengths = (dot(&first, &first) * dot(&second, &second)).sqrt();
    (dot(&first, &second) / lengths.max(f64::MIN_POSITIVE)) as f32
}

fn dot(first: &[TargetOnMesh], second: &[TargetOnMesh]) -> f64 {
    let mut sum = 0.0;
    for own in first {
        for other in second.iter().filter(|other| other.mesh == own.mesh) {
            for delta in &own.deltas.list {
                sum += f64::from(delta.position.dot(other.deltas.move_of(delta.vertex)));
            }
        }
    }
    sum
}
