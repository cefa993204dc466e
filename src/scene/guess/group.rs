//! Tells bases from their targets among OBJ files.

use std::path::PathBuf;

use rayon::prelude::*;

use super::dress;
use super::plan::{Plan, PlannedMesh};
use crate::error::Result;
use crate::facs::ShapeName;
use crate::files;
use crate::formats::obj::Glance;
use crate::scene::assets::Assets;
use crate::scene::{Bounds, Shared};

struct Candidate<'a> {
    path: &'a PathBuf,
    glance: Shared<Glance>,
    /// Only of use as a target.
    is_spare: bool,
}

pub fn add_objs(
    assets: &Assets,
    objs: &[PathBuf],
    spare: &[PathBuf],
    plan: &mut Plan,
) -> Result<()> {
    let all: Vec<_> = objs
        .iter()
        .map(|path| (path, false))
        .chain(spare.iter().map(|path| (path, true)))
        .collect();
    let glances: Vec<_> = all
        .into_par_iter()
        .map(|(path, is_spare)| {
            Ok(Candidate {
                path,
                glance: assets.glance(path)?,
                is_spare,
            })
        })
        .collect();
    let mut rest = glances.into_iter().collect::<Result<Vec<_>>>()?;
    while let Some((index, why)) = pick_base(&rest) {
        let base = rest.remove(index);
        let targets: Vec<_> = rest
            .extract_if(.., |other| is_target_of(&other.glance, &base.glance))
            .map(|target| target.path.clone())
            .collect();
        let note = match targets.len() {
            0 => "Static: no other file has these vertices in much the same places.".to_owned(),
            count => {
                format!(
                    "The base of {count} targets with its {} vertices, chosen {why}.",
                    base.glance.point_count
                )
            }
        };
        plan.meshes.push(PlannedMesh {
            targets,
            notes: vec![note],
            ..PlannedMesh::new(base.path.clone())
        });
    }
    plan.meshes.sort_by(|a, b| {
        b.targets.len().cmp(&a.targets.len()).then(natord::compare(
            &files::name(&a.file),
            &files::name(&b.file),
        ))
    });
    leave_out_misfits(assets, plan)?;
    let unused = rest
        .iter()
        .filter(|file| file.is_spare && file.glance.has_faces);
    for folder in unused
        .map(|file| files::folder(file.path))
        .collect::<indexmap::IndexSet<_>>()
    {
        plan.leave_out(format!(
            "the meshes in `{}` fit no mesh here; name that folder to play them",
            files::name(folder)
        ));
    }
    for Candidate {
        path,
        glance,
        is_spare,
    } in rest
    {
        if !is_spare && plan.meshes.is_empty() {
            // Loading it will say that it has no faces.
            plan.meshes.push(PlannedMesh::new(path.clone()));
        } else if !is_spare || !glance.has_faces {
            plan.leave_out(format!(
                "{} has no faces, and no mesh has its {} vertices",
                files::name(path),
                glance.point_count
            ));
        }
    }
    dress::dress(assets, plan, true)
}

/// A target that was exported with a few vertices more or fewer would otherwise be drawn as a second head.
fn leave_out_misfits(assets: &Assets, plan: &mut Plan) -> Result<()> {
    /// Of the base's vertex count, and of its bounding diagonal.
    const COUNT_SLACK: f32 = 0.25;
    const SIZE_SLACK: f32 = 0.08;
    let Some(main) = plan.meshes.first().filter(|mesh| !mesh.targets.is_empty()) else {
        return Ok(());
    };
    let (base_name, base) = (files::name(&main.file), assets.glance(&main.file)?);
    for mesh in plan.meshes.split_off(1) {
        let glance = assets.glance(&mesh.file)?;
        let (count, wanted, [own, whole]) = (
            glance.point_count,
            base.point_count,
            [&glance, &base].map(|file| bounds(file)),
        );
        let fills_the_same_box = own.min.distance(whole.min).max(own.max.distance(whole.max))
            < SIZE_SLACK * whole.diagonal();
        if fills_the_same_box
            && count != wanted
            && (count.abs_diff(wanted) as f32) < COUNT_SLACK * wanted as f32
        {
            let name = files::name(&mesh.file);
            plan.leave_out(format!(
                "{name} looks like a target of {base_name}, but has {count} vertices and not {wanted}"
            ));
        } else {
            plan.meshes.push(mesh);
        }
    }
    Ok(())
}

fn bounds(glance: &Glance) -> Bounds {
    glance.samples.iter().copied().collect()
}

/// The next base, with the reason for choosing it over the files like it.
fn pick_base(files: &[Candidate<'_>]) -> Option<(usize, &'static str)> {
    let can_be_base = |index: &usize| files[*index].glance.has_faces && !files[*index].is_spare;
    let first = (0..files.len()).find(can_be_base)?;
    let alike: Vec<_> = (0..files.len())
        .filter(|&other| files[other].glance.point_count == files[first].glance.point_count)
        .collect();
    let bases = || alike.iter().copied().filter(can_be_base);
    let stem = |index: usize| files::stem(files[index].path);
    let named = bases()
        .filter(|&index| {
            ShapeName::new(&stem(index)).is_about(&["neutral", "base", "basis", "rest", "default"])
        })
        .min_by_key(|&index| stem(index).len());
    let begins_its_targets = |&index: &usize| {
        let is_target = |&&other: &&usize| {
            other != index && is_target_of(&files[other].glance, &files[index].glance)
        };
        let mut targets = alike.iter().filter(is_target).peekable();
        targets.peek().is_some() && targets.all(|&other| stem(other).starts_with(&stem(index)))
    };
    let prefix = || bases().find(begins_its_targets);
    // A target leaves most of its base alone, so the base is the file nearest to all the others.
    let gap = |index: usize| {
        alike
            .iter()
            .take(64)
            .flat_map(|&other| distances(&files[index].glance, &files[other].glance))
            .sum::<f32>()
    };
    let nearest = || {
        bases()
            .map(|index| (index, gap(index)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(index, _)| (index, "as the most like all the others"))
    };
    named
        .or_else(prefix)
        .map(|index| (index, "by its name"))
        .or_else(nearest)
}

fn distances(a: &Glance, b: &Glance) -> impl Iterator<Item = f32> {
    a.samples
        .iter()
        .zip(&b.samples)
        .map(|(a, b)| a.distance(*b))
}

/// Two eyes, or the upper and lower teeth, have the same count too, but none of their vertices coincide.
fn is_target_of(target: &Glance, base: &Glance) -> bool {
    /// Of the bounding diagonal.
    const NEAR: f32 = 0.02;
    let near = NEAR * bounds(base).diagonal();
    let staying = distances(target, base)
        .filter(|&distance| distance <= near)
        .count();
    target.point_count == base.point_count
        && (!target.has_faces || 4 * staying >= base.samples.len())
}
