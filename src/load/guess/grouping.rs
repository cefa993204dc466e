//! Tells bases from their targets, among files that each hold one mesh.
//!
//! A target has as many vertices as its base, and leaves many of them where they were. Bases are
//! picked one at a time, and each takes its targets out of the pool.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use itertools::Itertools;

use super::base_choice::{BaseChoice, pick_base};
use super::loose_mesh::{LooseMesh, fill_the_same_space, mark_runs};
use super::plan::{Plan, PlannedMesh};
use crate::error::{Error, Result};
use crate::files;
use crate::load::assets::Assets;
use crate::load::parallel;
use crate::model::MeshSummary;
use crate::rig::Placement;

/// A mesh with nearly the base's bounding box is taken for a broken target if its vertex count
/// differs from the base's by less than this fraction.
const BROKEN_TARGET_COUNT_SLACK: f32 = 0.25;

/// Among files with one vertex count, this many bases are chosen by comparing all of the files in
/// every way. Further files are a crowd of props or parts, where that would take cubic time.
const MAX_THOROUGH_BASES: usize = 8;

/// Adds `paths` to the plan as bases and their targets. `possible_targets` never become bases.
pub fn add_loose_meshes(
    assets: &Assets,
    paths: &[PathBuf],
    possible_targets: &[PathBuf],
    plan: &mut Plan,
) -> Result<()> {
    let mut pool = summarize_all(assets, paths, possible_targets)?;
    mark_runs(&mut pool);
    let mut groups: IndexMap<usize, Vec<LooseMesh>> = IndexMap::new();
    for mesh in pool {
        groups
            .entry(mesh.summary.point_count)
            .or_default()
            .push(mesh);
    }
    let mut leftovers = Vec::new();
    for mut group in groups.into_values() {
        take_bases(&mut group, plan);
        leftovers.append(&mut group);
    }
    leftovers.sort_by_key(|mesh| mesh.order);
    plan.meshes.sort_by(|a, b| {
        let most_targets_first = b.targets.len().cmp(&a.targets.len());
        most_targets_first.then(natord::compare(
            &files::name(&a.file),
            &files::name(&b.file),
        ))
    });
    leave_out_broken_targets(assets, plan)?;
    explain_leftovers(&leftovers, plan);
    Ok(())
}

/// Adds files that can be no targets, each as a mesh of its own. One that was meant as a target
/// would be drawn as a second head, so it is left out.
pub fn add_loose_triangles(assets: &Assets, paths: &[PathBuf], plan: &mut Plan) -> Result<()> {
    for path in paths {
        match likely_base_of(assets, path, plan)? {
            Some(base_name) => plan.leave_out(format!(
                "{} looks like a target of {base_name}, and an STL cannot be one; export both as OBJ",
                files::name(path)
            )),
            None => plan.meshes.push(PlannedMesh::new(path.clone())),
        }
    }
    Ok(())
}

/// The name of the first planned mesh that has about this file's vertex count and bounding box.
fn likely_base_of(assets: &Assets, path: &Path, plan: &Plan) -> Result<Option<String>> {
    let summary = assets.summary(path)?;
    for mesh in &plan.meshes {
        if is_much_like(&summary, &*assets.summary(&mesh.file)?) {
            return Ok(Some(files::name(&mesh.file)));
        }
    }
    Ok(None)
}

fn summarize_all<'a>(
    assets: &'a Assets,
    paths: &'a [PathBuf],
    possible_targets: &'a [PathBuf],
) -> Result<Vec<LooseMesh<'a>>> {
    parallel::try_map(
        paths.iter().chain(possible_targets).enumerate(),
        |(order, path)| LooseMesh::new(assets, path, order, order >= paths.len()),
    )
}

