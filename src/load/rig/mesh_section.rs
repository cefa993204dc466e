//! Loads one `[[mesh]]` section: its model, with the section's name, targets and texture.

use std::path::{Path, PathBuf};

use super::targets;
use crate::config::{Config, MeshSpec, Normals, Shading};
use crate::error::Result;
use crate::formats::model::{Accepts, ModelFormat};
use crate::load::assets::{Assets, ModelSettings, PreparedMesh, PreparedModel, TargetSettings};
use crate::model::Axes;
use crate::rig::NormalMode;

pub struct MeshSection {
    pub format: &'static ModelFormat,
    pub model: PreparedModel,
    /// The model's meshes as its file has them, before the section changes any.
    pub meshes_in_file: Vec<PreparedMesh>,
    /// The axes that the scene gives the model. `None` leaves them to the model's file.
    pub written_axes: Option<Axes>,
}

/// `path` is the section's file. `model_paths` are those of all sections, which no glob of targets
/// may match.
pub fn load(
    spec: &MeshSpec,
    path: &Path,
    model_paths: &[PathBuf],
    config: &Config,
    assets: &Assets,
) -> Result<MeshSection> {
    let format = ModelFormat::require(assets.files, path)?;
    check_keys(spec, format.accepts)?;
    let normal_mode = match spec.normals.unwrap_or_default() {
        Normals::Blend => NormalMode::Blend,
        // Classic shading must match programs that blend the normals stored in the files.
        Normals::Surface if config.view.shading == Some(Shading::Classic) => NormalMode::Blend,
        Normals::Surface => NormalMode::Surface,
        Normals::Base => NormalMode::Keep,
    };
    let axes = written_axes(spec, config)?;
    let skeleton_file = spec.skeleton.as_ref().map(|name| assets.find(name));
    let settings = ModelSettings {
        skeleton_file: skeleton_file.transpose()?,
        mesh_name: spec.name.as_ref().map(|name| name.value.clone()),
        is_retextured: spec.texture.is_some(),
        normal_mode,
        axes,
    };
    let mut model = assets.model(format, path, settings)?;
    let meshes_in_file = model.meshes.clone();

    rename_mesh(spec, &mut model)?;
    for (name, warning) in std::mem::take(&mut model.undefined_materials) {
        if !config.material.keys().any(|key| key.value == name) {
            model.warnings.push(warning);
        }
    }
    let settings = TargetSettings {
        normal_mode,
        space: model.space,
        align: spec.align,
    };
    targets::add(spec, &mut model, settings, axes, model_paths, assets)?;
    if let Some(name) = &spec.texture {
        let texture = assets.named_texture(name)?;
        for material in model.meshes.iter_mut().flat_map(|mesh| &mut mesh.materials) {
            material.replace_texture(&texture);
        }
    }
    Ok(MeshSection {
        format,
        model,
        meshes_in_file,
        written_axes: axes,
    })
}

fn written_axes(spec: &MeshSpec, config: &Config) -> Result<Option<Axes>> {
    let (up, forward) = (spec.up.or(config.up), spec.forward.or(config.forward));
    if up.is_none() && forward.is_none() {
        return Ok(None);
    }
    let error = || {
        spec.file
            .error("this model's `up` and `forward` lie along one axis")
            .help("give both, as in up = \"z\" and forward = \"-y\"")
    };
    Axes::new(up, forward).map(Some).ok_or_else(error)
}

/// Refuses the keys that mean nothing for this kind of model.
fn check_keys(spec: &MeshSpec, accepts: Accepts) -> Result<()> {
    if let Some(skeleton) = &spec.skeleton
        && !accepts.skeleton_file
    {
        return Err(skeleton.error("`skeleton` goes with a .skin file"));
    }
    if let Some(animation) = &spec.animation
        && !accepts.animation_names
    {
        return Err(animation
            .error("`animation` names one of a glTF's or an FBX's; an .anim file is a [[track]]"));
    }
    Ok(())
}

fn rename_mesh(spec: &MeshSpec, model: &mut PreparedModel) -> Result<()> {
    let Some(name) = &spec.name else {
        return Ok(());
    };
    let mesh_count = model.meshes.len();
    if mesh_count != 1 {
        return Err(name.error(format!(
            "`name` is for one mesh, and this file has {mesh_count}"
        )));
    }
    model.meshes[0].name = name.value.clone();
    Ok(())
}
