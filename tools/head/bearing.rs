//! Spherical coordinates for the head. The whole skin can be seen from one point inside it, so a
//! direction from that point names a point of the skin. The skin's grid and the hair are laid out
//! in these coordinates.

use glam::{Vec2, Vec3, vec2, vec3};

/// The point from which bearings are taken.
pub const HEAD_CENTRE: Vec3 = vec3(0.0, -1.0, 0.0);

/// A direction from [`HEAD_CENTRE`], in degrees. `x` is the azimuth, which is 0 straight ahead and
/// 90 at the left ear. `y` is the elevation, which is 90 at the crown.
pub type Bearing = Vec2;

/// The bearing at which `point` is seen from [`HEAD_CENTRE`].
pub fn bearing_of(point: Vec3) -> Bearing {
    let direction = (point - HEAD_CENTRE).normalize();
    let azimuth = direction.x.atan2(direction.z);
    let elevation = direction.y.asin();
    vec2(azimuth.to_degrees(), elevation.to_degrees())
}

/// The unit vector that points along `bearing`.
pub fn direction_of(bearing: Bearing) -> Vec3 {
    let azimuth = bearing.x.to_radians();
    let elevation = bearing.y.to_radians();
    vec3(
        azimuth.sin() * elevation.cos(),
        elevation.sin(),
        azimuth.cos() * elevation.cos(),
    )
}
