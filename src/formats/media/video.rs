//! MP4 and WebM, by piping frames to ffmpeg. No shell is involved.

use std::borrow::Cow;
use std::ffi::OsString;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use glam::UVec2;
use image::RgbaImage;

use crate::error::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Container {
    Mp4,
    WebM,
}

pub struct Settings<'a> {
    pub container: Container,
    pub size: UVec2,
    pub fps: f64,
    pub frames: usize,
    /// A sound file, and the time in it of the first frame.
    pub audio: Option<(&'a Path, f64)>,
}

pub struct Video {
    ffmpeg: Child,
    /// A file rather than a pipe, which ffmpeg could fill while it is being fed.
    complaints: std::fs::File,
}

impl Video {
    pub fn start(
        output: &Path,
        Settings {
            container,
            size,
            fps,
            frames,
            audio,
        }: Settings<'_>,
    ) -> Result<Self> {
        let size = even(size);
        let mut command = Command::new("ffmpeg");
        let input = format!(
            "-v error -y -f rawvideo -pixel_format rgba -video_size {}x{} -framerate {fps} -i pipe:0",
            size.x, size.y
        );
        command.args(input.split(' '));
        if let Some((file, start)) = audio {
            let (option, seconds) = if start < 0.0 {
                ("-itsoffset", -start)
            } else {
                ("-ss", start)
            };
            command
                .args([option, &seconds.to_string(), "-i"])
                .arg(as_file(file));
            command.args(
                format!("-map 0:v -map 1:a:0 -af apad -t {}", frames as f64 / fps).split(' '),
            );
        }
        // Players want 4:2:0, and the tags make them show the colours that were drawn.
        // They are set in the filter, because newer versions of ffmpeg ignore them as options.
        let tags =
            "setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1";
        command.args([
            "-vf",
            &format!("scale=out_color_matrix=bt709,format=yuv420p,{tags}"),
        ]);
        let codec = match container {
            Container::Mp4 => "-c:v libx264 -crf 17 -preset fast -movflags +faststart -f mp4",
            Container::WebM => "-c:v libvpx-vp9 -crf 26 -b:v 0 -cpu-used 5 -row-mt 1 -f webm",
        };
        command
            .args(codec.split(' '))
            .arg(as_file(output))
            .stdin(Stdio::piped())
            .stdout(Stdio::null());
        let complaints = tempfile::tempfile().map_err(Error::new)?;
        let ffmpeg = command
            .stderr(complaints.try_clone().map_err(Error::new)?)
            .spawn()
            .map_err(no_ffmpeg)?;
        Ok(Self { ffmpeg, complaints })
    }

    pub fn add(&mut self, picture: &RgbaImage) -> Result<()> {
        let picture = padded(picture);
        let written = match &mut self.ffmpeg.stdin {
            Some(input) => input.write_all(&picture),
            None => Err(io::ErrorKind::BrokenPipe.into()),
        };
        written.or_else(|cause| {
            self.finish().and(Err(Error::new(format!(
                "ffmpeg stopped taking frames: {cause}"
            ))))
        })
    }

    pub fn finish(&mut self) -> Result<()> {
        let status = self.ffmpeg.wait().map_err(Error::new)?;
        if status.success() {
            return Ok(());
        }
        let mut said = String::new();
        self.complaints
            .rewind()
            .and_then(|()| self.complaints.read_to_string(&mut said))
            .map_err(Error::new)?;
        Err(Error::new(format!(
            "ffmpeg failed ({status}): {}",
            said.trim()
        )))
    }
}

impl Drop for Video {
    fn drop(&mut self) {
        // Both do nothing once it has finished.
        let _ = self.ffmpeg.kill();
        let _ = self.ffmpeg.wait();
    }
}

/// How many seconds a sound file lasts. It is decoded, because the length in a file's header is often an estimate.
pub fn sound_length(file: &Path) -> Result<f64> {
    /// Samples a second, of one byte each.
    const RATE: u32 = 48_000;
    let mut command = Command::new("ffmpeg");
    command
        .args(["-v", "error", "-nostdin", "-i"])
        .arg(as_file(file));
    command.args(format!("-map 0:a:0 -ac 1 -ar {RATE} -f u8 pipe:1").split(' '));
    let output = command.output().map_err(no_ffmpeg)?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(Error::new(format!(
            "ffmpeg finds no sound in this file: {}",
            said.trim()
        ))
        .in_file(file));
    }
    Ok(output.stdout.len() as f64 / f64::from(RATE))
}

/// The prefix stops a name from being taken as an option or a network address.
fn as_file(path: &Path) -> OsString {
    OsString::from_iter(["file:".as_ref(), path.as_os_str()])
}

fn no_ffmpeg(cause: io::Error) -> Error {
    let how = match std::env::consts::OS {
        "windows" => "winget install ffmpeg",
        "macos" => "brew install ffmpeg",
        _ => "with the system's package manager",
    };
    Error::new(format!(
        "MP4 and WebM need ffmpeg, which could not be run: {cause}"
    ))
    .help(format!(
        "install it ({how}), or write a .gif or frames/%04d.png"
    ))
}

/// Colour is stored for blocks of two pixels by two.
fn even(size: UVec2) -> UVec2 {
    size + size % 2
}

/// Makes an odd side even by repeating its last pixels.
fn padded(picture: &RgbaImage) -> Cow<'_, RgbaImage> {
    let size = UVec2::from(picture.dimensions());
    let even = even(size);
    if even == size {
        return Cow::Borrowed(picture);
    }
    Cow::Owned(RgbaImage::from_fn(even.x, even.y, |x, y| {
        *picture.get_pixel(x.min(size.x - 1), y.min(size.y - 1))
    }))
}
