//! Animated GIF, with one palette for all frames and only the pixels that change, so that nothing shimmers.

use std::io::{self, Write};

use color_quant::NeuQuant;
use gif::{DisposalMethod, Encoder, Frame, Repeat};
use image::RgbaImage;

/// Browsers slow a GIF down whose frames last less than two hundredths of a second.
pub const MOST_FPS: f64 = 50.0;

/// The palette's last entry: the pixel stays as it was.
const UNCHANGED: u8 = 255;

/// Bayer's 4 by 4 ordered dither.
const DITHER: [[i32; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];

pub struct Gif<W: Write> {
    encoder: Encoder<W>,
    palette: NeuQuant,
    /// Palette entries by 7 bits of each of red, green and blue, filled in as they are met.
    nearest: Vec<u8>,
    /// The first pixel's colour, which is usually the background and is never dithered.
    plain: [u8; 4],
    shown: Vec<u8>,
    fps: f64,
    frames: u32,
}

impl<W: Write> Gif<W> {
    /// `samples` are frames that between them have the animation's colours; at least one.
    pub fn new(out: W, samples: &[RgbaImage], fps: f64) -> io::Result<Self> {
        const SAMPLED_PIXELS: usize = 300_000;
        let plain = samples[0].get_pixel(0, 0).0;
        let colorful = samples
            .iter()
            .flat_map(|sample| sample.pixels())
            .map(|pixel| pixel.0)
            .enumerate();
        let pixels: Vec<_> = colorful
            .filter(|(index, pixel)| *pixel != plain || index % 16 == 0)
            .map(|(_, pixel)| pixel)
            .collect();
        let palette = NeuQuant::new(
            (pixels.len() / SAMPLED_PIXELS).clamp(1, 30) as i32,
            UNCHANGED.into(),
            pixels.as_flattened(),
        );
        let (width, height) = samples[0].dimensions();
        let mut encoder = Encoder::new(out, width as u16, height as u16, &palette.color_map_rgb())
            .map_err(io::Error::other)?;
        encoder
            .set_repeat(Repeat::Infinite)
            .map_err(io::Error::other)?;
        Ok(Self {
            encoder,
            palette,
            nearest: vec![UNCHANGED; 1 << 21],
            plain,
            shown: vec![UNCHANGED; (width * height) as usize],
            fps,
            frames: 0,
        })
    }

    pub fn add(&mut self, picture: &RgbaImage) -> io::Result<()> {
        let pixels =
            picture
                .enumerate_pixels()
                .zip(&mut self.shown)
                .map(|((x, y, pixel), shown)| {
                    let nudge = if pixel.0 == self.plain {
                        0
                    } else {
                        (DITHER[y as usize % 4][x as usize % 4] - 8) / 3
                    };
                    let [r, g, b, _] = pixel
                        .0
                        .map(|part| (i32::from(part) + nudge).clamp(0, 255) as u8 & !1);
                    let entry = &mut self.nearest
                        [usize::from(r) << 13 | usize::from(g) << 6 | usize::from(b) >> 1];
                    if *entry == UNCHANGED {
                        *entry = self.palette.index_of(&[r, g, b, 255]) as u8;
                    }
                    if std::mem::replace(shown, *entry) == *entry {
                        UNCHANGED
                    } else {
                        *entry
                    }
                });
        let mut frame = Frame::from_indexed_pixels(
            picture.width() as u16,
            picture.height() as u16,
            pixels.collect::<Vec<_>>(),
            Some(UNCHANGED),
        );
        // Delays are whole hundredths; rounding the running total keeps the length true.
        let hundredths = |frames: u32| (f64::from(frames) * 100.0 / self.fps).round();
        (frame.delay, frame.dispose) = (
            (hundredths(self.frames + 1) - hundredths(self.frames)) as u16,
            DisposalMethod::Keep,
        );
        self.frames += 1;
        self.encoder.write_frame(&frame).map_err(io::Error::other)
    }

    pub fn finish(self) -> io::Result<()> {
        self.encoder.into_inner().map_err(io::Error::other)?.flush()
    }
}
