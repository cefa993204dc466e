//! Writes an animated GIF.
//!
//! All frames share one palette and one fixed dither pattern, and each stores only the pixels that
//! changed. So nothing shimmers, and a face that barely moves makes a small file.

use std::io::{self, Write};

use color_quant::NeuQuant;
use gif::{DisposalMethod, Encoder, Frame, Repeat};
use image::{Rgba, RgbaImage};

/// Browsers slow down a GIF whose frames last less than two hundredths of a second.
pub const MAX_FPS: f64 = 50.0;

const COLOR_COUNT: usize = 255;
/// The entry after the last colour. It is transparent, so the pixel stays as it was.
const UNCHANGED: u8 = COLOR_COUNT as u8;
/// Bayer's ordered dither, with thresholds from 0 to 15.
const BAYER: [[i32; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];

pub struct Gif<W: Write> {
    encoder: Encoder<W>,
    palette: Palette,
    /// The colour of the first pixel, which is usually the background. It is never dithered.
    background: Rgba<u8>,
    /// For each pixel, the palette entry that the frames so far leave showing.
    showing: Vec<u8>,
    fps: f64,
    frame_count: u32,
}

impl<W: Write> Gif<W> {
    /// `samples` are one frame or more, which between them have all of the animation's colours.
    pub fn new(out: W, samples: &[RgbaImage], fps: f64) -> io::Result<Self> {
        let (width, height) = samples[0].dimensions();
        let background = *samples[0].get_pixel(0, 0);
        let palette = Palette::learn(samples, background);
        let colors = palette.quantizer.color_map_rgb();
        let mut encoder =
            Encoder::new(out, width as u16, height as u16, &colors).map_err(io::Error::other)?;
        encoder
            .set_repeat(Repeat::Infinite)
            .map_err(io::Error::other)?;
        Ok(Self {
            encoder,
            palette,
            background,
            showing: vec![UNCHANGED; (width * height) as usize],
            fps,
            frame_count: 0,
        })
    }

    pub fn add(&mut self, picture: &RgbaImage) -> io::Result<()> {
        let mut entries = Vec::with_capacity(self.showing.len());
        for ((x, y, &pixel), showing) in picture.enumerate_pixels().zip(&mut self.showing) {
            let color = if pixel == self.background {
                pixel
            } else {
                dither(pixel, x, y)
            };
            let entry = self.palette.nearest_entry(color);
            entries.push(if entry == *showing { UNCHANGED } else { entry });
            *showing = entry;
        }

        let (width, height) = (picture.width() as u16, picture.height() as u16);
        let mut frame = Frame::from_indexed_pixels(width, height, entries, Some(UNCHANGED));
        frame.dispose = DisposalMethod::Keep;
        // Delays are whole hundredths of a second. Rounding the start times avoids drift.
        frame.delay = (self.start_in_hundredths(self.frame_count + 1)
            - self.start_in_hundredths(self.frame_count)) as u16;
        self.frame_count += 1;
        self.encoder.write_frame(&frame).map_err(io::Error::other)
    }

    pub fn finish(self) -> io::Result<()> {
        self.encoder.into_inner().map_err(io::Error::other)?.flush()
    }

    fn start_in_hundredths(&self, frame: u32) -> f64 {
        (f64::from(frame) * 100.0 / self.fps).round()
    }
}

/// Lightens or darkens a pixel by up to two levels, which hides the steps between palette colours.
fn dither(pixel: Rgba<u8>, x: u32, y: u32) -> Rgba<u8> {
    let offset = (BAYER[y as usize % 4][x as usize % 4] - 8) / 3;
    let shift = |level: u8| (i32::from(level) + offset).clamp(0, 255) as u8;
    Rgba(pixel.0.map(shift))
}

struct Palette {
    quantizer: NeuQuant,
    /// A cache of the nearest palette entry to each colour, by the top seven bits of its red, green
    /// and blue. It is [`UNCHANGED`] until that colour has been looked up.
    known_entries: Vec<u8>,
}

impl Palette {
    fn learn(samples: &[RgbaImage], background: Rgba<u8>) -> Self {
        /// One background pixel in this many is counted, or the background would use up the
        /// palette.
        const BACKGROUND_STRIDE: usize = 16;
        /// NeuQuant looks at every nth pixel, for n up to 30. This many are enough.
        const WANTED_PIXELS: usize = 300_000;

        let mut pixels = Vec::new();
        for (index, pixel) in samples.iter().flat_map(RgbaImage::pixels).enumerate() {
            if *pixel != background || index % BACKGROUND_STRIDE == 0 {
                pixels.push(pixel.0);
            }
        }
        let stride = (pixels.len() / WANTED_PIXELS).clamp(1, 30);
        Self {
            quantizer: NeuQuant::new(stride as i32, COLOR_COUNT, pixels.as_flattened()),
            known_entries: vec![UNCHANGED; 1 << (3 * 7)],
        }
    }

    fn nearest_entry(&mut self, color: Rgba<u8>) -> u8 {
        let [red, green, blue, _] = color.0.map(|level| level >> 1);
        let slot = (usize::from(red) << 14) | (usize::from(green) << 7) | usize::from(blue);
        if self.known_entries[slot] == UNCHANGED {
            let rounded = [red << 1, green << 1, blue << 1, 255];
            self.known_entries[slot] = self.quantizer.index_of(&rounded) as u8;
        }
        self.known_entries[slot]
    }
}
