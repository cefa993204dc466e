//! Tells bases from their targets, among files that each hold one mesh.
//!
//! A target has as many vertices as its base, and leaves many of them where they were. Bases are
//! picked one at a time, and each takes its targets out of the pool.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use rayon::prelude::*;

use super::plan::{Plan, PlannedMesh};
use super::surfaces::{self, TextureSource};
use crate::error::Result;
use crate::facs::ShapeName;
use crate::files;
use crate::load::assets::Assets;
use crate::model::MeshSummary;
use crate::rig::Bounds;
use crate::shared::Shared;

const BASE_WORDS: [&str; 5] = ["neutral", "base", "basis", "rest", "default"];

/// A vertex counts as unmoved within this fraction of the base's bounding diagonal.
const UNMOVED_DISTANCE: f32 = 0.02;
/// A target leaves at least this fraction of the vertices unmoved. Two eyes, or the upper and lower
/// teeth, also have equal vertex counts, but none of their vertices coincide.
const UNMOVED_FRACTION: f32 = 0.25;

/// A mesh is taken for a broken target if its vertex count is within this fraction of the base's,
/// and its bounding box within this fraction of the base's diagonal.
const BROKEN_TARGET_COUNT_SLACK: f32 = 0.25;
const BROKEN_TARGET_SIZE_SLACK: f32 = 0.08;

/// Comparing each file with this many others is enough to find the most typical one.
const MOST_COMPARISONS: usize = 64;

struct Candidate<'a> {
    path: &'a Path,
    summary: Shared<MeshSummary>,
    /// Whether it is of use only as a target.
    is_only_a_target: bool,
}

struct BaseChoice {
    /// Its position in the pool.
    index: usize,
    /// Completes "chosen ...".
    reason: &'static str,
}

/// Adds `paths` to the plan as bases and their targets. `possible_targets` never become bases.
pub fn add_loose_meshes(
    assets: &Assets,
    paths: &[PathBuf],
    possible_targets: &[PathBuf],
    plan: &mut Plan,
) -> Result<()> {
    let mut pool = summarize_all(assets, paths, possible_targets)?;
    while let Some(choice) = pick_base(&pool) {
        plan.meshes.push(take_base_and_targets(&mut pool, choice));
    }
    plan.meshes.sort_by(|a, b| {
        let most_targets_first = Reverse(a.targets.len()).cmp(&Reverse(b.targets.len()));
        most_targets_first.then(natord::compare(
            &files::name(&a.file),
            &files::name(&b.file),
        ))
    });
    leave_out_broken_targets(assets, plan)?;
    explain_leftovers(&pool, plan);
    surfaces::guess_textures_and_eyes(assets, plan, TextureSource::Guessed)
}

fn summarize_all<'a>(
    assets: &Assets,
    paths: &'a [PathBuf],
    possible_targets: &'a [PathBuf],
) -> Result<Vec<Candidate<'a>>> {
    let all_paths = paths.par_iter().chain(possible_targets).enumerate();
    let outcomes: Vec<Result<Candidate>> = all_paths
        .map(|(index, path)| {
            Ok(Candidate {
                path,
                summary: assets.summary(path)?,
                is_only_a_target: index >= paths.len(),
            })
        })
        .collect();
    // Collecting twice gives the first error in the list, rather than the first in time.
    outcomes.into_iter().collect()
}

fn take_base_and_targets(pool: &mut Vec<Candidate>, choice: BaseChoice) -> PlannedMesh {
    let base = pool.remove(choice.index);
    let taken = pool.extract_if(.., |other| other.is_target_of(&base));
    let targets: Vec<PathBuf> = taken.map(|target| target.path.to_owned()).collect();
    let note = if targets.is_empty() {
        "Static: no other file has these vertices in much the same places.".to_owned()
    } else {
        let vertex_count = base.summary.point_count;
        format!(
            "The base of {} targets with its {vertex_count} vertices, chosen {}.",
            targets.len(),
            choice.reason
        )
    };
    PlannedMesh {
        targets,
        notes: vec![note],
        ..PlannedMesh::new(base.path.to_owned())
    }
}

