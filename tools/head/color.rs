//! Colours, held as sRGB vectors whose channels run from 0 to 1.

use glam::{Vec3, vec3};
use image::Rgb;

/// The colour written as `0xRRGGBB`.
pub const fn rgb(hex: u32) -> Vec3 {
    let [_, red, green, blue] = hex.to_be_bytes();
    vec3(
        red as f32 / 255.0,
        green as f32 / 255.0,
        blue as f32 / 255.0,
    )
}

/// The 8-bit pixel nearest to `color`.
pub fn to_pixel(color: Vec3) -> Rgb<u8> {
    let channels = (color * 255.0).round().to_array();
    Rgb(channels.map(|channel| channel as u8))
}
