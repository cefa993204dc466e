//! A line of sight, and where it meets a triangle (Möller and Trumbore 1997).

use glam::Vec3;

#[derive(Debug, Clone, Copy)]
pub struct Ray {
    pub origin: Vec3,
    /// A unit vector.
    pub direction: Vec3,
}

impl Ray {
    pub fn towards(origin: Vec3, point: Vec3) -> Self {
        let direction = (point - origin).normalize_or_zero();
        Self { origin, direction }
    }

    pub fn at(self, distance: f32) -> Vec3 {
        self.origin + distance * self.direction
    }

    /// Returns `None` if the ray misses. The triangle may face either way.
    pub fn distance_to_triangle(self, [a, b, c]: [Vec3; 3]) -> Option<f32> {
        let (ab, ac, from_a) = (b - a, c - a, self.origin - a);
        let p = self.direction.cross(ac);
        let q = from_a.cross(ab);
        let determinant = ab.dot(p);

        let u = from_a.dot(p) / determinant;
        let v = self.direction.dot(q) / determinant;
        let distance = ac.dot(q) / determinant;
        let is_inside = u >= 0.0 && v >= 0.0 && u + v <= 1.0;
        (is_inside && distance > 0.0).then_some(distance)
    }
}
