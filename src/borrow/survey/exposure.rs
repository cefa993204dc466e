//! Tells the upper lip from the lower, and the inside of the mouth from the face.
//!
//! Skin that is in plain view is told by where it is. The rest goes with the skin in plain view that
//! is nearest along the surface, since through the air the other lip may be nearer.

use super::head::Head;
use crate::borrow::math::ease;
use crate::borrow::paths::Paths;

/// Skin this near to the line of the lips could be of either lip.
const DOUBTFUL: f32 = 0.25;

pub struct Exposure<'a> {
    head: &'a Head,
    from_plain_view: Paths,
}

impl<'a> Exposure<'a> {
    pub fn new(head: &'a Head) -> Self {
        let nodes = head.skin().nodes.iter().copied();
        let in_plain_view = nodes.filter(|&node| is_in_plain_view(head, node));
        Self {
            from_plain_view: Paths::from_nodes(&head.figure, in_plain_view),
            head,
        }
    }

    pub fn is_above_mouth(&self, node: u32) -> bool {
        let source = self.from_plain_view.source[node as usize];
        self.head.lips.height_above(self.head.figure.at(source)) > 0.0
    }

    /// Whether the way to a node leads in between the lips.
    pub fn is_in_mouth(&self, node: u32) -> bool {
        let source = self.from_plain_view.source[node as usize];
        source != node && self.head.lips.distance_to(self.head.figure.at(source)) < 1.0
    }

    /// From 0 on the face and the lips to 1 well inside the mouth.
    pub fn inwardness(&self, node: u32) -> f32 {
        if !self.is_in_mouth(node) {
            return 0.0;
        }
        ease(1.0, 2.5, self.from_plain_view.distance[node as usize])
    }
}

fn is_in_plain_view(head: &Head, node: u32) -> bool {
    let point = head.figure.at(node);
    let pixel = head.front.pixel;
    let around = [[pixel, 0.0], [-pixel, 0.0], [0.0, pixel], [0.0, -pixel]];
    let is_foremost = around
        .iter()
        .any(|[x, y]| point.z > head.front.z(point.x + x, point.y + y) - 0.1);
    is_foremost && head.lips.distance_to(point) > DOUBTFUL
}
