//! Chooses which of several files with the same vertices is the face at rest.

use super::candidate::Candidate;
use crate::facs::{self, ShapeName};

const BASE_WORDS: [&str; 5] = ["neutral", "base", "basis", "rest", "default"];
/// What a modeller calls the mesh itself, where each target is called after its expression.
const MESH_WORDS: &str = "head|face|body|geo|mesh";
/// Comparing each file with this many others is enough to find the most typical one.
const MAX_COMPARISONS: usize = 64;

pub struct BaseChoice {
    /// Its position in the pool.
    pub index: usize,
    /// Completes "chosen ...".
    pub reason: &'static str,
}

/// The best base among the files that have as many vertices as the first possible base.
pub fn pick_base(pool: &[Candidate]) -> Option<BaseChoice> {
    let point_count = pool
        .iter()
        .find(|candidate| candidate.can_be_a_base())?
        .summary
        .point_count;
    let group: Vec<usize> = (0..pool.len())
        .filter(|&index| pool[index].summary.point_count == point_count)
        .collect();
    let mut bases = group.clone();
    bases.retain(|&index| pool[index].can_be_a_base());

    if let Some(index) = named_as_a_base(pool, &bases) {
        return Some(BaseChoice {
            index,
            reason: "by its name",
        });
    }
    if bases
        .iter()
        .all(|&index| pool[index].run == Some(pool[bases[0]].path))
    {
        return Some(BaseChoice {
            index: bases[0],
            reason: "as the first of a numbered run",
        });
    }

    // A target leaves most of its base alone, so the base is the file nearest to all the others.
    let distances: Vec<f32> = bases
        .iter()
        .map(|&index| distance_to_group(pool, index, &group))
        .collect();
    let nearest = (0..bases.len()).min_by(|&a, &b| distances[a].total_cmp(&distances[b]))?;
    Some(BaseChoice {
        index: bases[nearest],
        reason: "as the most like all the others",
    })
}

fn named_as_a_base(pool: &[Candidate], bases: &[usize]) -> Option<usize> {
    let name_of = |index: usize| ShapeName::new(&pool[index].stem());
    let at_rest = bases
        .iter()
        .copied()
        .filter(|&index| name_of(index).is_about(&BASE_WORDS));
    if let Some(index) = at_rest.min_by_key(|&index| pool[index].stem().len()) {
        return Some(index);
    }
    if let Some(&index) = bases
        .iter()
        .find(|&&index| name_begins_those_of_its_targets(pool, index))
    {
        return Some(index);
    }

    let readings = facs::read_names(bases.iter().map(|&index| pool[index].stem()));
    let mut meshes = bases
        .iter()
        .zip(&readings)
        .filter(|(_, reading)| reading.name.has(MESH_WORDS));
    match (meshes.next(), meshes.next()) {
        (Some((&index, reading)), None) if !reading.is_facial() => Some(index),
        _ => None,
    }
}

/// Whether the targets' names start with this one, as `face_smile` starts with `face`.
fn name_begins_those_of_its_targets(pool: &[Candidate], index: usize) -> bool {
    let base = &pool[index];
    let mut has_targets = false;
    for (other_index, other) in pool.iter().enumerate() {
        if other_index == index || !other.is_target_of(base) {
            continue;
        }
        if !other.stem().starts_with(&base.stem()) {
            return false;
        }
        has_targets = true;
    }
    has_targets
}

fn distance_to_group(pool: &[Candidate], index: usize, group: &[usize]) -> f32 {
    let others = group.iter().take(MAX_COMPARISONS);
    others
        .flat_map(|&other| pool[index].sample_distances(&pool[other]))
        .sum()
}
