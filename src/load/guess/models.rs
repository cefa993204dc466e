//! Plans a scene from a list of model files: targets go to their bases, and skins to skeletons.

use std::path::{Path, PathBuf};

use super::grouping;
use super::plan::{Plan, PlannedMesh};
use super::surfaces::{self, TextureSource};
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
    let of_role = |role| with_role(files, paths, role);
    grouping::add_loose_meshes(
        assets,
        &of_role(Role::LooseMesh),
        possible_targets,
        &mut plan,
    )?;
    grouping::add_loose_triangles(assets, &of_role(Role::LooseTriangles), &mut plan)?;
    surfaces::guess_textures_and_eyes(assets, &mut plan, TextureSource::Guessed)?;
    let characters = [of_role(Role::Character), of_role(Role::RiggedSkin)].concat();
    plan.meshes
        .extend(characters.into_iter().map(PlannedMesh::new));
    add_skins_and_skeletons(of_role(Role::Skin), of_role(Role::Skeleton), &mut plan)?;
    let skin_targets = paths.iter().filter(|path| is_skin_target(path));
    add_skin_targets(files, skin_targets.cloned().collect(), &mut plan)?;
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
        let uses_it = |mesh: &PlannedMesh| mesh.skeleton.as_ref() == Some(&skeleton);
        if !plan.meshes.iter().any(uses_it) {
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
    let is_named_alike =
        |skeleton: &&PathBuf| files::stem(skin).starts_with(&files::stem(skeleton));
    if let Some(skeleton) = skeletons.iter().find(is_named_alike) {
        return Ok(Some(skeleton.clone()));
    }
    let name = files::name(skin);
    let message = format!("there are several skeletons, and none is named like `{name}`");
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
