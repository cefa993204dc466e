//! Finds what is inside the mouth, and which of it rides on the jaw.

use glam::{Affine3A, Vec2, Vec3, vec2};

use crate::borrow::donor::DonorShape;
use crate::borrow::figure::Shell;
use crate::borrow::math::{ease, mean, share};
use crate::borrow::survey::Head;

/// A point this far from the plane of the bite is wholly of one jaw.
const CLEAR_OF_BITE: f32 = 0.6;
/// A shell lines a jaw if more than this share of its nodes are wholly of that jaw.
const MIN_SHARE_ON_A_JAW: f32 = 0.15;
/// Of a shell in the mouth, more than this share cannot be seen from in front.
const MIN_SHARE_HIDDEN: f32 = 0.8;

pub struct Jaw {
    /// The shells inside the mouth: teeth, gums and tongue.
    pub shells: Vec<usize>,
    pub riders: Vec<JawRider>,
    /// The size of the lower face, where the donor's is 1.
    pub scale: f32,
    to_donor: Affine3A,
    bite: BitePlane,
}

pub struct JawRider {
    pub node: u32,
    /// The fraction of the jaw's move that it takes.
    pub weight: f32,
    /// 1 at the tip of the tongue, and 0 at its root and off it.
    pub along_tongue: f32,
}

/// Where the upper teeth meet the lower.
struct BitePlane {
    /// Z and Y of a point in it.
    through: Vec2,
    /// How Y changes with Z.
    slope: f32,
}

impl Jaw {
    pub fn new(donor: &Head, head: &Head) -> Self {
        let mut shells: Vec<usize> = (0..head.figure.shells.len()).collect();
        shells.retain(|&shell| shell != head.skin && is_in_mouth(head, &head.figure.shells[shell]));
        let size = |head: &Head| (head.lips.half_width() * head.chin.y.abs()).sqrt();
        let scale = (size(head) / size(donor)).clamp(0.6, 1.35);
        let mut jaw = Self {
            bite: BitePlane::between(head, &shells),
            to_donor: Affine3A::from_translation(donor.lips.middle())
                * Affine3A::from_scale(Vec3::splat(scale.recip()))
                * Affine3A::from_translation(-head.lips.middle()),
            riders: Vec::new(),
            shells: shells.clone(),
            scale,
        };
        for shell in shells {
            jaw.add_riders(head, &head.figure.shells[shell]);
        }
        jaw
    }

    /// How a shape moves a point that is fixed to the jaw.
    pub fn move_of(&self, shape: &DonorShape, point: Vec3) -> Vec3 {
        self.scale
            * shape
                .jaw
                .transform_point3(self.to_donor.transform_point3(point))
    }

    /// For the lining of the mouth: 0 on its roof and 1 on its floor.
    pub fn weight_at(&self, point: Vec3) -> f32 {
        ease(CLEAR_OF_BITE, -CLEAR_OF_BITE, self.bite.height_above(point))
    }

    fn add_riders(&mut self, head: &Head, shell: &Shell) {
        let bounds = head.figure.bounds(shell);
        let is_tongue = is_a_tongue(head, shell) && self.bite.height_above(bounds.center()) < 0.4;
        let weight_of_all = if is_tongue {
            Some(1.0)
        } else {
            self.weight_of_whole(head, shell)
        };
        for &node in &shell.nodes {
            let point = head.figure.at(node);
            let along_tongue = if is_tongue {
                ease(bounds.min.z, bounds.max.z, point.z)
            } else {
                0.0
            };
            self.riders.push(JawRider {
                node,
                weight: weight_of_all.unwrap_or_else(|| self.weight_at(point)),
                along_tongue,
            });
        }
    }

    /// `None` for a shell that lines both jaws.
    fn weight_of_whole(&self, head: &Head, shell: &Shell) -> Option<f32> {
        let heights = shell
            .nodes
            .iter()
            .map(|&node| self.bite.height_above(head.figure.at(node)));
        let above = share(heights.clone().map(|height| height > CLEAR_OF_BITE));
        let below = share(heights.clone().map(|height| height < -CLEAR_OF_BITE));
        if above.min(below) > MIN_SHARE_ON_A_JAW {
            return None;
        }
        let is_lower = match (shell.name.has("low|bottom"), shell.name.has("up|top")) {
            (true, false) => true,
            (false, true) => false,
            _ => mean(heights) < 0.0,
        };
        Some(f32::from(is_lower))
    }
}

impl BitePlane {
    /// The line of least squares through the shells' centres. Where they are few, a usual bite
    /// outweighs them.
    fn between(head: &Head, shells: &[usize]) -> Self {
        let mouth = head.lips.middle();
        let front = vec2(mouth.z - 1.0, mouth.y - 0.25);
        let back = vec2(mouth.z - 5.0, mouth.y);
        let mut points = [front, back].repeat(3);
        for &shell in shells {
            let center = head.figure.bounds(&head.figure.shells[shell]).center();
            points.push(vec2(center.z, center.y));
        }
        let through = points.iter().sum::<Vec2>() / points.len() as f32;
        let moments: Vec2 = points
            .iter()
            .map(|point| (point - through) * (point.x - through.x))
            .sum();
        Self {
            through,
            slope: moments.y / moments.x,
        }
    }

    fn height_above(&self, point: Vec3) -> f32 {
        point.y - self.through.y - self.slope * (point.z - self.through.x)
    }
}

fn is_in_mouth(head: &Head, shell: &Shell) -> bool {
    let bounds = head.figure.bounds(shell);
    let from_mouth = bounds.center() - head.lips.middle();
    let is_near =
        from_mouth.x.abs() < 4.0 && from_mouth.y.abs() < 3.2 && (-8.5..0.0).contains(&from_mouth.z);
    if !is_near || bounds.size().max_element() > 13.0 {
        return false;
    }
    let is_hidden = |point: Vec3| {
        head.front.z(point.x, point.y) > point.z + 0.15 || head.lips.distance_to(point) < 0.1
    };
    let points = shell.nodes.iter().map(|&node| head.figure.at(node));
    share(points.map(is_hidden)) > MIN_SHARE_HIDDEN
}

/// Gums and rows of teeth are arches. A tongue fills the middle.
fn is_a_tongue(head: &Head, shell: &Shell) -> bool {
    let bounds = head.figure.bounds(shell);
    let (center, size) = (bounds.center(), bounds.size());
    let is_central = |point: Vec3| {
        (point.x - center.x).abs() < 0.15 * size.x && (point.z - center.z).abs() < 0.15 * size.z
    };
    let fills_the_middle = shell
        .nodes
        .iter()
        .any(|&node| is_central(head.figure.at(node)));
    fills_the_middle
        && center.x.abs() < 0.5
        && (1.5..5.2).contains(&size.x)
        && size.z > 2.0
        && size.y < size.z
}
