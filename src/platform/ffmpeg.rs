//! Writes MP4 and WebM by piping raw frames to ffmpeg, and asks ffmpeg how long a sound is.
//! No shell is involved.

use std::borrow::Cow;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::process::{ChildStdin, Command, Stdio};

use glam::UVec2;
use image::RgbaImage;

use super::drafts::DraftWriter;
use super::output::{Output, Written};
use super::video_file::{self, Container};
use crate::error::{Error, Result};

/// Video players need 4:2:0 chroma, and colour space tags to show the colours that were drawn. The
/// tags are set in the filter because newer versions of ffmpeg ignore them as options.
const COLOR_FILTER: &str = "scale=out_color_matrix=bt709,format=yuv420p,\
    setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1";
const MP4_OPTIONS: &str = "-c:v libx264 -crf 17 -preset fast -movflags +faststart -f mp4";
const WEBM_OPTIONS: &str = "-c:v libvpx-vp9 -crf 26 -b:v 0 -cpu-used 5 -row-mt 1 -f webm";
/// Without these, a WebM gets random ids, and an MP4 depends on the machine's number of processors.
const REPEATABLE_OPTIONS: &str = "-fflags +bitexact -threads 8";

#[derive(Clone, Copy)]
pub struct VideoSettings<'a> {
    pub container: Container,
    pub size: UVec2,
    pub fps: f64,
    pub frame_count: usize,
    pub sound: Option<Sound<'a>>,
}

#[derive(Clone, Copy)]
pub enum Sound<'a> {
    /// A sound file, in any format that ffmpeg reads.
    File {
        file: &'a Path,
        /// The time in the sound, in seconds, of the first frame. It may be negative.
        start: f64,
    },
    /// Raw 16-bit little-endian stereo PCM, which starts at the first video frame.
    Samples { file: &'a Path, rate: u32 },
}

/// A video that is being encoded. Dropping it stops ffmpeg.
pub struct Video {
    ffmpeg: DraftWriter,
    input: Option<ChildStdin>,
    /// ffmpeg's standard error. A pipe could fill up while nobody reads it, and stall ffmpeg.
    log: File,
    container: Container,
    output: Output,
}

impl Video {
    pub fn start(path: &Path, settings: &VideoSettings) -> Result<Self> {
        let output = Output::create(path)?;
        let log = tempfile::tempfile().map_err(Error::new)?;
        let mut command = encoding_command(output.draft_path(), settings);
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(log.try_clone().map_err(Error::new)?);
        let ffmpeg = DraftWriter::start(&mut command).map_err(no_ffmpeg)?;
        let input = ffmpeg.process().stdin.take();
        Ok(Self {
            ffmpeg,
            input,
            log,
            container: settings.container,
            output,
        })
    }

