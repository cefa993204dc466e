//! Chooses the files in a folder that make up its scene.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::models::{from_models, with_role};
use super::plan::Plan;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::formats::model::{ModelFormat, Role, foreign_file_error, is_skin_target};
use crate::formats::{take, weights};
use crate::load::assets::Assets;

/// A folder is played as the first of these kinds that it has any of.
const ROLE_PREFERENCE: [Role; 6] = [
    Role::LooseMesh,
    Role::RiggedSkin,
    Role::Character,
    Role::Skeleton,
    Role::Skin,
    Role::LooseTriangles,
];

/// Scans and prints often lie beside a character, and must not change its scene. So files with
/// these extensions play only in a folder that has no other model, and the last gives way first.
const LAST_RESORTS: [&str; 2] = ["ply", "stl"];

pub fn from_folder(assets: &Assets, folder: &Path) -> Result<Plan> {
    let files = assets.files;
    let entries = files.list(folder);
    let mut subfolder_entries = Vec::new();
    for subfolder in entries.iter().filter(|entry| files.is_folder(entry)) {
        subfolder_entries.extend(files.list(subfolder));
    }
    let mut model_files = named_as_models(&entries);
    let mut subfolder_models = named_as_models(&subfolder_entries);
    let passed_over = take_out_last_resorts(&mut model_files, &mut subfolder_models);

    let Some(role) = ROLE_PREFERENCE
        .into_iter()
        .find(|&role| !with_role(files, &model_files, role).is_empty())
    else {
        // Only the file that the error is about is watched.
        let is_foreign = |entry: &&PathBuf| foreign_file_error(files.inner, entry).is_some();
        let foreign = entries.iter().find(is_foreign);
        let error = foreign.and_then(|entry| foreign_file_error(files, entry));
        return Err(error.unwrap_or_else(|| nothing_to_play(folder, &subfolder_models)));
    };
    let (models, possible_targets) = if role == Role::LooseMesh {
        (
            with_role(files, &model_files, role),
            with_role(files, &subfolder_models, role),
        )
    } else {
        (
            files_of_one_character(files, folder, &entries, &model_files, role)?,
            Vec::new(),
        )
    };
    let mut plan = from_models(assets, &models, &possible_targets)?;
    if role != Role::Character {
        for character in with_role(files, &model_files, Role::Character) {
            let name = files::name(&character);
            plan.leave_out(format!("{name} is a model of its own; name it to play it"));
        }
    }
    if let Some(reason) = reason_to_pass_over(&passed_over) {
        plan.leave_out(reason);
    }
    if matches!(role, Role::Skeleton | Role::RiggedSkin) {
        let animation = entries.iter().find(|path| take::has_numbered_joints(path));
        plan.tracks.extend(animation.cloned());
    }

    // Some courses keep their poses in a folder beside the meshes' folder.
    let sibling_entries = match files.inner.find(folder, "../weights") {
        Ok(sibling) => files.list(&sibling),
        Err(_) => Vec::new(),
    };
    let nearby = [entries, subfolder_entries, sibling_entries].concat();
    // These reads are not recorded: unused poses need no watching, and the rest are read again.
    add_poses(files.inner, &nearby, &mut plan);
    Ok(plan)
}

/// Other files are never opened, so a folder may hold thousands of rendered frames at no cost. A
/// backup such as `head.fbx.bak` is a model by its content, but no part of the scene.
fn named_as_models(paths: &[PathBuf]) -> Vec<PathBuf> {
    let is_named_so =
        |path: &&PathBuf| ModelFormat::with_extension(&files::extension(path)).is_some();
    paths.iter().filter(is_named_so).cloned().collect()
}

/// Removes from both lists the formats that give way to another of `models`. Returns the files that
/// it took from `models`.
fn take_out_last_resorts(
    models: &mut Vec<PathBuf>,
    subfolder_models: &mut Vec<PathBuf>,
) -> Vec<PathBuf> {
    let mut taken = Vec::new();
    for extension in LAST_RESORTS.into_iter().rev() {
        let has_it = |path: &PathBuf| files::extension(path) == extension;
        if !models.iter().all(has_it) {
            taken.extend(models.extract_if(.., |path| has_it(path)));
            subfolder_models.retain(|path| !has_it(path));
        }
    }
    taken
}

fn reason_to_pass_over(models: &[PathBuf]) -> Option<String> {
    let name = files::name(models.first()?);
    Some(match models.len() - 1 {
        0 => format!("{name} lies beside a model of another format; name it to play it"),
        more => format!(
            "{name} and {more} more lie beside a model of another format; name them to play them"
        ),
    })
}

fn nothing_to_play(folder: &Path, subfolder_models: &[PathBuf]) -> Error {
    let folder = folder.display();
    let error = Error::new(format!("there is nothing to play in `{folder}`"));
    let quoted_folder = |model: &PathBuf| format!("`{}`", files::folder(model).display());
    let model_folders = subfolder_models
        .iter()
        .map(quoted_folder)
        .unique()
        .join(", ");
    if model_folders.is_empty() {
        return error.help(
            "it needs an input.toml, or a model such as an .obj, a .glb or an .fbx; \
             `player init` writes the demo into an empty folder",
        );
    }
    error.help(format!("there are models in {model_folders}"))
}

/// The one file with this role, and those that go with it. Each such file is a whole character, so
/// with several the user has to say which.
fn files_of_one_character(
    files: &dyn Files,
    folder: &Path,
    entries: &[PathBuf],
    model_files: &[PathBuf],
    role: Role,
) -> Result<Vec<PathBuf>> {
    let mut paths = with_role(files, model_files, role);
    if paths.len() > 1 {
        let names = paths.iter().map(|path| files::name(path)).join(", ");
        let message = format!("`{}` holds several models: {names}", folder.display());
        return Err(Error::new(message).help("name the files to play"));
    }
    if role == Role::Skeleton {
        paths.extend(with_role(files, model_files, Role::Skin));
    }
    if matches!(role, Role::Skeleton | Role::Skin) {
        paths.extend(entries.iter().filter(|path| is_skin_target(path)).cloned());
    }
    Ok(paths)
}

/// Adds the saved poses among `paths` that have a weight for each of the plan's targets.
fn add_poses(files: &dyn Files, paths: &[PathBuf], plan: &mut Plan) {
    let target_count = plan.target_names().iter().unique().count();
    for file in paths.iter().filter(|path| weights::is_weights_file(path)) {
        let pose = files.read_text(file).and_then(|text| weights::read(&text));
        if pose.is_ok_and(|weights| weights.len() == target_count) {
            plan.poses.push(file.clone());
        } else {
            let name = files::name(file);
            plan.doubts.push(format!(
                "{name} does not have a weight for each of the {target_count} targets"
            ));
        }
    }
}
