//! Finds the teeth, gums and tongue inside a head's mouth, and which of them move with the jaw.

use glam::{Affine3A, Vec2, Vec3, Vec3Swizzles, vec2};

use crate::borrow::landmarks::Head;
use crate::borrow::math::{fraction_true, mean, scale_and_move};
use crate::borrow::source::SourceShape;
use crate::borrow::welded::Shell;
use crate::rig::ease;

/// A point this far from the plane of the bite belongs wholly to one jaw.
const CLEAR_OF_BITE: f32 = 0.6;
/// A shell spans both jaws if more than this fraction of its nodes belong wholly to each.
const MIN_FRACTION_ON_A_JAW: f32 = 0.15;
/// A shell is in the mouth only if more than this fraction of it is hidden from the front.
const MIN_FRACTION_HIDDEN: f32 = 0.8;

pub struct Jaw {
    /// The shells inside the mouth: teeth, gums and tongue.
    pub shells: Vec<usize>,
    /// The nodes of those shells.
    pub nodes: Vec<MouthNode>,
    /// The size of the lower face, where the source's is 1.
    pub scale: f32,
    to_source: Affine3A,
    /// The Z and Y of a point in the plane where the upper teeth meet the lower.
    bite_point: Vec2,
    /// How that plane's Y changes with Z.
    bite_slope: f32,
}

pub struct MouthNode {
    pub node: u32,
    /// The fraction of the jaw's motion that the node takes.
    pub jaw_weight: f32,
    /// This is 1 at the tip of the tongue, and 0 at its root and on other shells.
    pub tongue_weight: f32,
}

impl Jaw {
    pub fn new(source: &Head, head: &Head) -> Self {
        let is_inside = |shell: &Shell| is_in_mouth(head, shell);
        let shells = head.welded.shells_besides(head.skin, is_inside);
        let size = |head: &Head| (head.lips.half_width() * head.chin.y.abs()).sqrt();
        let scale = (size(head) / size(source)).clamp(0.6, 1.35);
        let (bite_point, bite_slope) = fit_bite_plane(head, &shells);
        let mut jaw = Self {
            shells: shells.clone(),
            nodes: Vec::new(),
            scale,
            to_source: scale_and_move(head.lips.middle(), scale.recip(), source.lips.middle()),
            bite_point,
            bite_slope,
        };
        for shell in shells {
            jaw.add_nodes(head, &head.welded.shells[shell]);
        }
        jaw
    }

    /// How far a shape moves a point that is fixed to the jaw.
    pub fn offset_at(&self, shape: &SourceShape, point: Vec3) -> Vec3 {
        let on_source = self.to_source.transform_point3(point);
        self.scale * shape.jaw.transform_point3(on_source)
    }

    /// How much the jaw moves the lining of the mouth: 0 on its roof and 1 on its floor.
    pub fn weight_at(&self, point: Vec3) -> f32 {
        ease(CLEAR_OF_BITE, -CLEAR_OF_BITE, self.above_bite(point))
    }

    fn above_bite(&self, point: Vec3) -> f32 {
        point.y - self.bite_point.y - self.bite_slope * (point.z - self.bite_point.x)
    }

    fn add_nodes(&mut self, head: &Head, shell: &Shell) {
        let bounds = shell.bounds;
        let is_tongue = is_a_tongue(head, shell) && self.above_bite(bounds.center()) < 0.4;
        let is_lower = is_tongue.then_some(true).or(self.is_lower(head, shell));
        for &node in &shell.nodes {
            let point = head.at(node);
            let towards_tip = ease(bounds.min.z, bounds.max.z, point.z);
            self.nodes.push(MouthNode {
                node,
                jaw_weight: is_lower.map_or(self.weight_at(point), f32::from),
                tongue_weight: if is_tongue { towards_tip } else { 0.0 },
            });
        }
    }

    /// Whether a whole shell belongs to the lower jaw. Returns `None` if it spans both jaws.
    fn is_lower(&self, head: &Head, shell: &Shell) -> Option<bool> {
        let heights = head.points(shell).map(|point| self.above_bite(point));
        let above = fraction_true(heights.clone().map(|height| height > CLEAR_OF_BITE));
        let below = fraction_true(heights.clone().map(|height| height < -CLEAR_OF_BITE));
        if above.min(below) > MIN_FRACTION_ON_A_JAW {
            return None;
        }
        match (shell.name.has("low|bottom"), shell.name.has("up|top")) {
            (true, false) => Some(true),
            (false, true) => Some(false),
            _ => Some(mean(heights) < 0.0),
        }
    }
}

/// Fits a line through the shells' centres as seen from the side, by least squares, and returns a
/// point on it and its slope. Where the shells are few, points of a usual bite outweigh them.
fn fit_bite_plane(head: &Head, shells: &[usize]) -> (Vec2, f32) {
    let mouth = head.lips.middle().zy();
    let mut points = [mouth - vec2(1.0, 0.25), mouth - vec2(5.0, 0.0)].repeat(3);
    for &shell in shells {
        points.push(head.welded.shells[shell].bounds.center().zy());
    }
    let centroid = points.iter().sum::<Vec2>() / points.len() as f32;
    let moment = |point: &Vec2| (point - centroid) * (point.x - centroid.x);
    let moments: Vec2 = points.iter().map(moment).sum();
    (centroid, moments.y / moments.x)
}

fn is_in_mouth(head: &Head, shell: &Shell) -> bool {
    let from_lips = shell.bounds.center() - head.lips.middle();
    let is_near =
        from_lips.x.abs() < 4.0 && from_lips.y.abs() < 3.2 && (-8.5..0.0).contains(&from_lips.z);
    let is_hidden = |point: Vec3| {
        head.front.z(point.x, point.y) > point.z + 0.15 || head.lips.distance_to(point) < 0.1
    };
    is_near
        && shell.bounds.size().max_element() <= 13.0
        && fraction_true(head.points(shell).map(is_hidden)) > MIN_FRACTION_HIDDEN
}

/// Seen from above, gums and rows of teeth are arches, and a tongue fills the middle.
fn is_a_tongue(head: &Head, shell: &Shell) -> bool {
    let (center, size) = (shell.bounds.center(), shell.bounds.size());
    let is_central = |point: Vec3| (point - center).abs().xz().cmplt(0.15 * size.xz()).all();
    head.points(shell).any(is_central)
        && center.x.abs() < 0.5
        && (1.5..5.2).contains(&size.x)
        && size.z > 2.0
        && size.y < size.z
}
