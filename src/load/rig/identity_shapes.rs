//! Loads the `targets` of `[identity]`. They belong to no `[[mesh]]` section, so each file goes to
//! the mesh that it fits.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::mesh_section::MeshSection;
use super::target_fit::{FittedTarget, TargetFitter};
use crate::config::{Names, Spanned};
use crate::error::{Error, Result};
use crate::load::assets::{Assets, TargetSettings};
use crate::load::parallel;
use crate::rig::{MeshTarget, NormalMode, Rig};
use crate::{files, limits};

/// The part of an identity shape that lies on one of the rig's meshes.
pub struct ShapePart {
    file: Spanned<PathBuf>,
    fitted: FittedTarget,
}

/// Reads the files that `written` names. Globs leave out the files in `model_paths`.
pub fn read(
    written: &Spanned<Names>,
    sections: &[MeshSection],
    model_paths: &[PathBuf],
    assets: &Assets,
    warnings: &mut Vec<Error>,
) -> Result<Vec<ShapePart>> {
    let mut files = Vec::new();
    for pattern in written.names() {
        let paths = assets.find_matches(&pattern, model_paths)?;
        files.extend(paths.into_iter().map(|path| pattern.with_value(path)));
    }
    let files = files.into_iter().unique().collect_vec();
    let fitted_files = parallel::try_map(&files, |file| {
        file.check(|path| fit(path, sections, assets))
    })?;

    let mut parts = Vec::new();
    let mut unfitting = Vec::new();
    for (file, on_meshes) in files.iter().zip(fitted_files) {
        if on_meshes.is_empty() {
            unfitting.push(file);
        }
        for mut fitted in on_meshes {
            warnings.append(&mut fitted.checked.warnings);
            let file = file.clone();
            parts.push(ShapePart { file, fitted });
        }
    }
    // If other files do fit, this is only a warning: the user may have switched one mesh off.
    if let Some(first) = unfitting.first() {
        let message = format!(
            "{} of these files fit no mesh, such as `{}`",
            unfitting.len(),
            first.display()
        );
        let problem = first
            .error(message)
            .help("an identity shape has the vertices of one mesh, in their order");
        if parts.is_empty() {
            return Err(problem);
        }
        warnings.push(problem);
    }
    Ok(parts)
}

/// The file's deltas on the model that it lies nearest to, with the rig's mesh indices. The result
/// is empty if the file fits no model.
fn fit(path: &Path, sections: &[MeshSection], assets: &Assets) -> Result<Vec<FittedTarget>> {
    let mut nearest = None;
    let mut min_distance = f32::INFINITY;
    let mut first_mesh = 0;
    for section in sections {
        let fitter = TargetFitter {
            model: &section.model,
            settings: TargetSettings {
                normal_mode: NormalMode::Surface,
                space: section.model.space,
                // An identity shape may simply shift a whole eyeball, which is no mistake.
                align: Some(false),
            },
            written_axes: section.written_axes,
            assets,
        };
        if let Some(distance) = fitter.distance_to(path)?
            && distance < min_distance
        {
            min_distance = distance;
            nearest = Some((fitter, first_mesh));
        }
        first_mesh += section.model.meshes.len();
    }
    let Some((fitter, first_mesh)) = nearest else {
        return Ok(Vec::new());
    };
    let mut on_meshes = fitter.read(path)?;
    for fitted in &mut on_meshes {
        fitted.mesh += first_mesh;
    }
    Ok(on_meshes)
}

pub fn add(parts: Vec<ShapePart>, rig: &mut Rig) -> Result<()> {
    for ShapePart { file, fitted } in parts {
        let name = files::stem(&file);
        let (shape, _) = rig.identity_shapes.insert_full(name.clone());
        file.check(|_| limits::TARGETS.check(shape + 1))?;
        let mesh = &mut rig.meshes[fitted.mesh];
        if mesh.identity_shapes.iter().any(|own| own.target == shape) {
            let message = format!("two files are both the shape `{name}` of `{}`", mesh.name);
            return Err(file.error(message).help("rename one of them"));
        }
        mesh.identity_shapes.push(MeshTarget {
            target: shape,
            deltas: fitted.checked.deltas,
        });
    }
    Ok(())
}
