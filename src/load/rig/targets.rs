//! Loads a `[[mesh]]` section's `targets`: from names and globs to deltas.

use std::path::PathBuf;

use indexmap::IndexMap;
use rayon::prelude::*;

use super::target_fit::{FittedTarget, TargetFitter};
use crate::config::{Either, MeshSpec, Spanned, Table, TargetList};
use crate::error::Result;
use crate::files::Files;
use crate::load::assets::Assets;
use crate::load::prepared::{PreparedModel, PreparedTarget};
use crate::load::target_check::TargetSettings;
use crate::model::{Axes, ShapeRole};
use crate::{files, limits};

/// Each file, by its name in the scene. Its place is where the config asks for it.
type NamedFiles = IndexMap<String, Spanned<PathBuf>>;

/// Globs leave out the files in `model_paths`.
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
        let outcomes: Vec<Result<Vec<FittedTarget>>> = Vec::from_iter(target_files.values())
            .into_par_iter()
            .map(|file| file.check(|path| fitter.read(path)))
            .collect();

        // This gives the first error in the list, rather than the first in time.
        for (name, outcome) in target_files.into_keys().zip(outcomes) {
            for fitted in outcome? {
                add_to_mesh(model, &name, fitted, is_extra);
            }
        }
    }
    Ok(())
}

/// A file takes the place of the mesh's own shape of its name.
fn add_to_mesh(model: &mut PreparedModel, name: &str, fitted: FittedTarget, is_extra: bool) {
    let FittedTarget { mesh, checked } = fitted;
    model.warnings.extend(checked.warnings);
    let mesh = &mut model.meshes[mesh];
    if let Some(own) = mesh.targets.iter_mut().find(|own| own.name == name) {
        own.deltas = checked.deltas;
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

/// The target files of a table of `name = file`.
fn find_named(table: &Table<Spanned<String>>, assets: &Assets) -> Result<NamedFiles> {
    let mut found = NamedFiles::new();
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
