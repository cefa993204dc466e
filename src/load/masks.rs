//! Lays a separate image of opacity into a texture's alpha.

use image::{Rgba, RgbaImage, imageops};

use crate::formats::media::picture;
use crate::rig::Texture;

/// With no `color`, the result is white. It has the size of the larger of the two.
pub fn masked(color: Option<&Texture>, mask: &Texture) -> Texture {
    let white = RgbaImage::from_pixel(1, 1, Rgba([u8::MAX; 4]));
    let colors = color.map_or(&white, |texture| &texture.pixels);
    let width = colors.width().max(mask.pixels.width());
    let height = colors.height().max(mask.pixels.height());
    let resized = |image: &RgbaImage| imageops::resize(image, width, height, imageops::Triangle);

    let mut pixels = resized(colors);
    // A grey image has its level in every colour, so any of them will do.
    let channel = if mask.has_alpha { 3 } else { 1 };
    for (pixel, opacity) in pixels.pixels_mut().zip(resized(&mask.pixels).pixels()) {
        pixel[3] = opacity[channel];
    }
    Texture {
        name: color.unwrap_or(mask).name.clone(),
        has_alpha: picture::has_alpha(&pixels),
        pixels,
        encoded: None,
    }
}
