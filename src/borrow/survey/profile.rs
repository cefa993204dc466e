//! Finds the points of a face's profile, along its midline.

use glam::Vec3;

use crate::borrow::depth_map::DepthMap;
use crate::borrow::math::{best, steps};

/// The foremost point near a height.
pub fn nose_tip(front: &DepthMap, near_y: f32) -> Vec3 {
    furthest_along(front, Vec3::Z, near_y + 0.6, near_y - 0.6)
}

/// The bottom of the nose, where the upper lip begins. Anatomists call it the subnasale.
pub fn nose_base(front: &DepthMap, nose_tip: Vec3, nose_to_mouth: f32) -> Vec3 {
    let lowest = nose_tip.y - 0.65 * nose_to_mouth;
    furthest_along(front, Vec3::new(0.0, 0.5, -1.0), nose_tip.y - 0.2, lowest)
}

/// Where the front of the chin turns into its underside.
pub fn chin(front: &DepthMap, mouth: Vec3) -> Vec3 {
    const DROP_TO_NECK: f32 = 1.0;
    let highest = mouth.y - 1.6;
    let mut lowest = highest;
    for below in steps(1.6, 6.5, front.pixel) {
        let y = mouth.y - below;
        if front.z(0.0, y) < front.z(0.0, y + 0.2) - DROP_TO_NECK {
            break;
        }
        lowest = y;
    }
    furthest_along(front, Vec3::new(0.0, -0.8, 1.0), highest, lowest)
}

fn furthest_along(front: &DepthMap, direction: Vec3, highest: f32, lowest: f32) -> Vec3 {
    let points = steps(lowest, highest, front.pixel).map(|y| front.point(0.0, y));
    best(points, |point| point.dot(direction)).unwrap_or(front.point(0.0, highest))
}
