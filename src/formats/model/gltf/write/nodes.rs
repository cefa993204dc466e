//! Writes a model's joints as nodes, and animates those that move. Joint `i` becomes node `i`.

use glam::{Quat, Vec3};
use gltf::json::animation::Property;
use gltf::json::scene::UnitQuaternion;
use gltf::json::{Index, Node};

use super::writer::Writer;
use crate::model::Transform;

/// A scale or a translation that changes by less than this fraction of itself is only rounding.
const VECTOR_TOLERANCE: f32 = 1e-5;
const QUATERNION_TOLERANCE: f32 = 1e-6;

/// A node with a name and a transform. Parts that are at their defaults are left out.
pub fn new_node(name: &str, transform: Transform) -> Node {
    let (translation, rotation, scale) =
        (transform.translation, transform.rotation(), transform.scale);
    Node {
        name: Some(name.to_owned()),
        translation: (translation != Vec3::ZERO).then_some(translation.into()),
        rotation: (rotation != Quat::IDENTITY).then_some(UnitQuaternion(rotation.into())),
        scale: (scale != Vec3::ONE).then_some(scale.into()),
        ..Node::default()
    }
}

impl Writer<'_> {
    /// Adds a node as a child of a joint's node, or else as a root.
    pub fn add_node(&mut self, node: Node, parent_joint: Option<usize>) -> Index<Node> {
        let index = self.json.push(node);
        let siblings = match parent_joint {
            Some(parent) => self.json.nodes[parent].children.get_or_insert_default(),
            None => &mut self.roots,
        };
        siblings.push(index);
        index
    }

    /// This has to come before any other node is added.
    pub fn add_joints(&mut self) {
        for (joint, frames) in self.model.joints.iter().zip(&self.baked.joints) {
            let rest = joint.rest;
            let node = self.add_node(new_node(&joint.name, rest), joint.parent);

            let scales = frames.iter().map(|frame| frame.scale).collect();
            self.animate_vector(node, Property::Scale, rest.scale, scales);
            let translations = frames.iter().map(|frame| frame.translation).collect();
            self.animate_vector(node, Property::Translation, rest.translation, translations);
            let rotations = frames.iter().map(Transform::rotation).collect();
            self.animate_rotation(node, rest.rotation(), rotations);
        }
    }

    fn animate_vector(
        &mut self,
        node: Index<Node>,
        property: Property,
        rest: Vec3,
        frames: Vec<Vec3>,
    ) {
        let tolerance = VECTOR_TOLERANCE * rest.abs().max_element();
        let is_at_rest = |frame: &Vec3| frame.abs_diff_eq(rest, tolerance);
        if !frames.iter().all(is_at_rest) {
            let values: Vec<[f32; 3]> = frames.iter().map(Vec3::to_array).collect();
            self.animate(node, property, &values);
        }
    }

    fn animate_rotation(&mut self, node: Index<Node>, rest: Quat, frames: Vec<Quat>) {
        let is_at_rest = |frame: &Quat| frame.abs_diff_eq(rest, QUATERNION_TOLERANCE);
        if frames.iter().all(is_at_rest) {
            return;
        }
        // q and -q are one rotation. Taking the one nearer to the last keeps players that blend
        // component by component from going the long way round.
        let mut values = Vec::new();
        let mut previous = rest;
        for rotation in frames {
            previous = rotation * rotation.dot(previous).signum();
            values.push(previous.to_array());
        }
        self.animate(node, Property::Rotation, &values);
    }
}
