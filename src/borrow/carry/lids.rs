//! Moves the lids over this head's own eyeballs.
//!
//! Eyes differ too much in size for the lids' moves to be carried. What is carried is the fraction of
//! the opening that each margin travels, and the lids turn about the eyeball by that much.

use glam::{Quat, Vec3};

use crate::borrow::donor::{DonorShape, LidMotion};
use crate::borrow::math::{ease, sample};
use crate::borrow::survey::{Head, Opening, Socket};
use crate::facs::Side;

/// Radians from each margin to where its lid ends.
const UPPER_REACH: f32 = 0.85;
const LOWER_REACH: f32 = 0.6;
/// How far past a corner the lids still move a little, as a fraction of the eye's width.
const PAST_CORNERS: f32 = 0.12;
/// Radians that closing lids travel beyond the gap between them, so that no sliver is left.
const OVERLAP: f32 = 0.07;
/// How far the closing upper lid comes forward, as a fraction of the ball's radius. This takes it
/// over the cornea, and in front of the lower lid.
const CLEARANCE: f32 = 0.09;

pub struct Lids<'a> {
    head: &'a Head,
    /// Brows and cheeks push the donor's huge lids a long way, and smaller lids this much of that.
    side_effect: f32,
    nodes: Vec<LidNode>,
}

struct LidNode {
    node: u32,
    side: Side,
    /// From 0 at the inner corner to 1 at the outer.
    place: f32,
    /// The angle between the margins there.
    gap: f32,
    /// The fraction that it takes of each margin's turn.
    upper_weight: f32,
    lower_weight: f32,
    /// How far it is kept from moving with the skin round the eye.
    hold: f32,
}

impl<'a> Lids<'a> {
    pub fn new(donor: &Head, head: &'a Head) -> Self {
        Self {
            head,
            side_effect: (head.eyes.left.height() / donor.eyes.left.height())
                .powi(2)
                .clamp(0.3, 1.0),
            nodes: Vec::new(),
        }
    }

    /// `root` is where the node grows from the skin, or where it is.
    pub fn add_if_near(&mut self, node: u32, root: Vec3) {
        let side = Side::of(root.x);
        let eye = &self.head.eyes[side];
        if root.distance(eye.center) < 2.0 * eye.radius + 2.0 {
            self.nodes.push(LidNode::new(eye, side, node, root));
        }
    }

    pub fn apply(&self, shape: &DonorShape, moves: &mut [Vec3]) {
        let strength = if shape.reading.name.has("eye") {
            1.0
        } else {
            self.side_effect
        };
        for lid in &self.nodes {
            let eye = &self.head.eyes[lid.side];
            let from_center = self.head.figure.at(lid.node) - eye.center;
            let with_skin = moves[lid.node as usize] * (1.0 - lid.hold);
            let moved = lid.turned(&shape.lids[lid.side], strength, eye, from_center) + with_skin;
            // Skin slides over the ball, and not into it.
            let least_radius = from_center.length().min(eye.radius + 0.25);
            moves[lid.node as usize] =
                moved * (least_radius / moved.length()).max(1.0) - from_center;
        }
    }
}

impl LidNode {
    fn new(eye: &Opening, side: Side, node: u32, root: Vec3) -> Self {
        let place = eye.place_of(root.x);
        let (upper, lower) = (sample(&eye.upper, place), sample(&eye.lower, place));
        let (top, bottom, pitch) = (eye.pitch_of(upper), eye.pitch_of(lower), eye.pitch_of(root));

        // A brow that overhangs the lid is far off the ball, and stays.
        let off_the_ball =
            root.distance(eye.center) - upper.distance(eye.center).max(lower.distance(eye.center));
        let on_lids = ease(1.0, 0.1, off_the_ball);
        let beyond_corner = ((place - 0.5).abs() - 0.5).max(0.0);
        let along_eye = on_lids * ease(PAST_CORNERS, 0.0, beyond_corner);
        let upper_share = if eye.socket == Socket::Sealed {
            ((pitch - bottom) / (top - bottom).max(1e-3)).clamp(0.0, 1.0)
        } else {
            f32::from(pitch > top.midpoint(bottom))
        };
        let upper_weight = upper_share * ease(UPPER_REACH, 0.05, pitch - top);
        let lower_weight = (1.0 - upper_share) * ease(LOWER_REACH, 0.05, bottom - pitch);
        let near_margins = (upper_weight + lower_weight) * on_lids * ease(0.4, 0.0, beyond_corner);
        let in_the_socket =
            ease(0.9, 0.4, off_the_ball) * ease(0.6, 0.0, (root.z - eye.center.z) / eye.radius);
        Self {
            node,
            side,
            place,
            gap: (top - bottom).max(0.0),
            upper_weight: upper_weight * along_eye,
            lower_weight: lower_weight * along_eye,
            hold: near_margins.max(in_the_socket),
        }
    }

    fn turned(&self, motion: &LidMotion, strength: f32, eye: &Opening, from_center: Vec3) -> Vec3 {
        let closure = (strength * motion.closure()).clamp(0.0, 1.0);
        let fraction = self.upper_weight * sample(&motion.upper, self.place)
            + self.lower_weight * sample(&motion.lower, self.place);
        let turned = Quat::from_rotation_x(-strength * fraction * (self.gap + closure * OVERLAP))
            * from_center;
        let forward =
            CLEARANCE * eye.radius * closure * self.upper_weight * ease(0.0, 0.6, self.gap);
        turned + turned.normalize_or_zero() * forward
    }
}
