//! Plans a scene from a list of model files: targets go to their bases, and skins to skeletons.

use std::path::{Path, PathBuf};

use super::grouping;
use super::plan::{Plan, PlannedMesh};
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::formats::model::{Role, is_skin_target};
use crate::load::assets::Assets;

/// `paths` are models and skins' targets, in any order.
/// `possible_targets` are loose meshes that are used only if they turn out to be targets.
pub fn from_models(
    assets: &Assets,
    paths: &[PathBuf],
    possible_targets: &[PathBuf],
) -> Result<Plan> {
    let files = assets.files;
    let mut plan = Plan::default();
    grouping::add_loose_meshes(
        assets,
        &with_role(files, paths, Role::LooseMesh),
        possible_targets,
        &mut plan,
    )?;
    for role in [Role::Character, Role::RiggedSkin] {
        plan.meshes.extend(
            with_role(files, paths, role)
                .into_iter()
                .map(PlannedMesh::new),
        );
    }
    add_skins_and_skeletons(
        with_role(files, paths, Role::Skin),
        with_role(files, paths, Role::Skeleton),
        &mut plan,
    )?;
    let skin_targets = paths
        .iter()
        .filter(|path| is_skin_target(path))
        .cloned()
        .collect();
    add_skin_targets(files, skin_targets, &mut plan)?;
    Ok(plan)
}

pub fn with_role(files: &dyn Files, paths: &[PathBuf], role: Role) -> Vec<PathBuf> {
    paths
        .iter()
        .filter(|path| Role::of(files, path) == Some(role))
        .cloned()
        .collect()
}

/// A skeleton that no skin uses is shown on its own.
fn add_skins_and_skeletons(
    skins: Vec<PathBuf>,
    skeletons: Vec<PathBuf>,
    plan: &mut Plan,
) -> Result<()> {
    for skin in skins {
        let skeleton = skeleton_for(&skin, &skeletons)?;
        plan.meshes.push(PlannedMesh {
            skeleton,
            ..PlannedMesh::new(skin)
        });
    }
    for skeleton in skeletons {
        if !plan
            .meshes
            .iter()
            .any(|mesh| mesh.skeleton.as_ref() == Some(&skeleton))
        {
            plan.meshes.push(PlannedMesh::new(skeleton));
        }
    }
    Ok(())
}

/// The only skeleton, or among several the one whose name the skin's begins with.
fn skeleton_for(skin: &Path, skeletons: &[PathBuf]) -> Result<Option<PathBuf>> {
    if skeletons.len() <= 1 {
        return Ok(skeletons.first().cloned());
    }
    let skin_stem = files::stem(skin);
    if let Some(skeleton) = skeletons
        .iter()
        .find(|skeleton| skin_stem.starts_with(&files::stem(skeleton)))
    {
        return Ok(Some(skeleton.clone()));
    }
    let message = format!(
        "there are several skeletons, and none is named like `{}`",
        files::name(skin)
    );
    Err(Error::new(message).help("give one .skel"))
}

fn add_skin_targets(files: &dyn Files, targets: Vec<PathBuf>, plan: &mut Plan) -> Result<()> {
    if targets.is_empty() {
        return Ok(());
    }
    let is_a_skin = |mesh: &&mut PlannedMesh| {
        matches!(
            Role::of(files, &mesh.file),
            Some(Role::Skin | Role::RiggedSkin)
        )
    };
    let mut skins: Vec<&mut PlannedMesh> = plan.meshes.iter_mut().filter(is_a_skin).collect();
    let [skin] = &mut skins[..] else {
        return Err(Error::new("a .morph goes with exactly one .skin or .rig").in_file(&targets[0]));
    };
    skin.targets = targets;
    Ok(())
}
