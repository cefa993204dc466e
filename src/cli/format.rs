//! The file formats that frames are written in: still pictures, GIF and video.

use std::path::Path;

use crate::error::{Error, Result};
use crate::files;
use crate::formats::media::gif::MAX_FPS;
use crate::formats::media::picture::Still;
use crate::platform::video_file::{self, Container};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Still(Still),
    Gif,
    Video(Container),
}

impl Format {
    pub fn of(output: &Path) -> Result<Self> {
        Self::of_extension(&files::extension(output)).ok_or_else(|| {
            let error = Error::new(format!("cannot render to `{}`", output.display()));
            error.help("end the name in .png, .ppm, .jpg, .gif, .mp4 or .webm")
        })
    }

    /// `extension` is in lower case.
    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "gif" => Some(Self::Gif),
            "mp4" => Some(Self::Video(Container::Mp4)),
            "webm" => Some(Self::Video(Container::WebM)),
            _ => Still::of_extension(extension).map(Self::Still),
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Still(still) => still.extension(),
            Self::Gif => "gif",
            Self::Video(Container::Mp4) => "mp4",
            Self::Video(Container::WebM) => "webm",
        }
    }

    pub fn is_still(self) -> bool {
        matches!(self, Self::Still(_))
    }

    /// Whether there is a file at `path` that need not be written again. A power cut can leave an
    /// empty file, and an earlier release could leave half a video.
    pub fn is_finished(self, path: &Path) -> bool {
        match self {
            Self::Video(container) => video_file::is_whole(path, container),
            _ => path.metadata().is_ok_and(|metadata| metadata.len() > 0),
        }
    }

    pub fn check_rate(self, fps: f64) -> Result<()> {
        if self == Self::Gif && fps > MAX_FPS {
            let error = Error::new(format!("a GIF plays at most {MAX_FPS} frames a second"));
            return Err(error.help("lower --fps, or write an .mp4"));
        }
        Ok(())
    }
}
