//! Moves the eyelids over a head's own eyeballs.
//!
//! Eyes differ too much in size for the lids' offsets to be copied. What is transferred instead is
//! the fraction of the opening that each lid's margin travels, and the lid turns about the eyeball
//! by that much.

use glam::{Quat, Vec3};

use super::sliding_lids::SlidingLids;
use crate::borrow::landmarks::{EyeOpening, Head, Socket};
use crate::borrow::math::sample;
use crate::borrow::source::{LidMotion, SourceShape};
use crate::facs::{BySide, Side};
use crate::rig::ease;

/// The angles from each margin to where its lid ends, in radians.
const UPPER_REACH: f32 = 0.85;
const LOWER_REACH: f32 = 0.6;
/// How far past a corner the lids still move a little, as a fraction of the eye's width.
const PAST_CORNERS: f32 = 0.12;
/// Closing lids travel this many radians beyond the gap between them, so that no sliver is left.
const OVERLAP: f32 = 0.07;
/// How far the closing upper lid comes forward, as a fraction of the ball's radius. This takes it
/// over the cornea, and in front of the lower lid.
const CLEARANCE: f32 = 0.09;

pub struct Lids<'a> {
    head: &'a Head,
    /// Shapes of the brows and cheeks push the source's huge lids a long way. This head's lids take
    /// only this fraction of that.
    indirect_strength: f32,
    /// Whether no shape is to move the margins.
    pub are_held_still: bool,
    nodes: Vec<LidNode>,
    sliding: BySide<Option<SlidingLids<'a>>>,
}

struct LidNode {
    node: u32,
    side: Side,
    /// Where the node is along the eye: 0 at the inner corner and 1 at the outer.
    t: f32,
    /// The angle between the margins there, in radians.
    gap: f32,
    /// The fractions that the node takes of each margin's turn.
    upper_weight: f32,
    lower_weight: f32,
    /// The fraction that it takes of the offset of the skin round the eye.
    skin_weight: f32,
}

impl<'a> Lids<'a> {
    pub fn new(source: &Head, head: &'a Head) -> Self {
        let relative_height = head.eyes.left.height() / source.eyes.left.height();
        Self {
            head,
            indirect_strength: relative_height.powi(2).clamp(0.3, 1.0),
            are_held_still: false,
            nodes: Vec::new(),
            sliding: BySide::from_fn(|side| SlidingLids::new(head, side)),
        }
    }

    /// `root` is the node's position, or for a lash the point of the skin that it grows from.
    pub fn add_if_near(&mut self, node: u32, root: Vec3) {
        let side = Side::of(root.x);
        let eye = &self.head.eyes[side];
        if root.distance(eye.center) >= 2.0 * eye.radius + 2.0 {
            return;
        }
        match &mut self.sliding[side] {
            Some(sliding) => sliding.add_lid_node(node, root),
            None => self.nodes.push(LidNode::new(eye, side, node, root)),
        }
    }

    /// Replaces the offsets of the nodes round the eyes.
    pub fn apply(&self, shape: &SourceShape, offsets: &mut [Vec3]) {
        let is_direct = shape.reading.name.has("eye");
        let strength = match (self.are_held_still, is_direct) {
            (true, _) => 0.0,
            (_, true) => 1.0,
            _ => self.indirect_strength,
        };
        for lid in &self.nodes {
            let eye = &self.head.eyes[lid.side];
            let offset = &mut offsets[lid.node as usize];
            let from_center = self.head.at(lid.node) - eye.center;
            let turned = lid.turned(&shape.lids[lid.side], strength, eye.radius, from_center);
            let moved = turned + *offset * lid.skin_weight;
            // Skin slides over the ball, and not into it.
            let min_radius = from_center.length().min(eye.radius + 0.25);
            *offset = moved * (min_radius / moved.length()).max(1.0) - from_center;
        }
        for side in Side::BOTH {
            if let Some(eye) = &self.sliding[side] {
                eye.apply(shape, strength, offsets);
            }
        }
    }
}

impl LidNode {
    fn new(eye: &EyeOpening, side: Side, node: u32, root: Vec3) -> Self {
        let t = eye.t_at(root.x);
        let (upper, lower) = (sample(&eye.upper, t), sample(&eye.lower, t));
        let [top, bottom, pitch] = [upper, lower, root].map(|point| eye.pitch_of(point));

        // A brow that overhangs the lid is far off the ball, and stays.
        let off_the_ball =
            root.distance(eye.center) - upper.distance(eye.center).max(lower.distance(eye.center));
        let on_lids = ease(1.0, 0.1, off_the_ball);
        let beyond_corner = ((t - 0.5).abs() - 0.5).max(0.0);
        let along_eye = on_lids * ease(PAST_CORNERS, 0.0, beyond_corner);
        let on_upper = if eye.socket == Socket::Sealed {
            ((pitch - bottom) / (top - bottom).max(1e-3)).clamp(0.0, 1.0)
        } else {
            f32::from(pitch > top.midpoint(bottom))
        };
        let upper_weight = on_upper * ease(UPPER_REACH, 0.05, pitch - top);
        let lower_weight = (1.0 - on_upper) * ease(LOWER_REACH, 0.05, bottom - pitch);
        let near_margins = (upper_weight + lower_weight) * on_lids * ease(0.4, 0.0, beyond_corner);
        let in_the_socket =
            ease(0.9, 0.4, off_the_ball) * ease(0.6, 0.0, (root.z - eye.center.z) / eye.radius);
        Self {
            node,
            side,
            t,
            gap: (top - bottom).max(0.0),
            upper_weight: upper_weight * along_eye,
            lower_weight: lower_weight * along_eye,
            skin_weight: 1.0 - near_margins.max(in_the_socket),
        }
    }

    /// Turns the vector from the eyeball's centre to the node.
    fn turned(&self, motion: &LidMotion, strength: f32, radius: f32, from_center: Vec3) -> Vec3 {
        let closure = (strength * motion.closure()).clamp(0.0, 1.0);
        let fraction = self.upper_weight * sample(&motion.upper, self.t)
            + self.lower_weight * sample(&motion.lower, self.t);
        let angle = -strength * fraction * (self.gap + closure * OVERLAP);
        let turned = Quat::from_rotation_x(angle) * from_center;
        let forward = CLEARANCE * radius * closure * self.upper_weight * ease(0.0, 0.6, self.gap);
        turned + turned.normalize_or_zero() * forward
    }
}
