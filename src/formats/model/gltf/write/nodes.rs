//! Adds the export's new nodes, puts every node under its parent, and keys those that move.

use std::collections::HashSet;

use glam::{Quat, Vec3};
use gltf::json::animation::Property;
use serde_json::{Value, json};

use super::export::Node;
use super::json::{self, as_index, entry, items, list, visit};
use super::writer::{Channel, Writer};
use crate::model::Transform;

/// A scale or a translation that changes by less than this fraction of itself is only rounding.
const VECTOR_TOLERANCE: f32 = 1e-5;
const QUATERNION_TOLERANCE: f32 = 1e-6;

impl Writer<'_> {
    pub fn add_nodes(&mut self) {
        let mut roots = Vec::new();
        let mut adopted = HashSet::new();
        for node in &self.export.nodes {
            let index = match node.kept {
                Some(kept) => self.originals[kept.original].first_node + kept.index,
                None => self.document.push("nodes", json!({})),
            };
            self.node_indices.push(index);
            let is_moving = self.animate_node(index, node);

            let written = self.document.item("nodes", index);
            if let Some(name) = &node.name {
                json::set(written, "name", name.as_str());
            }
            // glTF does not let a node that has a matrix be animated.
            if node.kept.is_none() || (is_moving && json::remove(written, "matrix").is_some()) {
                set_transform(written, node.rest);
            }
            match node.parent {
                None => roots.push(index),
                Some(parent) if node.kept.is_some() && self.export.nodes[parent].kept.is_some() => {
                }
                Some(parent) => {
                    let parent = self.document.item("nodes", self.node_indices[parent]);
                    list(entry(parent, "children")).push(index.into());
                    adopted.insert(index);
                }
            }
        }
        self.list_roots(&roots, &adopted);
    }

    /// Puts the roots in the default scene, and takes the nodes that now have a parent out of all.
    fn list_roots(&mut self, roots: &[usize], adopted: &HashSet<usize>) {
        let document = &mut self.document;
        if document.count("scenes") == 0 {
            document.json["scene"] = document.push("scenes", json!({})).into();
        }
        let is_a_root = |node: &Value| as_index(node).is_none_or(|node| !adopted.contains(&node));
        visit(&mut document.json, "scenes/*", &mut |scene| {
            json::retain(scene, "nodes", is_a_root)
        });

        let scene = document.item("scenes", as_index(&document.json["scene"]).unwrap_or(0));
        let listed: HashSet<usize> = items(&scene["nodes"]).iter().filter_map(as_index).collect();
        let unlisted = roots.iter().filter(|root| !listed.contains(root));
        list(entry(scene, "nodes")).extend(unlisted.map(|&root| Value::from(root)));
    }

    /// Returns whether the node moves.
    fn animate_node(&mut self, index: usize, node: &Node) -> bool {
        let keys = [
            (Property::Scale, vector_keys(node, |frame| frame.scale)),
            (
                Property::Translation,
                vector_keys(node, |frame| frame.translation),
            ),
            (Property::Rotation, rotation_keys(node)),
        ];
        let count_before = self.channels.len();
        for (property, values) in keys {
            self.channels.extend(values.map(|values| Channel {
                node: index,
                property,
                values,
            }));
        }
        self.channels.len() > count_before
    }
}

/// Parts that are at their defaults are left out.
fn set_transform(node: &mut Value, transform: Transform) {
    if transform.translation != Vec3::ZERO {
        json::set(node, "translation", transform.translation.to_array());
    }
    if transform.rotation() != Quat::IDENTITY {
        json::set(node, "rotation", transform.rotation().to_array());
    }
    if !transform.scale.abs_diff_eq(Vec3::ONE, 4.0 * f32::EPSILON) {
        json::set(node, "scale", transform.scale.to_array());
    }
}

/// `None` if the part stays at rest.
fn vector_keys(node: &Node, part_of: fn(&Transform) -> Vec3) -> Option<Vec<f32>> {
    let (rest, mut frames) = (part_of(&node.rest), node.frames.iter().map(part_of));
    let tolerance = VECTOR_TOLERANCE * rest.abs().max_element();
    let keys = frames.clone().flat_map(|frame| frame.to_array());
    frames
        .any(|frame| !frame.abs_diff_eq(rest, tolerance))
        .then(|| keys.collect())
}

fn rotation_keys(node: &Node) -> Option<Vec<f32>> {
    let rest = node.rest.rotation();
    let (mut keys, mut previous, mut is_turning) = (Vec::new(), rest, false);
    for rotation in node.frames.iter().map(Transform::rotation) {
        // q and -q are one rotation. Taking the one nearer to the last keeps players that blend
        // component by component from going the long way round.
        previous = rotation * rotation.dot(previous).signum();
        is_turning |= !previous.abs_diff_eq(rest, QUATERNION_TOLERANCE);
        keys.extend(previous.to_array());
    }
    is_turning.then_some(keys)
}
