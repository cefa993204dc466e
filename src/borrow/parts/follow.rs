//! Has supplied parts follow a head's own shapes: the linings stay joined to the skin, and the lower
//! teeth go down with the chin.

use glam::Vec3;

use crate::borrow::carry::Jaw;
use crate::borrow::donor::DonorShape;
use crate::borrow::math::ease;
use crate::borrow::paths::Paths;
use crate::borrow::survey::{Exposure, Head};

pub struct Follower<'a> {
    head: &'a Head,
    jaw: &'a Jaw,
    jaw_open: &'a DonorShape,
    chin: u32,
    nodes: Vec<FollowingNode>,
}

struct FollowingNode {
    node: u32,
    /// On the head's own skin.
    leader: u32,
    leader_weight: f32,
    jaw_weight: f32,
}

impl<'a> Follower<'a> {
    /// The meshes from `first_part` on are the supplied ones.
    pub fn new(
        head: &'a Head,
        exposure: &Exposure,
        jaw: &'a Jaw,
        jaw_open: &'a DonorShape,
        first_part: usize,
    ) -> Self {
        let figure = &head.figure;
        let own_nodes = figure.node_of[..first_part].iter().flatten().copied();
        let paths = Paths::from_nodes(figure, own_nodes);
        let mut nodes = Vec::new();
        for &node in &head.skin().nodes {
            let distance = paths.distance[node as usize];
            if distance > 0.0 {
                let leader_weight = ease(3.0, 0.8, distance);
                let on_jaw = f32::from(exposure.is_in_mouth(node)) * jaw.weight_at(figure.at(node));
                nodes.push(FollowingNode {
                    node,
                    leader: paths.source[node as usize],
                    leader_weight,
                    jaw_weight: on_jaw * (1.0 - leader_weight),
                });
            }
        }
        for rider in jaw
            .riders
            .iter()
            .filter(|rider| paths.distance[rider.node as usize] > 0.0)
        {
            nodes.push(FollowingNode {
                node: rider.node,
                leader: rider.node,
                leader_weight: 0.0,
                jaw_weight: rider.weight,
            });
        }
        Self {
            head,
            jaw,
            jaw_open,
            chin: head.node_near(head.chin),
            nodes,
        }
    }

    /// Fills in the moves of the parts' nodes from those of the others.
    pub fn follow(&self, moves: &mut [Vec3]) {
        let fully_open = |node: u32| self.jaw.move_of(self.jaw_open, self.head.figure.at(node));
        let drop = moves[self.chin as usize].y / fully_open(self.chin).y;
        // Other shapes move the skin of the chin a little, over a jaw that stays shut.
        let opening = drop * ease(0.05, 0.15, drop);
        for one in &self.nodes {
            moves[one.node as usize] = one.leader_weight * moves[one.leader as usize]
                + one.jaw_weight * opening * fully_open(one.node);
        }
    }
}
