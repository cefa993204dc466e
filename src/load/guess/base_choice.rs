//! Chooses the base mesh, the neutral face, among several files with the same vertex count.

use itertools::Itertools;

use super::loose_mesh::LooseMesh;
use crate::facs::{self, ShapeName};

const BASE_WORDS: [&str; 5] = ["neutral", "base", "basis", "rest", "default"];
/// Words that modellers use to name the base mesh, while targets are named after expressions.
const MESH_WORDS: &str = "head|face|body|geo|mesh";
/// Comparing each file with this many others is enough to find the most typical one.
const MAX_COMPARISONS: usize = 64;

pub struct BaseChoice {
    /// The index of the base in the pool of meshes.
    pub index: usize,
    /// Why it was chosen, as words that follow "chosen" in a comment.
    pub reason: &'static str,
}

/// The best base among files that have one vertex count.
pub fn pick_base(pool: &[LooseMesh]) -> Option<BaseChoice> {
    let bases = pool
        .iter()
        .positions(LooseMesh::can_be_a_base)
        .collect_vec();
    let first_base = &pool[*bases.first()?];

    let are_one_run = bases
        .iter()
        .all(|&index| pool[index].run == Some(first_base.order));
    let (index, reason) = if let Some(index) = named_as_a_base(pool, &bases) {
        (index, "by its name")
    } else if are_one_run {
        (bases[0], "as the first of a numbered run")
    } else {
        // A target leaves most of its base alone, so the base is the file nearest to all the others.
        let distances = bases
            .iter()
            .map(|&index| distance_to_group(&pool[index], pool));
        (
            bases[distances.position_min_by(f32::total_cmp)?],
            "as the most like all the others",
        )
    };
    Some(BaseChoice { index, reason })
}

fn named_as_a_base(pool: &[LooseMesh], bases: &[usize]) -> Option<usize> {
    let name_of = |index: usize| ShapeName::new(&pool[index].stem);
    let bases_by_index = bases.iter().copied();
    let at_rest = bases_by_index
        .clone()
        .filter(|&index| name_of(index).is_about(&BASE_WORDS));
    let by_name = pool.iter().sorted_by_key(|mesh| &mesh.stem).collect_vec();
    let is_a_prefix = |&index: &usize| name_begins_those_of_its_targets(&pool[index], &by_name);
    let shortest_at_rest = at_rest.min_by_key(|&index| pool[index].stem.len());
    if let Some(index) = shortest_at_rest.or_else(|| bases_by_index.clone().find(is_a_prefix)) {
        return Some(index);
    }

    let readings = facs::read_names(bases.iter().map(|&index| &pool[index].stem));
    let named_as_meshes = bases_by_index
        .zip(&readings)
        .filter(|(_, reading)| reading.name.has(MESH_WORDS));
    let (index, reading) = named_as_meshes.exactly_one().ok()?;
    (!reading.is_facial()).then_some(index)
}

/// Whether the targets' names start with this one, as `face_smile` starts with `face`.
fn name_begins_those_of_its_targets(base: &LooseMesh, by_name: &[&LooseMesh]) -> bool {
    // In order of name, those that start with the base's are side by side.
    let (before, rest) = by_name.split_at(by_name.partition_point(|mesh| mesh.stem < base.stem));
    let (alike, after) =
        rest.split_at(rest.partition_point(|mesh| mesh.stem.starts_with(&base.stem)));
    let has_a_target = |meshes: &[&LooseMesh]| {
        meshes
            .iter()
            .any(|mesh| mesh.order != base.order && mesh.is_target_of(base))
    };
    has_a_target(alike) && !has_a_target(before) && !has_a_target(after)
}

fn distance_to_group(mesh: &LooseMesh, group: &[LooseMesh]) -> f32 {
    let others = group.iter().take(MAX_COMPARISONS);
    others.flat_map(|other| mesh.sample_distances(other)).sum()
}
