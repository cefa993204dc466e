//! Tells which points the posed skin hides from a viewer who is far away on +Z.

use std::collections::HashMap;

use glam::{Vec3, Vec3Swizzles, vec3};

use super::pose::Pose;

/// Centimetres. Triangles are listed by the upright strips of this width that they reach into.
const STRIP_WIDTH: f32 = 0.1;

pub struct FrontView {
    /// The skin's triangles that face the viewer.
    strips: HashMap<i32, Vec<[Vec3; 3]>>,
}

fn strip_of(point: Vec3) -> i32 {
    (point.x / STRIP_WIDTH).floor() as i32
}

impl FrontView {
    pub fn of_skin(pose: &Pose) -> FrontView {
        let head = pose.mesh("head");
        let mut strips: HashMap<i32, Vec<[Vec3; 3]>> = HashMap::new();
        for corners in head.triangles {
            if triangle_normal(&head.positions, corners).z > 0.0 {
                let [a, b, c] = corners.map(|corner| head.positions[corner]);
                for strip in strip_of(a.min(b).min(c))..=strip_of(a.max(b).max(c)) {
                    strips.entry(strip).or_default().push([a, b, c]);
                }
            }
        }
        FrontView { strips }
    }

    pub fn hides(&self, point: Vec3) -> bool {
        let mut triangles = self.strips.get(&strip_of(point)).into_iter().flatten();
        triangles.any(|triangle| is_in_front(triangle, point))
    }

    /// The first of `points` that the skin does not hide.
    pub fn first_visible(&self, points: &[Vec3]) -> Option<Vec3> {
        points.iter().copied().find(|&point| !self.hides(point))
    }
}

/// The normal of a counter-clockwise triangle. It is not of unit length.
pub fn triangle_normal(positions: &[Vec3], corners: [usize; 3]) -> Vec3 {
    let [a, b, c] = corners.map(|corner| positions[corner]);
    (b - a).cross(c - a)
}

/// Whether a ray from `point` along +Z hits a triangle that faces +Z.
fn is_in_front(triangle: &[Vec3; 3], point: Vec3) -> bool {
    let [a, b, c] = triangle.map(|corner| corner - point);
    // These are the ray's barycentric coordinates, scaled by a positive number.
    let weights = vec3(
        b.xy().perp_dot(c.xy()),
        c.xy().perp_dot(a.xy()),
        a.xy().perp_dot(b.xy()),
    );
    let is_inside = weights.min_element() >= 0.0;
    is_inside && weights.dot(vec3(a.z, b.z, c.z)) > 0.0
}
