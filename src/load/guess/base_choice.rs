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

/// The best base among the files that have the same vertex count as the first possible base.
pub fn pick_base(pool: &[LooseMesh]) -> Option<BaseChoice> {
    let first_base = pool.iter().find(|mesh| mesh.can_be_a_base())?;
    let has_its_count =
        |mesh: &LooseMesh| mesh.summary.point_count == first_base.summary.point_count;
    let group = pool.iter().positions(has_its_count).collect_vec();
    let mut bases = group.clone();
    bases.retain(|&index| pool[index].can_be_a_base());

    let are_one_run = bases
        .iter()
        .all(|&index| pool[index].run == Some(pool[bases[0]].path));
    let (index, reason) = if let Some(index) = named_as_a_base(pool, &bases) {
        (index, "by its name")
    } else if are_one_run {
        (bases[0], "as the first of a numbered run")
    } else {
        // A target leaves most of its base alone, so the base is the file nearest to all the others.
        let distances = bases
            .iter()
            .map(|&index| distance_to_group(pool, index, &group));
        (
            bases[distances.position_min_by(f32::total_cmp)?],
            "as the most like all the others",
        )
    };
    Some(BaseChoice { index, reason })
}

fn named_as_a_base(pool: &[LooseMesh], bases: &[usize]) -> Option<usize> {
    let name_of = |index: usize| ShapeName::new(&pool[index].stem());
    let bases_by_index = bases.iter().copied();
    let at_rest = bases_by_index
        .clone()
        .filter(|&index| name_of(index).is_about(&BASE_WORDS));
    let is_a_prefix = |&index: &usize| name_begins_those_of_its_targets(pool, index);
    let shortest_at_rest = at_rest.min_by_key(|&index| pool[index].stem().len());
    if let Some(index) = shortest_at_rest.or_else(|| bases_by_index.clone().find(is_a_prefix)) {
        return Some(index);
    }

    let readings = facs::read_names(bases.iter().map(|&index| pool[index].stem()));
    let named_as_meshes = bases_by_index
        .zip(&readings)
        .filter(|(_, reading)| reading.name.has(MESH_WORDS));
    let (index, reading) = named_as_meshes.exactly_one().ok()?;
    (!reading.is_facial()).then_some(index)
}

/// Whether the targets' names start with this one, as `face_smile` starts with `face`.
fn name_begins_those_of_its_targets(pool: &[LooseMesh], index: usize) -> bool {
    let base = &pool[index];
    let is_a_target = |other: &&LooseMesh| !std::ptr::eq(*other, base) && other.is_target_of(base);
    let mut targets = pool.iter().filter(is_a_target).peekable();
    targets.peek().is_some() && targets.all(|target| target.stem().starts_with(&base.stem()))
}

fn distance_to_group(pool: &[LooseMesh], index: usize, group: &[usize]) -> f32 {
    let others = group.iter().take(MAX_COMPARISONS);
    others
        .flat_map(|&other| pool[index].sample_distances(&pool[other]))
        .sum()
}
