//! The skin's texture coordinates. It is unrolled about an upright axis, so that the temples get as
//! many pixels as the nose.

use glam::{Vec2, Vec3, vec2};

use crate::math::{mix, smoothstep};

/// The radius at which the skin is unrolled, in centimetres. With this one, the middle of the face
/// keeps its X and Y.
const RADIUS: f32 = 8.0;
/// The square of the unrolled skin that a texture covers, in centimetres.
const CENTRE: Vec2 = vec2(0.0, -3.0);
pub const TEXTURE_WIDTH: f32 = 24.0;
/// Skin outside that square stays just inside the texture's blank border, so that it never wraps.
const MARGIN: f32 = 0.01;

pub fn uv(position: Vec3) -> Vec2 {
    let azimuth = position.x.atan2(position.z);
    let uv = (vec2(RADIUS * azimuth, position.y) - CENTRE) / TEXTURE_WIDTH + 0.5;
    let uv = uv.clamp(Vec2::splat(MARGIN), Vec2::splat(1.0 - MARGIN));
    // The faces that join the two sides at the back cross the texture along its blank top.
    let at_back = smoothstep(100.0, 125.0, azimuth.abs().to_degrees());
    uv.with_y(mix(uv.y, 1.0 - MARGIN, at_back))
}

/// The point of the unrolled skin that a pixel shows, in a texture that is `side` pixels wide.
pub fn point_of_pixel(x: u32, y: u32, side: u32) -> Vec2 {
    let uv = (vec2(x as f32, (side - 1 - y) as f32) + 0.5) / side as f32;
    CENTRE + (uv - 0.5) * TEXTURE_WIDTH
}
