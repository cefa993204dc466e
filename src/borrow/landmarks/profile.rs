//! Finds the landmarks of a face's profile, along its midline: the nose and the chin.

use glam::Vec3;

use crate::borrow::front_view::FrontView;
use crate::borrow::math::{argmax, steps};

/// The foremost point near a height.
pub fn nose_tip(front: &FrontView, near_y: f32) -> Vec3 {
    furthest_along(front, Vec3::Z, near_y + 0.6, near_y - 0.6)
}

/// The bottom of the nose, where the upper lip begins. Anatomists call it the subnasale.
pub fn nose_base(front: &FrontView, nose_tip: Vec3, nose_to_mouth: f32) -> Vec3 {
    let lowest = nose_tip.y - 0.65 * nose_to_mouth;
    furthest_along(front, Vec3::new(0.0, 0.5, -1.0), nose_tip.y - 0.2, lowest)
}

/// Where the front of the chin turns into its underside.
pub fn chin(front: &FrontView, mouth: Vec3) -> Vec3 {
    /// The search stops where the depth jumps back by this much, from the chin to the neck.
    const JUMP_TO_NECK: f32 = 1.0;
    let highest = mouth.y - 1.6;
    let heights = steps(1.6, 6.5, front.pixel).map(|below| mouth.y - below);
    let on_chin = heights.take_while(|&y| front.z(0.0, y) >= front.z(0.0, y + 0.2) - JUMP_TO_NECK);
    let lowest = on_chin.last().unwrap_or(highest);
    furthest_along(front, Vec3::new(0.0, -0.8, 1.0), highest, lowest)
}

fn furthest_along(front: &FrontView, direction: Vec3, highest: f32, lowest: f32) -> Vec3 {
    let points = steps(lowest, highest, front.pixel).map(|y| front.point(0.0, y));
    argmax(points, |point| point.dot(direction)).unwrap_or(front.point(0.0, highest))
}
