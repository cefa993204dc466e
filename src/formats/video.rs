//! MP4 and WebM, by piping frames to ffmpeg. No shell is involved.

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
    pub fn start(output: &Path, Settings { container, size, fps, frames, audio }: Settings<'_>) -> Result<Self> {
        // The prefix stops a name from being taken as an option or a network address.
        let as_file = |path: &Path| OsString::from_iter(["file:".as_ref(), path.as_os_str()]);
        let mut command = Command::new("ffmpeg");
        let input = format!(
            "-v error -y -f rawvideo -pixel_format rgba -video_size {}x{} -framerate {fps} -i pipe:0",
            size.x, size.y
        );
        command.args(input.split(' '));
        if let Some((file, start)) = audio {
            let (option, seconds) = if start < 0.0 { ("-itsoffset", -start) } else { ("-ss", start) };
            command.args([option, &seconds.to_string(), "-i"]).arg(as_file(file));
            command.args(format!("-map 0:v -map 1:a:0 -af apad -t {}", frames as f64 / fps).split(' '));
        }
        // Players want even sizes and 4:2:0; the tags make them show the colours that were drawn.
        command.args(["-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709,format=yuv420p"]);
        command.args("-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1".split(' '));
        let codec = match container {
            Container::Mp4 => "-c:v libx264 -crf 17 -preset fast -movflags +faststart -f mp4",
            Container::WebM => "-c:v libvpx-vp9 -crf 26 -b:v 0 -cpu-used 5 -row-mt 1 -f webm",
        };
        command.args(codec.split(' ')).arg(as_file(output)).stdin(Stdio::piped()).stdout(Stdio::null());
        let complaints = tempfile::tempfile().map_err(Error::new)?;
        let ffmpeg = command.stderr(complaints.try_clone().map_err(Error::new)?).spawn().map_err(|cause| {
            let error = Error::new(format!("MP4 and WebM need ffmpeg, which could not be run: {cause}"));
            error.help("install it (apt install ffmpeg, brew install ffmpeg), or write a .gif or frames/%04d.png")
        })?;
        Ok(Self { ffmpeg, complaints })
    }

    pub fn add(&mut self, picture: &RgbaImage) -> Result<()> {
        let written =
            self.ffmpeg.stdin.as_mut().map_or(Err(io::ErrorKind::BrokenPipe.into()), |input| input.write_all(picture));
        written.or_else(|cause| self.finish().and(Err(Error::new(format!("ffmpeg stopped taking frames: {cause}")))))
    }

    pub fn finish(&mut self) -> Result<()> {
        let status = self.ffmpeg.wait().map_err(Error::new)?;
        if status.success() {
            return Ok(());
        }
        let mut said = String::new();
        self.complaints.rewind().and_then(|()| self.complaints.read_to_string(&mut said)).map_err(Error::new)?;
        Err(Error::new(format!("ffmpeg failed ({status}): {}", said.trim())))
    }
}

impl Drop for Video {
    fn drop(&mut self) {
        // Both do nothing once it has finished.
        let _ = self.ffmpeg.kill();
        let _ = self.ffmpeg.wait();
    }
}
