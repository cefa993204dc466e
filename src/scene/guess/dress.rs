//! Guesses at OBJ meshes' textures, eyes and skin, from their names.

use std::path::{Path, PathBuf};

use super::plan::{Plan, PlannedEye, PlannedMesh};
use crate::error::Result;
use crate::facs::{ShapeName, Side};
use crate::files;
use crate::formats::model::Material;
use crate::formats::obj::Glance;
use crate::scene::assets::Assets;

/// Word stems of a mesh's name, and of the texture that such a mesh often shares with others.
const SHARED_TEXTURES: [(&str, &str); 3] = [
    ("teeth|tooth|gum|tongue|mouth", "mouth|teeth"),
    ("eye|tear|iris|sclera", "eye"),
    ("head|face|skin", "head|face|skin"),
];
const OTHER_MAPS: &str =
    "normal|nrm|nor|spec|bump|rough|gloss|disp|height|metal|ao|occlusion|mask|alpha";
const NEAR_THE_EYE: &str = "lash|brow|lid|occlusion|blend|shadow|socket|tear|wet|glass|liner|ao";

pub fn dress(assets: &Assets, plan: &mut Plan, finds_textures: bool) -> Result<()> {
    let is_alone = plan.meshes.len() == 1;
    for mesh in &mut plan.meshes {
        let glance = assets.glance(&mesh.file)?;
        let libraries = glance.libraries.iter().filter_map(|name| {
            assets
                .library(&assets.find_beside(&mesh.file, name).ok()?)
                .ok()
        });
        let materials: Vec<_> = libraries
            .flat_map(|library| library.to_vec())
            .filter(|material| glance.materials.contains(&material.name))
            .collect();
        if finds_textures
            && glance.has_uvs
            && materials.iter().all(|material| material.texture.is_none())
        {
            mesh.texture = texture_for(&mesh.file, is_alone && materials.is_empty());
            mesh.notes.push(
                if mesh.texture.is_some() {
                    "Its texture is guessed from the names."
                } else {
                    "No texture was found for it."
                }
                .to_owned(),
            );
        }
        plan.eyes.extend(eyes_of(mesh, &glance, &materials));
        let is_grey_skin = |material: &&Material<String>| {
            ShapeName::new(&material.name).has("face|head|skin")
                && material
                    .color
                    .is_some_and(|color| color.min_element() == color.max_element())
        };
        let is_bare = mesh.texture.is_none() && !glance.has_colors;
        plan.skin_materials.extend(
            materials
                .iter()
                .filter(is_grey_skin)
                .filter(|_| is_bare)
                .map(|material| material.name.clone()),
        );
    }
    plan.skin_materials.sort();
    plan.skin_materials.dedup();
    if plan.eyes.is_empty() && !plan.meshes.is_empty() {
        plan.doubts.push(
            "no eyeballs were found, so gaze turns nothing; add an [[eye]] section for each".into(),
        );
    }
    Ok(())
}

/// The picture beside the mesh, or in a folder there, that shares the most of its name.
fn texture_for(mesh: &Path, takes_the_only_one: bool) -> Option<PathBuf> {
    let beside = files::list(mesh.parent()?);
    let inside: Vec<_> = beside
        .iter()
        .filter(|entry| ShapeName::new(&files::name(entry)).has("tex|map|image"))
        .flat_map(|folder| files::list(folder))
        .collect();
    let is_picture = |file: &PathBuf| {
        matches!(
            files::extension(file).as_str(),
            "png" | "jpg" | "jpeg" | "bmp" | "tga"
        )
    };
    let named = beside
        .into_iter()
        .chain(inside)
        .filter(is_picture)
        .map(|file| (ShapeName::new(&files::stem(&file)), file));
    let pictures: Vec<_> = named.filter(|(name, _)| !name.has(OTHER_MAPS)).collect();
    let mesh = ShapeName::new(&files::stem(mesh));
    let likeness = |picture: &ShapeName| {
        let shares_a_kind = SHARED_TEXTURES
            .iter()
            .any(|(meshes, pictures)| mesh.has(meshes) && picture.has(pictures));
        // A word in every picture's name, such as the character's, tells nothing.
        let tells = |word: &&String| {
            word.len() > 2
                && (pictures.len() == 1 || !pictures.iter().all(|(other, _)| other.has(word)))
        };
        let is_plainly_a_texture = takes_the_only_one
            && pictures.len() == 1
            && picture.has("diff|albedo|color|colour|tex|skin");
        2 * picture
            .words()
            .iter()
            .filter(tells)
            .filter(|word| mesh.has(word))
            .count()
            + usize::from(shares_a_kind || is_plainly_a_texture)
    };
    pictures
        .iter()
        .rev()
        .map(|(name, file)| (likeness(name), file))
        .filter(|(score, _)| *score > 0)
        .max_by_key(|(score, _)| *score)
        .map(|(_, file)| file.clone())
}

fn eyes_of(mesh: &PlannedMesh, glance: &Glance, materials: &[Material<String>]) -> Vec<PlannedEye> {
    let side_of = |name: &str| {
        Some(ShapeName::new(name))
            .filter(|name| name.has("eye|sclera|iris|cornea|pupil") && !name.has(NEAR_THE_EYE))?
            .side
    };
    let stem = files::stem(&mesh.file);
    let eye = |side, names: Vec<String>| {
        let mut own = materials
            .iter()
            .filter(|material| names.is_empty() || names.contains(&material.name));
        let is_painted = own.any(|material| material.texture.is_some())
            || mesh.texture.is_some()
            || glance.has_colors;
        PlannedEye {
            side,
            mesh: stem.clone(),
            materials: names,
            needs_iris: !is_painted,
        }
    };
    if let Some(side) = side_of(&stem) {
        return vec![eye(side, Vec::new())];
    }
    let parts = Side::BOTH.map(|side| {
        (
            side,
            glance
                .materials
                .iter()
                .filter(|name| side_of(name) == Some(side))
                .cloned()
                .collect::<Vec<_>>(),
        )
    });
    parts
        .into_iter()
        .filter(|(_, names)| !names.is_empty())
        .map(|(side, names)| eye(side, names))
        .collect()
}
