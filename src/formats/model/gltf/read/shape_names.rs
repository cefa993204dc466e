//! Names a mesh's morph targets. glTF has no place for their names, so exporters differ.

use gltf::json::{Extras, Mesh, Node};
use itertools::Itertools;

use super::file::File;
use super::lookup::parse_extras;
use crate::formats::model::gltf::conventions::MeshExtras;
use crate::limits;
use crate::model::{NamedShape, Shape, UniqueNames};

/// An accessor with one of these in its name is named for its data, and not for its shape.
const ACCESSOR_WORDS: [&str; 3] = ["accessor", "position", "buffer"];

/// A shape that the file does not name is called after its mesh and its index, as in `head_0`.
pub fn name_shapes(
    file: &File,
    shapes: Vec<Shape>,
    node: &Node,
    mesh: &Mesh,
    mesh_name: &str,
) -> Vec<NamedShape> {
    let usual_names = names_in(&mesh.extras);
    let other_names = names_elsewhere(file, node, mesh);
    let rest_weights = node.weights.as_ref().or(mesh.weights.as_ref());

    let mut names = UniqueNames::default();
    let mut named = Vec::new();
    for (index, shape) in shapes.into_iter().enumerate() {
        let numbered = format!("{mesh_name}_{index}");
        let (name, alias) = match (usual_names.get(index), other_names.get(index)) {
            (Some(name), _) => (name.clone(), None),
            // Scenes that were written for the first release call such a shape by its number.
            (None, Some(name)) => (name.clone(), Some(numbered)),
            (None, None) => (numbered, None),
        };
        let rest_weight = match rest_weights.and_then(|weights| weights.get(index)) {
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
    parse_extras::<MeshExtras>(extras).target_names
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
    let mut primitives = mesh.primitives.iter();
    let mut names = Vec::new();
    for target in primitives.find_map(|primitive| primitive.targets.as_ref())? {
        let name = file.accessor(target.positions?).ok()?.name.clone()?;
        let lower_case = name.to_lowercase();
        if name.is_empty() || ACCESSOR_WORDS.iter().any(|word| lower_case.contains(word)) {
            return None;
        }
        names.push(name);
    }
    names.iter().all_unique().then_some(names)
}
