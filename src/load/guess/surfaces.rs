//! Guesses what each loose mesh of a plan looks like: its texture, its eyes and its skin.

use std::collections::HashMap;
use std::path::Path;

use super::eyes;
use super::plan::{Plan, PlannedMesh};
use super::textures::ImageChoice;
use crate::error::{Error, Result};
use crate::facs::ShapeName;
use crate::formats::model::library_materials;
use crate::load::assets::Assets;
use crate::model::{HELPER_MATERIAL, Material};

#[derive(Clone, Copy, PartialEq)]
pub enum TextureSource {
    /// The plan names each mesh's texture already.
    Given,
    /// A texture is guessed for each mesh whose materials have none.
    Guessed,
}

pub fn guess_textures_and_eyes(
    assets: &Assets,
    plan: &mut Plan,
    texture_source: TextureSource,
) -> Result<()> {
    let mesh_count = plan.meshes.len();
    let mut choices = HashMap::new();
    for mesh in &mut plan.meshes {
        let summary = assets.summary(&mesh.file)?;
        let materials = library_materials(assets.files, &mesh.file, &summary);
        let lacks_a_texture = summary.has_uvs
            && !summary.has_colors
            && !materials.iter().any(Material::has_color_texture);
        if texture_source == TextureSource::Guessed && lacks_a_texture {
            let is_only_surface = mesh_count == 1 && materials.is_empty();
            let folder = mesh.file.parent().unwrap_or(Path::new(""));
            let choice = choices
                .entry(folder.to_owned())
                .or_insert_with(|| ImageChoice::new(assets.files, folder));
            add_guessed_texture(choice, mesh, is_only_surface);
        }
        if summary.material_names.contains(HELPER_MATERIAL) {
            plan.hides_helpers = true;
            plan.warnings
                .push(Error::new("helper geometry is hidden").in_file(&mesh.file));
        }
        plan.eyes.extend(eyes::guess(mesh, &summary, &materials));
        if mesh.texture.is_none() && !summary.has_colors {
            let grey_skins = materials.iter().filter(|material| is_grey_skin(material));
            plan.skin_materials
                .extend(grey_skins.map(|material| material.name.clone()));
        }
    }
    plan.skin_materials.sort();
    plan.skin_materials.dedup();
    if plan.eyes.is_empty() && !plan.meshes.is_empty() {
        plan.doubts.push(
            "no eyeballs were found; if the model has some, add an [[eye]] section for each".into(),
        );
    }
    Ok(())
}

fn add_guessed_texture(choice: &ImageChoice, mesh: &mut PlannedMesh, is_only_surface: bool) {
    mesh.texture = choice.best_for(&mesh.file, is_only_surface);
    let note = match mesh.texture {
        Some(_) => "Its texture is guessed from the names.",
        None => "No texture was found for it.",
    };
    mesh.notes.push(note.to_owned());
}

/// Grey is the default material colour in modelling programs, so grey skin was never coloured.
fn is_grey_skin(material: &Material<()>) -> bool {
    let is_grey = material
        .color
        .is_some_and(|color| color.min_element() == color.max_element());
    is_grey && ShapeName::new(&material.name).has("face|head|skin")
}
