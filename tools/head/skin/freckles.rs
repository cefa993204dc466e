//! Freckles over the nose and cheeks. They are in a texture that tints the vertex colours.

use glam::{Vec2, Vec3, vec2};
use image::RgbImage;

use super::unwrap::point_of_pixel;
use crate::color::{rgb, to_pixel};
use crate::math::{
    INVERSE_BRONZE_RATIO, INVERSE_PLASTIC_RATIO, INVERSE_PLASTIC_RATIO_SQUARED,
    INVERSE_SILVER_RATIO, mix, quasi_random, smoothstep,
};

/// The texture's width and height.
const PIXELS: u32 = 768;

const FRECKLE_COUNT: usize = 70;
/// What a fully opaque freckle would multiply the skin by.
const TINT: Vec3 = rgb(0xcfb39c);

/// The picture that tints the skin. It is white between the freckles.
pub fn freckle_texture() -> RgbImage {
    let freckles: Vec<Freckle> = (1..=FRECKLE_COUNT).map(Freckle::numbered).collect();
    let mut texture = RgbImage::new(PIXELS, PIXELS);
    for (x, y, pixel) in texture.enumerate_pixels_mut() {
        let point = point_of_pixel(x, y, PIXELS);
        let opacity = freckles
            .iter()
            .map(|freckle| freckle.opacity_at(point))
            .fold(0.0, f32::max);
        *pixel = to_pixel(Vec3::ONE.lerp(TINT, opacity));
    }
    texture
}

/// A soft disc on the unrolled skin. Lengths are in centimetres.
struct Freckle {
    centre: Vec2,
    radius: f32,
    /// The opacity at the freckle's centre, from 0 to 1.
    opacity: f32,
}

impl Freckle {
    fn numbered(number: usize) -> Freckle {
        let across = quasi_random(number, INVERSE_PLASTIC_RATIO);
        let up = quasi_random(number, INVERSE_PLASTIC_RATIO_SQUARED);
        let size = quasi_random(number, INVERSE_SILVER_RATIO);
        let strength = quasi_random(number, INVERSE_BRONZE_RATIO);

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
