//! Guesses which meshes, or which materials of a mesh, are eyeballs, from their names.

use super::plan::{PlannedEye, PlannedMesh};
use crate::facs::{ShapeName, Side};
use crate::files;
use crate::model::{Material, MeshSummary};

const EYEBALL_WORDS: &str = "eye|sclera|iris|cornea|pupil";
/// Things that are named after an eye but do not turn with it.
const NEAR_THE_EYE_WORDS: &str =
    "lash|brow|lid|occlusion|blend|shadow|socket|tear|wet|glass|liner|ao";

/// The whole mesh if it is named as an eye, and otherwise those of its materials that are.
/// `materials` are the ones that the mesh's libraries define.
pub fn guess(
    mesh: &PlannedMesh,
    summary: &MeshSummary,
    materials: &[Material<()>],
) -> Vec<PlannedEye> {
    let mesh_name = files::stem(&mesh.file);
    let is_mesh_painted = mesh.texture.is_some() || summary.has_colors;
    // With no names, the eye is the whole mesh and has all of its materials.
    let eye = |side, names: Vec<String>| {
        let mut own = materials
            .iter()
            .filter(|material| names.is_empty() || names.contains(&material.name));
        PlannedEye {
            side,
            mesh: mesh_name.clone(),
            needs_iris: !is_mesh_painted && !own.any(Material::has_color_texture),
            materials: names,
        }
    };
    if let Some(side) = eyeball_side(&mesh_name) {
        return vec![eye(side, Vec::new())];
    }

    let mut eyes = Vec::new();
    for side in Side::BOTH {
        let mut names = Vec::from_iter(summary.material_names.clone());
        names.retain(|name| eyeball_side(name) == Some(side));
        if !names.is_empty() {
            eyes.push(eye(side, names));
        }
    }
    eyes
}

/// `None` unless the name is that of an eyeball, and says which side it is on.
fn eyeball_side(name: &str) -> Option<Side> {
    let name = ShapeName::new(name);
    if name.has(EYEBALL_WORDS) && !name.has(NEAR_THE_EYE_WORDS) {
        name.side
    } else {
        None
    }
}
