//! Moves eyes that were cut out of the skin. Such an eye is seldom round enough to turn, so it
//! slides under its lids to look about. It also draws back as they close, to stay behind them.

use glam::{Vec2, Vec3, vec2};

use crate::borrow::landmarks::{EyeOpening, Head, Socket};
use crate::borrow::math::{sample, steps};
use crate::borrow::source::SourceShape;
use crate::facs::{Look, Side};
use crate::rig::ease;

/// How far the iris slides across and up for a full look, as a fraction of the eye's width.
const TRAVEL: Vec2 = vec2(0.21, 0.14);
/// A sliding eye stays this far behind the lids.
const CLEARANCE: f32 = 0.1;

pub struct CutOutEye {
    side: Side,
    nodes: Vec<u32>,
    /// How far the eye draws back in a full blink.
    retraction: f32,
}

impl CutOutEye {
    /// Returns `None` for any other kind of eye.
    pub fn new(head: &Head, side: Side) -> Option<Self> {
        let eye = &head.eyes[side];
        let Socket::CutOut(shells) = &eye.socket else {
            return None;
        };
        let nodes = shells
            .iter()
            .flat_map(|&shell| &head.welded.shells[shell].nodes);
        // A blended lid travels in a straight line, which passes inside an eye that bulges.
        let bulges =
            itertools::iproduct!(steps(0.1, 0.9, 0.1), steps(0.2, 0.8, 0.2)).map(|(t, height)| {
                let on_line = sample(&eye.lower, t).lerp(sample(&eye.upper, t), height);
                head.front.z(on_line.x, on_line.y) - on_line.z
            });
        Some(Self {
            side,
            nodes: nodes.copied().collect(),
            retraction: (3.0 * bulges.fold(0.0, f32::max) + CLEARANCE).min(1.0),
        })
    }

    /// `closure` is the fraction of the eye that the shape's lids cover.
    pub fn apply(&self, head: &Head, shape: &SourceShape, closure: f32, offsets: &mut [Vec3]) {
        let look = shape
            .reading
            .look()
            .filter(|_| shape.reading.side == Some(self.side));
        let direction = look.map(|look| match look {
            Look::Left => Vec2::X,
            Look::Right => Vec2::NEG_X,
            Look::Up => Vec2::Y,
            _ => Vec2::NEG_Y,
        });
        for &node in &self.nodes {
            let slide =
                direction.map(|towards| slide(head, &head.eyes[self.side], head.at(node), towards));
            offsets[node as usize] =
                slide.unwrap_or_default() - Vec3::Z * closure * self.retraction;
        }
    }
}

/// The corners hold still, so the white stretches on one side of the iris and shrinks on the other.
fn slide(head: &Head, eye: &EyeOpening, point: Vec3, direction: Vec2) -> Vec3 {
    let from_middle = (eye.t_at(point.x) - 0.5).abs();
    let to = point.truncate() + direction * TRAVEL * eye.width() * ease(0.62, 0.15, from_middle);
    let on_ball = |at: Vec2| {
        let squared = eye.radius.powi(2) - at.distance_squared(eye.center.truncate());
        squared.max(0.3 * eye.radius.powi(2)).sqrt()
    };
    let mut z = point.z + on_ball(to) - on_ball(point.truncate());
    if eye.depth_inside(to.extend(z)) < CLEARANCE {
        z = z.min(head.front.z(to.x, to.y).max(z - 1.0));
    }
    to.extend(z - CLEARANCE) - point
}