    pub fn add(&mut self, picture: &RgbaImage) -> Result<()> {
        let outcome = match &mut self.input {
            Some(input) => input.write_all(&padded(picture)),
            None => Err(io::ErrorKind::BrokenPipe.into()),
        };
        if let Err(cause) = outcome {
            // If ffmpeg has failed, its own reason is the better one.
            self.wait()?;
            return Err(Error::new(format!("ffmpeg stopped taking frames: {cause}")));
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Written> {
        self.wait()?;
        self.output.close()
    }

    /// Closes ffmpeg's input, waits for it to end, and checks what it wrote.
    fn wait(&mut self) -> Result<()> {
        self.input = None;
        // ffmpeg prints nothing, and its output closes when it ends. Waiting for that, and not for
        // the process, leaves Ctrl-C free to stop it.
        let output = self.ffmpeg.process().stdout.take();
        if let Some(mut output) = output {
            io::copy(&mut output, &mut io::sink()).map_err(Error::new)?;
        }
        let status = self.ffmpeg.process().wait().map_err(Error::new)?;
        let fault = if !status.success() {
            format!("ffmpeg failed ({status})")
        } else if !video_file::is_whole(self.output.draft_path(), self.container) {
            "ffmpeg left it unfinished, as it does on a full disk".to_owned()
        } else {
            return Ok(());
        };
        let mut log = Vec::new();
        self.log.rewind().map_err(Error::new)?;
        self.log.read_to_end(&mut log).map_err(Error::new)?;
        let reason = format!("{fault}\n{}", String::from_utf8_lossy(&log));
        Err(self.output.failed(io::Error::other(reason.trim())))
    }
}

/// ffmpeg stops on Ctrl-C even if this process ignores it, so it gets its own process group.
fn ffmpeg() -> Command {
    #[cfg_attr(not(unix), allow(unused_mut))]
    let mut command = Command::new("ffmpeg");
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    command
}

fn encoding_command(output: &Path, settings: &VideoSettings) -> Command {
    let [width, height] = even(settings.size).to_array();
    let fps = settings.fps;
    let input = format!("-video_size {width}x{height} -framerate {fps} -i pipe:0");
    let mut command = ffmpeg();
    add_options(&mut command, "-v error -y -f rawvideo -pixel_format rgba");
    add_options(&mut command, &input);
    if let Some(sound) = settings.sound {
        add_sound(&mut command, sound, settings.frame_count as f64 / fps);
    }
    command.args(["-vf", COLOR_FILTER]);
    add_options(&mut command, REPEATABLE_OPTIONS);
    match settings.container {
        Container::Mp4 => add_options(&mut command, MP4_OPTIONS),
        Container::WebM => add_options(&mut command, WEBM_OPTIONS),
    }
    command.arg(as_file(output));
    command
}

/// The sound is cut, or padded with silence, to last as long as the frames do.
fn add_sound(command: &mut Command, sound: Sound, video_seconds: f64) {
    let (file, options) = match sound {
        Sound::File { file, start } if start < 0.0 => (file, format!("-itsoffset {}", -start)),
        Sound::File { file, start } => (file, format!("-ss {start}")),
        Sound::Samples { file, rate } => (file, format!("-f s16le -ac 2 -ar {rate}")),
    };
    add_options(command, &options);
    command.arg("-i").arg(as_file(file));
    add_options(command, "-map 0:v -map 1:a:0 -af apad -t");
    command.arg(video_seconds.to_string());
}

/// A sound's length in seconds. It is decoded, because the length in a header is often an estimate.
pub fn sound_length(file: &Path) -> Result<f64> {
    /// Each sample is decoded to one byte.
    const SAMPLE_RATE: u32 = 48_000;
    let mut command = ffmpeg();
    add_options(&mut command, "-v error -nostdin -i");
    command.arg(as_file(file));
    let to_bytes = format!("-map 0:a:0 -ac 1 -ar {SAMPLE_RATE} -f u8 pipe:1");
    add_options(&mut command, &to_bytes);
    let output = command.output().map_err(no_ffmpeg)?;
    if !output.status.success() {
        let reason = String::from_utf8_lossy(&output.stderr);
        let message = format!("ffmpeg finds no sound in this file: {}", reason.trim());
        return Err(Error::new(message).in_file(file));
    }
    Ok(output.stdout.len() as f64 / f64::from(SAMPLE_RATE))
}

/// `options` are separated by spaces, so they must not hold a path.
fn add_options(command: &mut Command, options: &str) {
    command.args(options.split(' '));
}

/// The prefix stops a name from being taken for an option or a network address.
fn as_file(path: &Path) -> OsString {
    let mut argument = OsString::from("file:");
    argument.push(path);
    argument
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

/// 4:2:0 stores colour for blocks of two pixels by two, so both sides have to be even.
fn even(size: UVec2) -> UVec2 {
    size + size % 2
}

/// Makes an odd side even by repeating its last pixels.
fn padded(picture: &RgbaImage) -> Cow<'_, RgbaImage> {
    let size = UVec2::from(picture.dimensions());
    let even_size = even(size);
    if even_size == size {
        return Cow::Borrowed(picture);
    }
    let nearest_pixel = |x: u32, y: u32| *picture.get_pixel(x.min(size.x - 1), y.min(size.y - 1));
    Cow::Owned(RgbaImage::from_fn(even_size.x, even_size.y, nearest_pixel))
}
