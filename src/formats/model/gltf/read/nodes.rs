//! Makes a joint of every node in a glTF's scene, so that any of them can be animated.

use std::collections::HashSet;

use glam::{Mat4, Quat, Vec3};
use gltf::json::{Node, Root};

use super::checks::{error_in, look_up};
use super::reader::Reader;
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Freedom, Joint, Transform, rest_matrices};

/// A node that the walk has yet to reach.
struct Pending {
    node: usize,
    parent_joint: Option<usize>,
}

/// Walks the scene depth first, and gives its nodes in the order of their joints.
pub fn add_joints(reader: &mut Reader) -> Result<Vec<usize>> {
    let json = &reader.file.json;
    limits::JOINTS.check(json.nodes.len())?;

    // This is a stack, so siblings go on in reverse.
    let mut pending = Vec::new();
    for node in root_nodes(json)?.into_iter().rev() {
        pending.push(Pending {
            node,
            parent_joint: None,
        });
    }
    let mut scene_nodes = Vec::new();
    while let Some(Pending { node, parent_joint }) = pending.pop() {
        let joint = add_joint(reader, node, parent_joint)?;
        scene_nodes.push(node);
        for child in children(&json.nodes[node]).rev() {
            pending.push(Pending {
                node: child,
                parent_joint: Some(joint),
            });
        }
    }
    reader.rest_matrices = rest_matrices(&reader.model.joints);
    Ok(scene_nodes)
}

/// The root nodes of the default scene. In a file with no scenes, every node that has no parent.
fn root_nodes(json: &Root) -> Result<Vec<usize>> {
    if json.scenes.is_empty() {
        let with_parents: HashSet<usize> = json.nodes.iter().flat_map(children).collect();
        return Ok((0..json.nodes.len())
            .filter(|node| !with_parents.contains(node))
            .collect());
    }
    let default_scene = json.scene.map_or(0, |scene| scene.value());
    let scene = look_up(&json.scenes, "scenes", default_scene)?;
    Ok(scene.nodes.iter().map(|node| node.value()).collect())
}

fn children(node: &Node) -> impl DoubleEndedIterator<Item = usize> {
    node.children.iter().flatten().map(|child| child.value())
}

/// Gives the new joint's index.
fn add_joint(reader: &mut Reader, node_index: usize, parent: Option<usize>) -> Result<usize> {
    let node = look_up(&reader.file.json.nodes, "nodes", node_index)?;
    let joint = reader.model.joints.len();
    if reader.joint_of_node.insert(node_index, joint).is_some() {
        return Err(Error::new(format!(
            "nodes[{node_index}] has two parents, or is its own ancestor"
        )));
    }
    let name = match &node.name {
        Some(name) if !name.is_empty() => name.clone(),
        _ => format!("node{node_index}"),
    };
    let rest = transform_of(node).map_err(error_in("nodes", node_index))?;
    if node
        .matrix
        .is_some_and(|matrix| !Transform::can_hold(Mat4::from_cols_array(&matrix)))
    {
        let message =
            format!("the shear in the matrix of `{name}` is left out, since glTF allows none");
        reader.model.warnings.push(Error::new(message));
    }
    reader.model.joints.push(Joint {
        rest,
        freedom_count: Freedom::ALL.len(),
        ..Joint::fixed(name, parent)
    });
    Ok(joint)
}

fn transform_of(node: &Node) -> Result<Transform> {
    let transform = match node.matrix {
        Some(matrix) => Transform::from_matrix(Mat4::from_cols_array(&matrix)),
        None => Transform::new(
            node.scale.map_or(Vec3::ONE, Vec3::from),
            Quat::from_array(node.rotation.unwrap_or_default().0),
            node.translation.map_or(Vec3::ZERO, Vec3::from),
        ),
    };
    if !Freedom::ALL
        .iter()
        .all(|&freedom| limits::is_usable(transform[freedom]))
    {
        return Err(Error::new("its transform is not finite"));
    }
    Ok(transform)
}
