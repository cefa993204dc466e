//! Loads a `[[mesh]]` section's `targets`: from names and globs to deltas.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rayon::prelude::*;

use crate::config::{Either, MeshSpec, Spanned, Table};
use crate::error::{Error, Result};
use crate::load::assets::Assets;
use crate::load::prepared::{PreparedModel, PreparedTarget};
use crate::load::target_check::{CheckedTarget, TargetSettings};
use crate::model::{MeshSummary, ShapeRole};
use crate::{files, limits};

/// Each target's file, by the target's name. Its place is where the config asks for it.
type TargetFiles = IndexMap<String, Spanned<PathBuf>>;

/// Globs leave out the files in `model_paths`.
pub fn add(
    spec: &MeshSpec,
    model: &mut PreparedModel,
    settings: TargetSettings,
    model_paths: &[PathBuf],
    assets: &Assets,
) -> Result<()> {
    let Some(written) = &spec.targets else {
        return Ok(());
    };
    let target_files = match &written.value {
        Either::Short(names) => find_listed(&names.items(&written.place), model_paths, assets)?,
        Either::Long(table) => find_named(table, assets)?,
    };
    let read = |path: &PathBuf| {
        let mesh = mesh_for(path, model, assets)?;
        Ok((mesh, assets.target(path, &model.meshes[mesh], settings)?))
    };
    let outcomes: Vec<Result<(usize, CheckedTarget)>> = Vec::from_iter(target_files.values())
        .into_par_iter()
        .map(|file| file.check(read))
        .collect();

    // Going through them afterwards gives the first error in the list, rather than the first in time.
    for (name, outcome) in target_files.into_keys().zip(outcomes) {
        let (mesh, mut checked) = outcome?;
        model.warnings.append(&mut checked.warnings);
        let targets = &mut model.meshes[mesh].targets;
        let target = PreparedTarget {
            name,
            alias: None,
            rest_weight: 0.0,
            role: ShapeRole::Plain,
            deltas: checked.deltas,
        };
        // A file takes the place of the model's own shape of its name.
        match targets.iter_mut().find(|own| own.name == target.name) {
            Some(own) => own.deltas = target.deltas,
            None => targets.push(target),
        }
    }
    Ok(())
}

/// The mesh that has as many vertices as a target file. Of several, as two eyes are, the nearest.
fn mesh_for(path: &Path, model: &PreparedModel, assets: &Assets) -> Result<usize> {
    if model.meshes.len() == 1 {
        return Ok(0);
    }
    let summary = assets.summary(path)?;
    let distance = |mesh: usize| -> f32 {
        let points = model.meshes[mesh]
            .geometry
            .points()
            .iter()
            .step_by(MeshSummary::sample_stride(summary.point_count));
        points
            .zip(&summary.sample_points)
            .map(|(point, &sample)| point.distance(model.space.to_scene() * sample))
            .sum()
    };
    let fitting = (0..model.meshes.len())
        .filter(|&mesh| model.meshes[mesh].geometry.point_count == summary.point_count);
    fitting.min_by(|&a, &b| distance(a).total_cmp(&distance(b))).ok_or_else(|| {
let error = Error::new(format!("no mesh of this model has the {} vertices of `{}`", summary.point_count, files::name(path)));
error.help("`player check` lists the meshes; a target is one of them, with its vertices in order")
})
}

/// The target files of a table of `name = file`.
fn find_named(table: &Table<Spanned<String>>, assets: &Assets) -> Result<TargetFiles> {
    let mut found = TargetFiles::new();
    for (name, written) in table {
        found.insert(
            name.value.clone(),
            written.with_value(assets.find(written)?),
        );
    }
    Ok(found)
}

/// The target files of a list of files and globs. Each target is named after its file's stem.
fn find_listed(
    list: &[Spanned<String>],
    excluded: &[PathBuf],
    assets: &Assets,
) -> Result<TargetFiles> {
    let mut found = TargetFiles::new();
    for written in list {
        for path in assets.find_matches(written, excluded)? {
            let name = files::stem(&path);
            let Some(earlier) = found.get(&name) else {
                found.insert(name, written.with_value(path));
                continue;
            };
            // Two globs may well match one file.
            if earlier.value != path && !files::same(earlier, &path) {
                let message = format!(
                    "`{}` and `{}` would be targets of the same name",
                    earlier.display(),
                    path.display()
                );
                return Err(written
                    .error(message)
                    .help("name them in a table: targets = { name = \"file\" }"));
            }
        }
        limits::TARGETS
            .check(found.len())
            .map_err(|error| written.locate(error))?;
    }
    Ok(found)
}
