//! Freckles over the nose and cheeks, in a picture that is projected from the front and tints the vertex colours.

use glam::{Vec2, Vec3, Vec3Swizzles, vec2};
use image::{Rgb, RgbImage};

use crate::math::{mix, ramp};
use crate::mesh::rgb;

const PIXELS: u32 = 512;
/// The square of the front view that the picture covers, in centimetres.
const CENTRE: Vec2 = vec2(0.0, -2.0);
const WIDTH: f32 = 14.0;

const COUNT: usize = 70;
const TINT: Vec3 = rgb(0xcfb39c);

pub fn uv(point: Vec3) -> Vec2 {
    // The freckles that this also casts on the back of the head are under the hair.
    let uv = (point.xy() - CENTRE) / WIDTH + 0.5;
    uv.clamp(Vec2::splat(0.01), Vec2::splat(0.99))
}

struct Freckle {
    centre: Vec2,
    radius: f32,
    strength: f32,
}

impl Freckle {
    /// Multiples of irrational numbers scatter them without clumps, and the same way everywhere.
    fn numbered(i: usize) -> Freckle {
        let [across, up, size, strength] =
            [0.754_878, 0.569_84, 0.414_214, 0.302_776].map(|step: f32| (i as f32 * step).fract());
        let x = mix(-4.9, 4.9, across) + 0.4 * (strength - 0.5);
        let middle = mix(-1.55, -2.65, ramp(0.2, 2.6, x.abs()));
        let centre = vec2(x, middle + 1.3 * (up - 0.5) + 0.3 * (size - 0.5));
        Freckle {
            centre,
            radius: mix(0.045, 0.095, size * size),
            strength: mix(0.25, 0.65, strength),
        }
    }
}

pub fn picture() -> RgbImage {
    let freckles: Vec<Freckle> = (1..=COUNT).map(Freckle::numbered).collect();
    RgbImage::from_fn(PIXELS, PIXELS, |x, y| {
        let point = CENTRE + (vec2(x as f32, (PIXELS - y) as f32) / PIXELS as f32 - 0.5) * WIDTH;
        let cover = |f: &Freckle| {
            f.strength * ramp(1.3 * f.radius, 0.5 * f.radius, point.distance(f.centre))
        };
        let color = Vec3::ONE.lerp(TINT, freckles.iter().map(cover).fold(0.0, f32::max));
        Rgb((color * 255.0)
            .round()
            .to_array()
            .map(|channel| channel as u8))
    })
}
