//! Makes a joint of every node in a glTF's scene, so that any of them can be animated.

use std::collections::HashSet;

use glam::{Mat4, Quat, Vec3};
use gltf::json::{Node, Root};
use indexmap::IndexSet;

use super::lookup::{error_in, look_up};
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Freedom, Joint, Model, Transform};

/// Walks the scene depth first, and gives its nodes in the order of their joints.
pub fn add_joints(json: &Root, model: &mut Model) -> Result<IndexSet<usize>> {
    limits::JOINTS.check(json.nodes.len())?;
    // This is a stack of nodes with their parents' joints, so siblings go on in reverse.
    let mut pending = Vec::from_iter(root_nodes(json)?.iter().rev().map(|&root| (root, None)));
    let mut scene_nodes = IndexSet::new();
    while let Some((index, parent)) = pending.pop() {
        let node = look_up(&json.nodes, "nodes", index)?;
        let (joint, is_new) = scene_nodes.insert_full(index);
        if !is_new {
            let message = format!("nodes[{index}] has two parents, or is its own ancestor");
            return Err(Error::new(message));
        }
        let name = node.name.clone().filter(|name| !name.is_empty());
        let name = name.unwrap_or_else(|| format!("node{index}"));
        let rest =
            transform_of(node, &name, &mut model.warnings).map_err(error_in("nodes", index))?;
        model.joints.push(Joint::free(name, parent, rest));
        pending.extend(children(node).rev().map(|child| (child, Some(joint))));
    }
    Ok(scene_nodes)
}

/// The root nodes of the default scene. In a file with no scenes, every node that has no parent.
fn root_nodes(json: &Root) -> Result<Vec<usize>> {
    if json.scenes.is_empty() {
        let with_parents: HashSet<usize> = json.nodes.iter().flat_map(children).collect();
        let nodes = 0..json.nodes.len();
        return Ok(nodes.filter(|node| !with_parents.contains(node)).collect());
    }
    let default_scene = json.scene.map_or(0, |scene| scene.value());
    let scene = look_up(&json.scenes, "scenes", default_scene)?;
    Ok(scene.nodes.iter().map(|node| node.value()).collect())
}

fn children(node: &Node) -> impl DoubleEndedIterator<Item = usize> {
    node.children.iter().flatten().map(|child| child.value())
}

fn transform_of(node: &Node, name: &str, warnings: &mut Vec<Error>) -> Result<Transform> {
    let matrix = node.matrix.as_ref().map(Mat4::from_cols_array);
    let transform = match matrix {
        Some(matrix) => Transform::from_matrix(matrix),
        None => Transform::new(
            node.scale.map_or(Vec3::ONE, Vec3::from),
            Quat::from_array(node.rotation.unwrap_or_default().0),
            node.translation.map_or(Vec3::ZERO, Vec3::from),
        ),
    };
    let numbers = Freedom::ALL.map(|freedom| transform[freedom]);
    if !numbers.into_iter().all(limits::is_usable) {
        return Err(Error::new("its transform is not finite"));
    }
    if matrix.is_some_and(|matrix| !Transform::can_hold(matrix)) {
        warnings.push(Error::new(format!(
            "the shear in the matrix of `{name}` is left out, since glTF allows none"
        )));
    }
    Ok(transform)
}
