//! Tells which points the posed skin hides from a viewer who is far away on +Z.

use glam::{Vec3, Vec3Swizzles, vec3};

use super::pose::{Pose, part_named};

pub struct FrontView {
    /// The skin's triangles that face the viewer.
    triangles: Vec<[Vec3; 3]>,
}

impl FrontView {
    pub fn of_skin(pose: &Pose) -> FrontView {
        let head = part_named("head");
        let positions = pose.positions(head);
        let mut triangles = Vec::new();
        for corners in head.mesh.triangles() {
            if triangle_normal(&positions, corners).z > 0.0 {
                triangles.push(corners.map(|corner| positions[corner]));
            }
        }
        FrontView { triangles }
    }

    pub fn hides(&self, point: Vec3) -> bool {
        self.triangles
            .iter()
            .any(|triangle| is_in_front(triangle, point))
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
