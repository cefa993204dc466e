//! The hair's texture: light and dark streaks that run along the locks, made from a sum of sines.

use std::f32::consts::TAU;

use glam::{Vec3, vec3};
use image::RgbImage;

use crate::color::to_pixel;
use crate::material::Material;

/// In pixels. The width runs across a lock, and the height along it.
const WIDTH: u32 = 512;
const HEIGHT: u32 = 64;

/// One sine across the texture.
struct Wave {
    /// Radians over the texture's width. With whole turns, the texture repeats.
    frequency: f32,
    /// As a fraction of the hair's brightness.
    amplitude: f32,
}

#[rustfmt::skip]
const WAVES: [Wave; 6] = [
    Wave { frequency:   3.0 * TAU, amplitude: 0.05 },
    Wave { frequency:   8.0 * TAU, amplitude: 0.05 },
    Wave { frequency:  19.0 * TAU, amplitude: 0.06 },
    Wave { frequency:  37.0 * TAU, amplitude: 0.06 },
    Wave { frequency:  61.0 * TAU, amplitude: 0.06 },
    Wave { frequency: 101.0 * TAU, amplitude: 0.05 },
];

/// Streaks change green and blue more than red, so the light ones are less saturated.
const CHANNEL_GAINS: Vec3 = vec3(1.0, 1.2, 1.2);

/// The picture that colours the hair.
pub fn strand_texture() -> RgbImage {
    let mut texture = RgbImage::new(WIDTH, HEIGHT);
    for (x, y, pixel) in texture.enumerate_pixels_mut() {
        let u = x as f32 / WIDTH as f32;
        let v = y as f32 / HEIGHT as f32;
        let streak: f32 = WAVES.iter().map(|wave| wave.sample(u, v)).sum();
        let gain = Vec3::ONE + CHANNEL_GAINS * streak;
        *pixel = to_pixel(Material::Hair.color() * gain);
    }
    texture
}

impl Wave {
    fn sample(&self, u: f32, v: f32) -> f32 {
        // The phase wanders along the lock, differently for each wave, so no streak is straight.
        let phase = 1.5 * (4.0 * v + self.frequency / TAU).sin();
        self.amplitude * (self.frequency * u + phase).sin()
    }
}
