//! Works out a scene from model files, as the commented input.toml that `player init` writes.
//! Playing a folder parses that same text, so the two cannot disagree.

mod course_scene;
mod dress;
mod folder;
mod group;
mod plan;

use std::path::{Path, PathBuf};

pub use course_scene::convert;
pub use folder::from_folder;
pub use plan::Plan;

use super::assets::Assets;
use super::models::ModelFormat;
use crate::error::{Error, Result};
use crate::files;
use plan::PlannedMesh;

/// Models and morphs, in any order. `spare` OBJs are used only if they turn out to be targets.
pub fn from_models(assets: &Assets, models: &[PathBuf], spare: &[PathBuf]) -> Result<Plan> {
    let of = |format| {
        models
            .iter()
            .filter(|path| ModelFormat::of(path) == Some(format))
            .cloned()
            .collect::<Vec<_>>()
    };
    let mut plan = Plan::default();
    group::add_objs(assets, &of(ModelFormat::Obj), spare, &mut plan)?;
    plan.meshes.extend(
        [ModelFormat::Gltf, ModelFormat::Rig]
            .into_iter()
            .flat_map(of)
            .map(PlannedMesh::new),
    );

    let (mut skeletons, skins) = (of(ModelFormat::Skel), of(ModelFormat::Skin));
    let skeleton_for = |skin: &Path| match &skeletons[..] {
        [] => Ok(None),
        [only] => Ok(Some(only.clone())),
        many => many
            .iter()
            .find(|file| files::stem(skin).starts_with(&files::stem(file)))
            .cloned()
            .map(Some)
            .ok_or_else(|| {
                Error::new(format!(
                    "there are several skeletons, and none is named like `{}`",
                    files::name(skin)
                ))
                .help("give one .skel")
            }),
    };
    for skin in skins {
        plan.meshes.push(PlannedMesh {
            skeleton: skeleton_for(&skin)?,
            ..PlannedMesh::new(skin)
        });
    }
    skeletons.retain(|file| {
        !plan
            .meshes
            .iter()
            .any(|mesh| mesh.skeleton.as_ref() == Some(file))
    });
    plan.meshes
        .extend(skeletons.into_iter().map(PlannedMesh::new));

    let morphs: Vec<_> = models
        .iter()
        .filter(|path| is_morph(path))
        .cloned()
        .collect();
    let mut skins = plan.meshes.iter_mut().filter(|mesh| {
        matches!(
            ModelFormat::of(&mesh.file),
            Some(ModelFormat::Skin | ModelFormat::Rig)
        )
    });
    match (skins.next(), skins.next(), morphs.first()) {
        (Some(skin), None, _) => skin.targets = morphs,
        (_, _, Some(morph)) => {
            return Err(Error::new("a .morph goes with exactly one .skin or .rig").in_file(morph));
        }
        _ => {}
    }
    Ok(plan)
}

pub fn is_morph(path: &Path) -> bool {
    files::extension(path) == "morph"
}
