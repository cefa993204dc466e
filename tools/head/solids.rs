//! Simple solids. The sculpt blends their signed distances, which are negative inside. The paint
//! and the shapes use ellipsoids as soft brushes.

use glam::Vec3;

use crate::math::{bell, mix};

/// An axis-aligned ellipsoid.
#[derive(Clone, Copy)]
pub struct Ellipsoid {
    pub centre: Vec3,
    pub radii: Vec3,
}

impl Ellipsoid {
    /// The signed distance to first order, which is accurate near the surface.
    pub fn distance(self, point: Vec3) -> f32 {
        let scaled = (point - self.centre) / self.radii;
        scaled.length() * (scaled.length() - 1.0) / (scaled / self.radii).length()
    }

    /// The weight of a soft brush: 1 at the centre, falling to exactly 0 at the surface.
    pub fn falloff(self, point: Vec3) -> f32 {
        let scaled = (point - self.centre) / self.radii;
        bell(scaled.length())
    }
}

/// A capsule whose radius tapers from one end to the other.
#[derive(Clone, Copy)]
pub struct Capsule {
    pub start: Vec3,
    pub start_radius: f32,
    pub end: Vec3,
    pub end_radius: f32,
}

impl Capsule {
    /// The signed distance, which is exact if the two radii are equal.
    pub fn distance(self, point: Vec3) -> f32 {
        let axis = self.end - self.start;
        let along = ((point - self.start).dot(axis) / axis.length_squared()).clamp(0.0, 1.0);
        let nearest_on_axis = self.start.lerp(self.end, along);
        point.distance(nearest_on_axis) - mix(self.start_radius, self.end_radius, along)
    }
}

/// The union of two signed distances, with a fillet about `width` wide that is continuous in
/// curvature.
pub fn smooth_min(first: f32, second: f32, width: f32) -> f32 {
    let overlap = (1.0 - (first - second).abs() / width).max(0.0);
    first.min(second) - overlap.powi(3) * width / 6.0
}
