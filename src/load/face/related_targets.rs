//! Finds targets that belong together: those that follow another, and those that repeat or undo
//! another and so must not be driven with it.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::facs::Reading;
use crate::rig::{Rig, TargetOnMesh};
use crate::scene::Follower;

/// Two targets are alike above this cosine between their deltas, and opposed below its negative.
const PARALLEL_COSINE: f32 = 0.5;
/// A target is compared with no more than this many of the same meaning. A rig has two or three,
/// but a folder of scans may have hundreds, and every pair of those would take minutes.
const MAX_SYNONYMS: usize = 16;

/// The targets that take another's weight: the copies that the rig made of a target, and shapes of
/// the teeth or lashes that are named after a shape of the skin.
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

/// The targets that duplicate an earlier one under another spelling of its name, or that move the
/// opposite way to an earlier one whose name was guessed to mean the same.
pub fn redundant_targets(rig: &Rig, readings: &[Reading]) -> Vec<usize> {
    let mut facial: Vec<usize> = (0..readings.len())
        .filter(|&target| readings[target].is_facial() || readings[target].look().is_some())
        .filter(|&target| !readings[target].name.names_a_follower())
        .collect();
    // An avatar's expression carries its author's rules, so it is kept rather than the plain shape.
    facial.sort_by_key(|target| Reverse(rig.roles.contains_key(target)));
    let mut redundant = Vec::new();
    let mut earlier: Vec<FacialTarget> = Vec::new();
    for target in facial {
        let later = FacialTarget::new(rig, target, &readings[target]);
        let synonyms: Vec<&FacialTarget> = earlier
            .iter()
            .filter(|first| first.means_the_same_as(&later))
            .take(MAX_SYNONYMS)
            .collect();
        if synonyms.iter().any(|first| first.makes_redundant(&later)) {
            redundant.push(target);
        }
        if synonyms.len() < MAX_SYNONYMS {
            earlier.push(later);
        }
    }
    redundant
}

/// A target, with its deltas taken as one long vector.
struct FacialTarget<'a> {
    reading: &'a Reading,
    deltas: Vec<TargetOnMesh<'a>>,
}

impl<'a> FacialTarget<'a> {
    fn new(rig: &'a Rig, target: usize, reading: &'a Reading) -> Self {
        Self {
            reading,
            deltas: rig.deltas_of(target),
        }
    }

    fn means_the_same_as(&self, later: &Self) -> bool {
        let (first, second) = (self.reading, later.reading);
        if first.side != second.side {
            return false;
        }
        are_spellings_of_one_name(first, second)
            || (first.is_a_guess() && first.meanings() == second.meanings())
    }

    /// Whether `later`, whose name means the same, only repeats or undoes this target.
    fn makes_redundant(&self, later: &Self) -> bool {
        let cosine = cosine_between(&self.deltas, &later.deltas);
        if are_spellings_of_one_name(self.reading, later.reading) {
            cosine > PARALLEL_COSINE
        } else {
            cosine < -PARALLEL_COSINE
        }
    }
}

/// The cosine between two targets' deltas. It is 0 if they are on different meshes.
pub fn cosine_between(first: &[TargetOnMesh], second: &[TargetOnMesh]) -> f32 {
    (dot(first, second) / (length(first) * length(second)).max(f64::MIN_POSITIVE)) as f32
}

fn length(target: &[TargetOnMesh]) -> f64 {
    let deltas = target.iter().flat_map(|on_mesh| &on_mesh.deltas.list);
    let squares = deltas.map(|delta| f64::from(delta.position.length_squared()));
    squares.sum::<f64>().sqrt()
}

fn are_spellings_of_one_name(first: &Reading, second: &Reading) -> bool {
    let is_one_viseme = first.viseme().is_some() && first.viseme() == second.viseme();
    is_one_viseme || first.has_the_same_basis_as(second)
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
