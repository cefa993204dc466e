//! Stacks pictures into one, so that a shader can read any number of them through one sampler.

use image::{RgbaImage, imageops};

use crate::formats::media::picture;
use crate::rig::Texture;
use crate::shared::Shared;

/// Pixels. Any driver that is still in use takes a texture this tall.
const TALLEST_ATLAS: u32 = 16_384;

/// The pictures, from the top down, all at one size. There must be at least one.
pub fn stacked(pictures: &[Shared<Texture>]) -> Texture {
    let count = pictures.len() as u32;
    let mut width = 1;
    let mut height = 1;
    for picture in pictures {
        width = width.max(picture.pixels.width());
        height = height.max(picture.pixels.height());
    }
    height = height.min(TALLEST_ATLAS / count);

    let mut levels = Vec::new();
    for picture in pictures {
        if picture.pixels.dimensions() == (width, height) {
            levels.extend(picture.pixels.as_raw());
        } else {
            levels.extend(
                imageops::resize(&picture.pixels, width, height, imageops::Triangle).as_raw(),
            );
        }
    }
    let pixels = RgbaImage::from_raw(width, height * count, levels).expect("all have one size");
    Texture {
        name: pictures[0].name.clone(),
        has_alpha: picture::has_alpha(&pixels),
        pixels,
        encoded: None,
    }
}
