//! Freckles over the nose and cheeks. They are in a texture that is projected from the front and
//! tints the vertex colours.

use glam::{Vec2, Vec3, Vec3Swizzles, vec2};
use image::RgbImage;

use crate::color::{rgb, to_pixel};
use crate::math::{mix, smoothstep};

/// The texture's width and height.
const PIXELS: u32 = 512;
/// The square of the front view that the texture covers, in centimetres.
const VIEW_CENTRE: Vec2 = vec2(0.0, -2.0);
const VIEW_WIDTH: f32 = 14.0;
/// Skin outside that square stays just inside the texture's blank border, so that it never wraps.
const MIN_UV: Vec2 = Vec2::splat(0.01);
const MAX_UV: Vec2 = Vec2::splat(0.99);

const FRECKLE_COUNT: usize = 70;
/// What a fully opaque freckle would multiply the skin by.
const TINT: Vec3 = rgb(0xcfb39c);

/// The texture coordinates of a point of the skin. The projection also casts freckles on the back
/// of the head, where the hair covers them.
pub fn uv(position: Vec3) -> Vec2 {
    let uv = (position.xy() - VIEW_CENTRE) / VIEW_WIDTH + 0.5;
    uv.clamp(MIN_UV, MAX_UV)
}

/// The picture that tints the skin. It is white between the freckles.
pub fn freckle_texture() -> RgbImage {
    let freckles: Vec<Freckle> = (1..=FRECKLE_COUNT).map(Freckle::numbered).collect();
    let mut texture = RgbImage::new(PIXELS, PIXELS);
    for (x, y, pixel) in texture.enumerate_pixels_mut() {
        let uv = vec2(x as f32, (PIXELS - y) as f32) / PIXELS as f32;
        let point = VIEW_CENTRE + (uv - 0.5) * VIEW_WIDTH;
        let opacity = freckles
            .iter()
            .map(|freckle| freckle.opacity_at(point))
            .fold(0.0, f32::max);
        *pixel = to_pixel(Vec3::ONE.lerp(TINT, opacity));
    }
    texture
}

/// A soft disc in the front view. Lengths are in centimetres.
struct Freckle {
    centre: Vec2,
    radius: f32,
    /// The opacity at the freckle's centre, from 0 to 1.
    opacity: f32,
}

impl Freckle {
    fn numbered(number: usize) -> Freckle {
        let across = quasi_random(number, 0.754_878);
        let up = quasi_random(number, 0.569_84);
        let size = quasi_random(number, 0.414_214);
        let strength = quasi_random(number, 0.302_776);

        // The freckles lie in a band that crosses the nose and drops onto each cheek. Size and
        // strength also jitter the position.
        let x = mix(-4.9, 4.9, across) + 0.4 * (strength - 0.5);
        let band_y = mix(-1.55, -2.65, smoothstep(0.2, 2.6, x.abs()));
        let y = band_y + 1.3 * (up - 0.5) + 0.3 * (size - 0.5);
        Freckle {
            centre: vec2(x, y),
            radius: mix(0.045, 0.095, size * size),
            opacity: mix(0.25, 0.65, strength),
        }
    }

    fn opacity_at(&self, point: Vec2) -> f32 {
        let distance = point.distance(self.centre);
        self.opacity * smoothstep(1.3 * self.radius, 0.5 * self.radius, distance)
    }
}

/// A number from 0 to 1. The multiples of an irrational `step` scatter without clumps, and the same
/// way on every platform.
fn quasi_random(number: usize, step: f32) -> f32 {
    (number as f32 * step).fract()
}
