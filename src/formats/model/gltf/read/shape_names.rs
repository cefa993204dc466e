//! Names a mesh's morph targets. glTF has no place for their names, so exporters differ.

use std::collections::HashSet;

use gltf::json::{Extras, Mesh, Node};

use super::file::File;
use crate::formats::model::gltf::conventions::MeshExtras;
use crate::limits;
use crate::model::{NamedShape, Shape, UniqueNames};

/// An accessor with one of these in its name is named for its data, and not for its shape.
const ACCESSOR_WORDS: [&str; 3] = ["accessor", "position", "buffer"];

/// Shapes that the file gives no name are numbered after their mesh.
pub fn name_shapes(
    file: &File,
    shapes: Vec<Shape>,
    node: &Node,
    mesh: &Mesh,
    mesh_name: &str,
) -> Vec<NamedShape> {
    let usual_names = names_in(&mesh.extras);
    let other_names = names_elsewhere(file, node, mesh);
    let rest_weights = node
        .weights
        .as_deref()
        .or(mesh.weights.as_deref())
        .unwrap_or_default();

    let mut names = UniqueNames::default();
    let mut named = Vec::new();
    for (index, shape) in shapes.into_iter().enumerate() {
        let numbered = format!("{mesh_name}_{index}");
        let (name, alias) = match (usual_names.get(index), other_names.get(index)) {
            (Some(name), _) => (name.clone(), None),
            // Scenes that were written for version 1 call such a shape by its number.
            (None, Some(name)) => (name.clone(), Some(numbered)),
            (None, None) => (numbered, None),
        };
        let rest_weight = match rest_weights.get(index) {
            Some(&weight) if limits::is_usable(weight) => weight,
            _ => 0.0,
        };
        named.push(NamedShape {
            alias,
            rest_weight,
            ..NamedShape::new(names.claim(&name), shape)
        });
    }
    named
}

fn names_in(extras: &Extras) -> Vec<String> {
    let parsed = extras
        .as_ref()
        .and_then(|extras| serde_json::from_str::<MeshExtras>(extras.get()).ok());
    parsed.unwrap_or_default().target_names
}

/// Unity's exporters use a primitive's `extras`, some others the node's, and FBX2glTF the names of
/// the accessors.
fn names_elsewhere(file: &File, node: &Node, mesh: &Mesh) -> Vec<String> {
    let primitives = mesh.primitives.iter().map(|primitive| &primitive.extras);
    let mut lists = primitives.chain([&node.extras]).map(names_in);
    lists
        .find(|names| !names.is_empty())
        .or_else(|| names_of_accessors(file, mesh))
        .unwrap_or_default()
}

fn names_of_accessors(file: &File, mesh: &Mesh) -> Option<Vec<String>> {
    let targets = mesh
        .primitives
        .iter()
        .find_map(|primitive| primitive.targets.as_ref())?;
    let mut names = Vec::new();
    for target in targets {
        let name = file.accessor(target.positions?).ok()?.name.clone()?;
        if name.is_empty()
            || ACCESSOR_WORDS
                .iter()
                .any(|word| name.to_lowercase().contains(word))
        {
            return None;
        }
        names.push(name);
    }
    let are_distinct = HashSet::<&String>::from_iter(&names).len() == names.len();
    are_distinct.then_some(names)
}
