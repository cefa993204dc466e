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
    if let Some(side) = eyeball_side(&mesh_name) {
        let is_painted = is_mesh_painted || materials.iter().any(Material::has_color_texture);
        return vec![PlannedEye {
            side,
            mesh: mesh_name,
            materials: Vec::new(),
            needs_iris: !is_painted,
        }];
    }

    let mut eyes = Vec::new();
    for side in Side::BOTH {
        let names: Vec<String> = summary
            .material_names
            .iter()
            .filter(|name| eyeball_side(name) == Some(side))
            .cloned()
            .collect();
        if names.is_empty() {
            continue;
        }
        let has_texture = materials
            .iter()
            .any(|material| names.contains(&material.name) && material.has_color_texture());
        let is_painted = is_mesh_painted || has_texture;
        eyes.push(PlannedEye {
            side,
            mesh: mesh_name.clone(),
            materials: names,
            needs_iris: !is_painted,
        });
    }
    eyes
}

/// `None` unless the name is that of an eyeball, and says which.
fn eyeball_side(name: &str) -> Option<Side> {
    let name = ShapeName::new(name);
    if name.has(EYEBALL_WORDS) && !name.has(NEAR_THE_EYE_WORDS) {
        name.side
    } else {
        None
    }
}
