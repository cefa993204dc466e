//! Two small formulas that much of the geometry uses.

use glam::Vec3;

use crate::curve::smoothstep;

/// GLSL's `smoothstep`: goes from 0 at `from` to 1 at `to`. Here `to` may be the lesser.
pub fn ease(from: f32, to: f32, value: f32) -> f32 {
    smoothstep(((value - from) / (to - from)).into()) as f32
}

/// A vector along a triangle's normal, whose length is twice its area.
#[inline]
pub fn area_vector([a, b, c]: [Vec3; 3]) -> Vec3 {
    (b - a).cross(c - a)
}
