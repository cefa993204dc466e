//! What in a folder makes up its scene.

use std::path::{Path, PathBuf};

use super::{Plan, from_models, is_morph};
use crate::error::{Error, Result};
use crate::files::{self, Text};
use crate::formats::weights;
use crate::scene::assets::Assets;
use crate::scene::models::ModelFormat;

pub fn from_folder(assets: &Assets, folder: &Path) -> Result<Plan> {
    let entries = files::list(folder);
    let subfolders: Vec<_> = entries.iter().filter(|entry| entry.is_dir()).collect();
    for subfolder in &subfolders {
        assets.sources().add_folder(subfolder);
    }
    let below: Vec<_> = subfolders
        .iter()
        .flat_map(|folder| files::list(folder))
        .collect();
    let with = |paths: &[PathBuf], extension: &str| {
        paths
            .iter()
            .filter(|path| files::extension(path) == extension)
            .cloned()
            .collect::<Vec<_>>()
    };
    let of = |format| {
        entries
            .iter()
            .filter(|path| ModelFormat::of(path) == Some(format))
            .cloned()
            .collect::<Vec<_>>()
    };

    // Each of these is a whole character, so a folder with several has to be told which.
    let kinds = [
        ModelFormat::Obj,
        ModelFormat::Rig,
        ModelFormat::Gltf,
        ModelFormat::Skel,
        ModelFormat::Skin,
    ];
    let Some((kind, mut models)) = kinds
        .into_iter()
        .map(|kind| (kind, of(kind)))
        .find(|(_, models)| !models.is_empty())
    else {
        let error = Error::new(format!(
            "there is nothing to play in `{}`",
            folder.display()
        ));
        let models = below.iter().filter(|path| ModelFormat::of(path).is_some());
        let folders: indexmap::IndexSet<_> = models
            .map(|model| format!("`{}`", files::folder(model).display()))
            .collect();
        return Err(match folders.len() {
            1.. => error.help(format!("there are models in {}", Vec::from_iter(folders).join(", "))),
            0 => error.help("it needs an input.toml, or .obj, .glb, .gltf, .skel or .skin files; `player init` writes the demo into an empty folder"),
        });
    };
    if kind != ModelFormat::Obj && models.len() > 1 {
        let names: Vec<_> = models.iter().map(|path| files::name(path)).collect();
        return Err(Error::new(format!(
            "`{}` holds several models: {}",
            folder.display(),
            names.join(", ")
        ))
        .help("name the files to play"));
    }
    if kind == ModelFormat::Skel {
        models.extend(of(ModelFormat::Skin));
    }
    if matches!(kind, ModelFormat::Skel | ModelFormat::Skin) {
        models.extend(entries.iter().filter(|path| is_morph(path)).cloned());
    }
    let mut plan = from_models(
        assets,
        &models,
        &if kind == ModelFormat::Obj {
            with(&below, "obj")
        } else {
            Vec::new()
        },
    )?;
    if matches!(kind, ModelFormat::Skel | ModelFormat::Rig) {
        plan.tracks
            .extend(with(&entries, "anim").into_iter().take(1));
    }

    let targets: std::collections::HashSet<_> = plan
        .meshes
        .iter()
        .flat_map(|mesh| &mesh.targets)
        .map(|file| files::stem(file))
        .collect();
    let beside = files::find(folder, "../weights")
        .map(|folder| files::list(&folder))
        .unwrap_or_default();
    for file in [entries.as_slice(), &below, &beside]
        .into_iter()
        .flat_map(|paths| with(paths, "weights"))
    {
        match Text::read(&file).and_then(|text| weights::read(&text)) {
            Ok(weights) if weights.len() == targets.len() => plan.poses.push(file),
            _ => plan.doubts.push(format!(
                "{} does not have a weight for each of the {} targets",
                files::name(&file),
                targets.len()
            )),
        }
    }
    Ok(plan)
}
