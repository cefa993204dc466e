//! Still images: textures in, frames out.

use std::io::{self, Cursor, Write};
use std::path::Path;

use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder, ImageFormat, ImageReader, RgbaImage};

use crate::error::{Error, Result};
use crate::{files, limits};

/// Goes by content, and by `name` for TGA, which has no signature.
pub fn decode(bytes: &[u8], name: &Path) -> Result<RgbaImage> {
    let undecodable = |cause: image::ImageError| {
        Error::new(format!("cannot decode `{}`: {cause}", name.display()))
            .help("save it as PNG, JPEG, BMP or TGA")
    };
    let format = image::guess_format(bytes)
        .or_else(|_| ImageFormat::from_path(name))
        .map_err(undecodable)?;
    let reader = || ImageReader::with_format(Cursor::new(bytes), format);
    let (width, height) = reader().into_dimensions().map_err(undecodable)?;
    limits::IMAGE_SIDE
        .check(width.max(height) as usize)
        .map_err(|error| error.in_file(name))?;
    if width.min(height) == 0 {
        return Err(Error::new("this picture has no pixels").in_file(name));
    }
    let mut reader = reader();
    reader.no_limits();
    Ok(reader.decode().map_err(undecodable)?.into_rgba8())
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Still {
    Png,
    Ppm,
    Jpeg,
}

impl Still {
    pub fn of(path: &Path) -> Option<Self> {
        match files::extension(path).as_str() {
            "png" => Some(Self::Png),
            "ppm" => Some(Self::Ppm),
            "jpg" | "jpeg" => Some(Self::Jpeg),
            _ => None,
        }
    }

    /// Only PNG keeps alpha, and only where the picture has any.
    pub fn encode(self, out: &mut dyn Write, picture: &RgbaImage) -> io::Result<()> {
        const JPEG_QUALITY: u8 = 92;
        let (width, height) = picture.dimensions();
        let opaque;
        let (pixels, layout) = if self == Self::Png && has_alpha(picture) {
            (picture.as_raw().as_slice(), ExtendedColorType::Rgba8)
        } else {
            opaque = picture
                .as_raw()
                .as_chunks()
                .0
                .iter()
                .map(|&[r, g, b, _]| [r, g, b])
                .collect::<Vec<_>>();
            (opaque.as_flattened(), ExtendedColorType::Rgb8)
        };
        let outcome = match self {
            Self::Ppm => {
                return write!(out, "P6\n{width} {height}\n255\n")
                    .and_then(|()| out.write_all(pixels));
            }
            Self::Png => PngEncoder::new_with_quality(out, CompressionType::Fast, FilterType::Up)
                .write_image(pixels, width, height, layout),
            Self::Jpeg => JpegEncoder::new_with_quality(out, JPEG_QUALITY)
                .write_image(pixels, width, height, layout),
        };
        outcome.map_err(io::Error::other)
    }
}

pub fn has_alpha(picture: &RgbaImage) -> bool {
    // No early exit, so that the loop vectorises: most pictures are opaque.
    picture
        .as_raw()
        .as_chunks()
        .0
        .iter()
        .fold(u32::MAX, |all, &pixel| all & u32::from_le_bytes(pixel))
        >> 24
        != 255
}

/// Whether an image file is a PNG or a JPEG, which an exported model can carry as it is.
pub fn is_portable(bytes: &[u8]) -> bool {
    matches!(
        image::guess_format(bytes),
        Ok(ImageFormat::Png | ImageFormat::Jpeg)
    )
}
