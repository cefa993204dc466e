//! A picture as it comes back from the canvas, and the steps on the CPU that finish it.

use image::RgbaImage;

use super::smooth::smooth_edges;

/// Finishing needs no GL, so another thread can do it while the next picture is drawn.
pub struct Readback {
    /// The pixels have premultiplied alpha.
    pub(super) pixels: RgbaImage,
    /// Whether multisampling was skipped, so that the edges need anti-aliasing on the CPU.
    pub(super) needs_smoothing: bool,
    pub(super) is_transparent: bool,
}

impl Readback {
    pub fn finish(mut self) -> RgbaImage {
        if self.needs_smoothing {
            smooth_edges(&mut self.pixels);
        }
        if self.is_transparent {
            unpremultiply(&mut self.pixels);
        }
        self.pixels
    }
}

/// The canvas holds colour times alpha, and a PNG holds the colour itself.
fn unpremultiply(picture: &mut RgbaImage) {
    for pixel in picture.pixels_mut() {
        let alpha = u32::from(pixel[3]).max(1);
        for level in &mut pixel.0[..3] {
            *level = (u32::from(*level) * 255 / alpha).min(255) as u8;
        }
    }
}