/// Takes every base and its targets out of a group of files that have one vertex count.
fn take_bases(group: &mut Vec<LooseMesh>, plan: &mut Plan) {
    for _ in 0..MAX_THOROUGH_BASES {
        let Some(choice) = pick_base(group) else {
            return;
        };
        take_base_and_targets(group, choice, plan);
    }
    while let Some(index) = group.iter().position(LooseMesh::can_be_a_base) {
        // In a crowd, the base and its targets are chosen among files that lie on one another.
        let first = group.remove(index);
        let mut stack = Vec::from_iter(group.extract_if(.., |other| other.is_in_place_on(&first)));
        stack.insert(0, first);
        while let Some(choice) = pick_base(&stack) {
            take_base_and_targets(&mut stack, choice, plan);
        }
        group.append(&mut stack);
    }
}

fn take_base_and_targets(pool: &mut Vec<LooseMesh>, choice: BaseChoice, plan: &mut Plan) {
    let base = pool.remove(choice.index);
    let mut targets = Vec::new();
    let mut needs_aligning = false;
    let mut has_target_normals = false;
    for target in pool.extract_if(.., |other| other.is_target_of(&base)) {
        if let Some(placement) = target.placement_on(&base).filter(Placement::is_a_mistake) {
            let message = format!(
                "target `{}` is {placement}, so it was realigned with its base",
                files::name(target.path)
            );
            plan.warnings.push(Error::new(message).in_file(target.path));
            needs_aligning = true;
        }
        has_target_normals |= target.summary.has_normals;
        targets.push(target.path.to_owned());
    }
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
    plan.meshes.push(PlannedMesh {
        targets,
        needs_aligning,
        has_target_normals,
        notes: vec![note],
        ..PlannedMesh::new(base.path.to_owned())
    });
}

/// A target that was exported with a few vertices too many or too few would otherwise be drawn as
/// a second head. The plan's first mesh is the one with the most targets.
fn leave_out_broken_targets(assets: &Assets, plan: &mut Plan) -> Result<()> {
    let Some(main) = plan.meshes.first().filter(|main| !main.targets.is_empty()) else {
        return Ok(());
    };
    let base_name = files::name(&main.file);
    let base = assets.summary(&main.file)?;
    for mesh in plan.meshes.split_off(1) {
        let summary = assets.summary(&mesh.file)?;
        if !looks_like_a_broken_target(&summary, &base) {
            plan.meshes.push(mesh);
            continue;
        }
        let (name, count) = (files::name(&mesh.file), summary.point_count);
        plan.leave_out(format!(
            "{name} looks like a target of {base_name}, but has {count} vertices and not {}",
            base.point_count
        ));
        for target in mesh.targets.iter().map(|target| files::name(target)) {
            plan.leave_out(format!(
                "{target} has the vertices of {name}, and not of {base_name}"
            ));
        }
    }
    Ok(())
}

fn looks_like_a_broken_target(mesh: &MeshSummary, base: &MeshSummary) -> bool {
    mesh.point_count != base.point_count && is_much_like(mesh, base)
}

fn is_much_like(mesh: &MeshSummary, base: &MeshSummary) -> bool {
    let count_difference = mesh.point_count.abs_diff(base.point_count);
    (count_difference as f32) < BROKEN_TARGET_COUNT_SLACK * base.point_count as f32
        && fill_the_same_space(mesh, base)
}

/// Says why each file that became neither a base nor a target is not used.
fn explain_leftovers(leftovers: &[LooseMesh], plan: &mut Plan) {
    let (with_faces, without_faces): (Vec<_>, Vec<_>) =
        leftovers.iter().partition(|mesh| mesh.summary.has_faces);
    for folder in with_faces
        .iter()
        .map(|mesh| files::folder(mesh.path))
        .unique()
    {
        let name = files::name(folder);
        plan.leave_out(format!(
            "the meshes in `{name}` fit no mesh here; name that folder to play them"
        ));
    }
    for mesh in without_faces {
        if plan.meshes.is_empty() && !mesh.is_only_a_target {
            // There is nothing else to show, and loading this one will say that it has no faces.
            plan.meshes.push(PlannedMesh::new(mesh.path.to_owned()));
            continue;
        }
        let name = files::name(mesh.path);
        let count = mesh.summary.point_count;
        plan.leave_out(format!(
            "{name} has no faces, and no mesh has its {count} vertices"
        ));
    }
}
