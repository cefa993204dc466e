//! A batch as one picture: a grid, with a label under each cell.

use ab_glyph::{Font, FontRef, ScaleFont, point};
use glam::UVec2;
use image::{Pixel, Rgba, RgbaImage, imageops};

use super::stimuli::Set;
use crate::cli::output::{Moment, Studio};
use crate::error::{Error, Result};
use crate::limits;

/// Pixels, unless `--size` says otherwise.
pub const CELL: UVec2 = UVec2::new(280, 320);
const PAPER: Rgba<u8> = Rgba([24, 26, 30, 255]);

pub fn draw(
    studio: &mut Studio,
    set: &Set,
    moments: &[Moment<'_>],
    size: UVec2,
) -> Result<RgbaImage> {
    const MOST_COLUMNS: usize = 16;
    // A row for each level of the first factor reads as a table; otherwise the sheet is about square.
    let per_level = moments.len() / set.factors[0].levels.len();
    let columns = if (2..=MOST_COLUMNS).contains(&per_level) {
        per_level
    } else {
        (moments.len() as f64 * 1.5).sqrt().ceil() as usize
    }
    .min(moments.len());
    let strip = (size.x / 11).clamp(14, 48);
    let cell = size + UVec2::new(0, strip);
    let (width, height) = (
        columns * cell.x as usize,
        moments.len().div_ceil(columns) * cell.y as usize,
    );
    limits::IMAGE_SIDE
        .check(width.max(height))
        .map_err(|error| error.help("give a smaller --size, which is that of one cell"))?;
    let font = FontRef::try_from_slice(epaint_default_fonts::HACK_REGULAR).map_err(Error::new)?;
    let mut sheet = RgbaImage::from_pixel(width as u32, height as u32, PAPER);
    for (index, (&moment, stimulus)) in moments.iter().zip(&set.stimuli).enumerate() {
        let corner = UVec2::new((index % columns) as u32, (index / columns) as u32) * cell;
        imageops::replace(
            &mut sheet,
            &studio.shoot(moment)?,
            corner.x.into(),
            corner.y.into(),
        );
        imageops::replace(
            &mut sheet,
            &label(&font, &stimulus.label, UVec2::new(size.x, strip)),
            corner.x.into(),
            (corner.y + size.y).into(),
        );
    }
    Ok(sheet)
}

/// One centred line, made smaller if it would not fit.
fn label(font: &FontRef, text: &str, size: UVec2) -> RgbaImage {
    let room = size.as_vec2();
    let length_at = |height: f32| {
        text.chars()
            .map(|c| font.as_scaled(height).h_advance(font.glyph_id(c)))
            .sum::<f32>()
    };
    let height = (0.62 * room.y).min(0.96 * room.x / length_at(1.0));
    let mut pen = point(
        (room.x - length_at(height)) / 2.0,
        room.y / 2.0 + 0.3 * height,
    );
    let mut strip = RgbaImage::from_pixel(size.x, size.y, PAPER);
    for id in text.chars().map(|c| font.glyph_id(c)) {
        if let Some(outline) = font.outline_glyph(id.with_scale_and_position(height, pen)) {
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, coverage| {
                let pixel = strip.get_pixel_mut_checked(
                    (corner.x + x as f32) as u32,
                    (corner.y + y as f32) as u32,
                );
                pixel.into_iter().for_each(|pixel| {
                    pixel.apply_without_alpha(|part| part.max((240.0 * coverage) as u8))
                });
            });
        }
        pen.x += font.as_scaled(height).h_advance(id);
    }
    strip
}
