//! Makes supplied parts follow a head's own shapes: the linings stay joined to the skin, and the
//! lower teeth go down with the chin.

use glam::Vec3;

use crate::borrow::landmarks::{Head, MouthRegions};
use crate::borrow::source::SourceShape;
use crate::borrow::transfer::Jaw;
use crate::rig::ease;

pub struct PartDriver {
    chin: u32,
    /// How far a fully open jaw moves the chin along Y.
    full_chin_drop: f32,
    nodes: Vec<DrivenNode>,
}

/// A node of a supplied part, whose offset is a weighted sum of the skin's and the jaw's.
struct DrivenNode {
    node: u32,
    /// The nearest node of the head's own skin, along the surface.
    skin_node: u32,
    skin_weight: f32,
    jaw_weight: f32,
    /// How far a fully open jaw would move the node.
    with_open_jaw: Vec3,
}

impl PartDriver {
    /// The meshes from `first_part` on are the supplied ones.
    pub fn new(
        head: &Head,
        mouth: &MouthRegions,
        jaw: &Jaw,
        jaw_open: &SourceShape,
        first_part: usize,
    ) -> Self {
        let own_nodes = head.welded.node_of[..first_part].iter().flatten();
        let paths = head.welded.paths_from(own_nodes.copied());
        let is_supplied = |node: u32| paths.distance[node as usize] > 0.0;
        let with_open_jaw = |node: u32| jaw.offset_at(jaw_open, head.at(node));
        let driven = |node, skin_node, skin_weight, jaw_weight| DrivenNode {
            node,
            skin_node,
            skin_weight,
            jaw_weight,
            with_open_jaw: with_open_jaw(node),
        };
        let mut nodes = Vec::new();
        // The linings are welded to the skin, and so are part of its shell.
        for &node in head.skin().nodes.iter().filter(|&&node| is_supplied(node)) {
            let skin_node = paths.origin[node as usize];
            let on_skin = ease(3.0, 0.8, paths.distance[node as usize]);
            let on_jaw = f32::from(mouth.is_inside(node)) * jaw.weight_at(head.at(node));
            nodes.push(driven(node, skin_node, on_skin, on_jaw * (1.0 - on_skin)));
        }
        for inner in jaw.nodes.iter().filter(|inner| is_supplied(inner.node)) {
            nodes.push(driven(inner.node, inner.node, 0.0, inner.jaw_weight));
        }
        let chin = head.node_near(head.chin);
        Self {
            chin,
            full_chin_drop: with_open_jaw(chin).y,
            nodes,
        }
    }

    /// Sets the offsets of the parts' nodes from those of the head's own.
    pub fn fill_in(&self, offsets: &mut [Vec3]) {
        let drop = offsets[self.chin as usize].y / self.full_chin_drop;
        // Other shapes move the skin of the chin a little, over a jaw that stays shut.
        let opening = drop * ease(0.05, 0.15, drop);
        for driven in &self.nodes {
            offsets[driven.node as usize] = driven.skin_weight * offsets[driven.skin_node as usize]
                + driven.jaw_weight * opening * driven.with_open_jaw;
        }
    }
}