/// The best base among the files that have as many vertices as the first possible base.
fn pick_base(pool: &[Candidate]) -> Option<BaseChoice> {
    let point_count = pool
        .iter()
        .find(|candidate| candidate.can_be_a_base())?
        .summary
        .point_count;
    let group: Vec<usize> = (0..pool.len())
        .filter(|&index| pool[index].summary.point_count == point_count)
        .collect();
    let bases: Vec<usize> = group
        .iter()
        .copied()
        .filter(|&index| pool[index].can_be_a_base())
        .collect();

    let named_as_a_base = bases
        .iter()
        .filter(|&&index| ShapeName::new(&pool[index].stem()).is_about(&BASE_WORDS));
    if let Some(&index) = named_as_a_base.min_by_key(|&&index| pool[index].stem().len()) {
        return Some(BaseChoice {
            index,
            reason: "by its name",
        });
    }
    if let Some(&index) = bases
        .iter()
        .find(|&&index| name_begins_those_of_its_targets(pool, index))
    {
        return Some(BaseChoice {
            index,
            reason: "by its name",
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
    let others = group.iter().take(MOST_COMPARISONS);
    others
        .flat_map(|&other| pool[index].sample_distances(&pool[other]))
        .sum()
}

impl Candidate<'_> {
    fn stem(&self) -> String {
        files::stem(self.path)
    }

    fn can_be_a_base(&self) -> bool {
        self.summary.has_faces && !self.is_only_a_target
    }

    fn is_target_of(&self, base: &Self) -> bool {
        if self.summary.point_count != base.summary.point_count {
            return false;
        }
        // A file with no faces can be nothing else.
        if !self.summary.has_faces {
            return true;
        }
        let tolerance = UNMOVED_DISTANCE * sample_bounds(&base.summary).diagonal();
        let unmoved_count = self
            .sample_distances(base)
            .filter(|&distance| distance <= tolerance)
            .count();
        unmoved_count as f32 >= UNMOVED_FRACTION * base.summary.sample_points.len() as f32
    }

    /// How far each sampled vertex is from its counterpart in a file of the same vertex count.
    fn sample_distances(&self, other: &Self) -> impl Iterator<Item = f32> {
        let pairs = self
            .summary
            .sample_points
            .iter()
            .zip(&other.summary.sample_points);
        pairs.map(|(point, counterpart)| point.distance(*counterpart))
    }
}

fn sample_bounds(summary: &MeshSummary) -> Bounds {
    summary.sample_points.iter().copied().collect()
}

/// A target that was exported with a few vertices too many or too few would otherwise be drawn as
/// a second head. The plan's first mesh is the one with the most targets.
fn leave_out_broken_targets(assets: &Assets, plan: &mut Plan) -> Result<()> {
    if plan
        .meshes
        .first()
        .is_none_or(|main| main.targets.is_empty())
    {
        return Ok(());
    }
    let base_name = files::name(&plan.meshes[0].file);
    let base = assets.summary(&plan.meshes[0].file)?;
    for mesh in plan.meshes.split_off(1) {
        let summary = assets.summary(&mesh.file)?;
        if !looks_like_a_broken_target(&summary, &base) {
            plan.meshes.push(mesh);
            continue;
        }
        plan.leave_out(format!(
            "{} looks like a target of {base_name}, but has {} vertices and not {}",
            files::name(&mesh.file),
            summary.point_count,
            base.point_count
        ));
    }
    Ok(())
}

fn looks_like_a_broken_target(mesh: &MeshSummary, base: &MeshSummary) -> bool {
    let bounds = sample_bounds(mesh);
    let base_bounds = sample_bounds(base);
    let corner_distance = bounds
        .min
        .distance(base_bounds.min)
        .max(bounds.max.distance(base_bounds.max));
    let count_difference = mesh.point_count.abs_diff(base.point_count);
    count_difference > 0
        && (count_difference as f32) < BROKEN_TARGET_COUNT_SLACK * base.point_count as f32
        && corner_distance < BROKEN_TARGET_SIZE_SLACK * base_bounds.diagonal()
}

/// Says why each file that became neither a base nor a target is not used.
fn explain_leftovers(leftovers: &[Candidate], plan: &mut Plan) {
    let with_faces = leftovers
        .iter()
        .filter(|candidate| candidate.summary.has_faces);
    let folders: IndexSet<&Path> = with_faces
        .map(|candidate| files::folder(candidate.path))
        .collect();
    for folder in folders {
        let name = files::name(folder);
        plan.leave_out(format!(
            "the meshes in `{name}` fit no mesh here; name that folder to play them"
        ));
    }
    for candidate in leftovers
        .iter()
        .filter(|candidate| !candidate.summary.has_faces)
    {
        if plan.meshes.is_empty() && !candidate.is_only_a_target {
            // There is nothing else to show, and loading this one will say that it has no faces.
            plan.meshes
                .push(PlannedMesh::new(candidate.path.to_owned()));
            continue;
        }
        let name = files::name(candidate.path);
        let count = candidate.summary.point_count;
        plan.leave_out(format!(
            "{name} has no faces, and no mesh has its {count} vertices"
        ));
    }
}
