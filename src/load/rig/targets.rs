//! Loads a `[[mesh]]` section's `targets`: from names and globs to deltas.

use std::collections::HashMap;
use std::path::PathBuf;

use indexmap::IndexMap;

use super::target_fit::{FittedTarget, TargetFitter};
use crate::config::{Either, MeshSpec, Spanned, Table, TargetList};
use crate::error::Result;
use crate::files::Files;
use crate::load::assets::{Assets, PreparedModel, PreparedTarget, TargetSettings};
use crate::load::parallel;
use crate::model::{Axes, ShapeRole};
use crate::{files, limits};

/// Each file's path by its target's name, with the place in the config that asks for it.
type NamedFiles = IndexMap<String, Spanned<PathBuf>>;

/// Adds the section's targets to its model. Globs leave out the files in `model_paths`.
pub fn add(
    spec: &MeshSpec,
    model: &mut PreparedModel,
    settings: TargetSettings,
    written_axes: Option<Axes>,
    model_paths: &[PathBuf],
    assets: &Assets,
) -> Result<()> {
    for (written, is_extra) in [(&spec.targets, false), (&spec.extra_targets, true)] {
        let Some(written) = written else {
            continue;
        };
        let target_files = find_named_files(written, model_paths, assets)?;
        let fitter = TargetFitter {
            model,
            settings,
            written_axes,
            assets,
        };
        let read = |file: &Spanned<PathBuf>| file.check(|path| fitter.read(path));
        let fitted_files = parallel::try_map(target_files.values(), read)?;
        let own_shapes = shapes_by_name(model);
        for (name, on_meshes) in target_files.into_keys().zip(fitted_files) {
            for fitted in on_meshes {
                let replaced = own_shapes[fitted.mesh].get(&name).copied();
                add_to_mesh(model, &name, fitted, replaced, is_extra);
            }
        }
    }
    Ok(())
}

/// For each mesh, the index of the first shape of each name.
fn shapes_by_name(model: &PreparedModel) -> Vec<HashMap<String, usize>> {
    let mut by_mesh = Vec::new();
    for mesh in &model.meshes {
        let shapes = mesh.targets.iter().enumerate().rev();
        by_mesh.push(
            shapes
                .map(|(index, shape)| (shape.name.clone(), index))
                .collect(),
        );
    }
    by_mesh
}

/// If the mesh has a shape of that name already, `replaced` is its index, and the file replaces it.
fn add_to_mesh(
    model: &mut PreparedModel,
    name: &str,
    fitted: FittedTarget,
    replaced: Option<usize>,
    is_extra: bool,
) {
    let FittedTarget { mesh, checked } = fitted;
    model.warnings.extend(checked.warnings);
    let mesh = &mut model.meshes[mesh];
    if let Some(shape) = replaced {
        mesh.targets[shape].deltas = checked.deltas;
        return;
    }
    let list = if is_extra {
        &mut mesh.extra_targets
    } else {
        &mut mesh.targets
    };
    list.push(PreparedTarget {
        name: name.to_owned(),
        alias: None,
        rest_weight: 0.0,
        role: ShapeRole::Plain,
        deltas: checked.deltas,
    });
}

/// Globs leave out the files in `excluded`.
pub fn find_named_files(
    written: &Spanned<TargetList>,
    excluded: &[PathBuf],
    assets: &Assets,
) -> Result<NamedFiles> {
    match &written.value {
        Either::Short(names) => find_listed(&names.items(&written.place), excluded, assets),
        Either::Long(table) => find_named(table, assets),
    }
}

fn find_named(table: &Table<Spanned<String>>, assets: &Assets) -> Result<NamedFiles> {
    let mut found = NamedFiles::new();
    for (name, written) in table {
        let path = written.with_value(assets.find(written)?);
        found.insert(name.value.clone(), path);
    }
    Ok(found)
}

/// The target files of a list of files and globs. Each target is named after its file's stem.
fn find_listed(
    list: &[Spanned<String>],
    excluded: &[PathBuf],
    assets: &Assets,
) -> Result<NamedFiles> {
    let mut found = NamedFiles::new();
    for written in list {
        for path in assets.find_matches(written, excluded)? {
            let name = files::stem(&path);
            let Some(earlier) = found.get(&name) else {
                found.insert(name, written.with_value(path));
                continue;
            };
            // Two globs may well match one file.
            if earlier.value != path && !assets.files.same(earlier, &path) {
                let (earlier, path) = (earlier.display(), path.display());
                let message = format!("`{earlier}` and `{path}` would be targets of the same name");
                let help = "name them in a table: targets = { name = \"file\" }";
                return Err(written.error(message).help(help));
            }
        }
        written.check(|_| limits::TARGETS.check(found.len()))?;
    }
    Ok(found)
}
