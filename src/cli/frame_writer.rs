//! Draws a scene's frames and writes them to files. Other threads finish and encode each frame
//! while the next one is drawn.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, ScopedJoinHandle};

use image::RgbaImage;
use indicatif::{ProgressBar, ProgressStyle};

use super::args::{Frames, ShareArgs};
use crate::console::{MethodNote, Warnings};
use crate::error::{Error, Result};
use crate::facs::Side;
use crate::files::Sources;
use crate::formats::media::gif::Gif;
use crate::formats::media::picture::Still;
use crate::limits;
use crate::load::LoadedScene;
use crate::motion::{self, Overrides, Pose};
use crate::platform::ffmpeg::{Sound, Video, VideoSettings};
use crate::platform::{self, Disk, Output, ScratchFolder};
use crate::render::{Camera, Framing, Readback, Renderer, Shot, Style};
use crate::scene::Scene;
use crate::soundtrack::Soundtrack;

/// More threads than this would only wait for the renderer.
const MAX_ENCODERS: usize = 4;
/// How many frames, spread over a GIF, its palette is made from.
const PALETTE_FRAMES: usize = 12;

/// What one frame shows.
#[derive(Clone, Copy)]
pub struct Moment<'a> {
    pub time: f64,
    pub overrides: &'a Overrides,
}

impl<'a> Moment<'a> {
    /// One for each frame, all with the same overrides.
    pub fn series(frames: Frames, overrides: &'a Overrides) -> Vec<Self> {
        frames
            .times()
            .map(|time| Self { time, overrides })
            .collect()
    }
}

/// A drawn frame on its way to an encoder.
struct Frame {
    /// Its position among the moments.
    index: usize,
    readback: Readback,
    retouch: Retouch,
}

/// A last change that is made to every frame.
type Retouch = Arc<dyn Fn(&mut RgbaImage) + Send + Sync>;

impl Frame {
    fn into_picture(self) -> RgbaImage {
        let mut picture = self.readback.finish();
        (self.retouch)(&mut picture);
        picture
    }
}

pub struct FrameWriter<'a> {
    renderer: &'a mut Renderer,
    scene: &'a Scene,
    /// The files that must not be written over.
    pub sources: &'a Sources,
    style: &'a Style,
    pub camera: Camera,
    /// Whether the camera follows the eyes from one identity to another, so that they all line up.
    pub aligns_eyes: bool,
    pub retouch: Retouch,
    pub method_note: MethodNote,
    warnings: Warnings,
}

impl<'a> FrameWriter<'a> {
    pub fn new(renderer: &'a mut Renderer, loaded: &'a LoadedScene, style: &'a Style) -> Self {
        let scene = &*loaded.scene;
        Self {
            // Software is far slower, and a user who has a GPU would want to know.
            method_note: MethodNote::new(renderer.driver.is_software),
            renderer,
            scene,
            sources: &loaded.provenance.sources,
            style,
            camera: Framing::of(scene).camera(style.aspect()),
            aligns_eyes: false,
            retouch: Arc::new(|_| {}),
            warnings: Warnings::default(),
        }
    }

    pub fn pose(&self, moment: Moment) -> Pose {
        let overrides = Overrides {
            camera: Some(self.camera.eye),
            ..moment.overrides.clone()
        };
        motion::pose(self.scene, moment.time, &overrides)
    }

    pub fn draw(&mut self, moment: Moment) -> Result<RgbaImage> {
        Ok(self.draw_frame(0, moment)?.into_picture())
    }

    fn draw_frame(&mut self, index: usize, moment: Moment) -> Result<Frame> {
        let pose = self.pose(moment);
        let mut camera = self.camera;
        if self.aligns_eyes {
            let [left, right] =
                Side::BOTH.map(|side| self.scene.identities.eye_shift(&pose.person, side));
            let shift = left.midpoint(right);
            camera.eye += shift;
            camera.target += shift;
        }
        let readback = self.renderer.render(Shot {
            scene: self.scene,
            pose: &pose,
            camera: &camera,
            style: self.style,
        });
        self.warnings.show(&self.renderer.faults.take());
        self.method_note.show(self.renderer);
        Ok(Frame {
            index,
            readback: readback?,
            retouch: self.retouch.clone(),
        })
    }

    /// Writes each moment to the path at the same position, if it falls to this run's `share`.
    /// Nothing is written if any of the paths is a file that the scene reads.
    pub fn write_stills(
        &mut self,
        moments: &[Moment],
        paths: &[PathBuf],
        format: Still,
        share: ShareArgs,
    ) -> Result<()> {
        let mut own_moments = Vec::new();
        let mut own_paths = Vec::new();
        for (index, path) in paths.iter().enumerate() {
            platform::check_is_no_source(path, self.sources)?;
            if share.includes(index, path) {
                own_moments.push(moments[index]);
                own_paths.push(path);
            }
        }
        let save = |frame: Frame| {
            platform::write(own_paths[frame.index], |out| {
                format.encode(out, &frame.into_picture())
            })
        };
        let encoder_count = rayon::current_num_threads().min(MAX_ENCODERS);
        self.draw_all(&own_moments, vec![save; encoder_count])
    }

    pub fn write_gif(&mut self, moments: &[Moment], fps: f64, path: &Path) -> Result<()> {
        let mut samples = Vec::new();
        for &moment in moments
            .iter()
            .step_by(moments.len().div_ceil(PALETTE_FRAMES))
        {
            samples.push(self.draw(moment)?);
        }
        let output = Output::create(path)?;
        let failed = |cause| output.failed(cause);
        let mut gif = Gif::new(output.writer(), &samples, fps).map_err(failed)?;
        let add = |frame: Frame| gif.add(&frame.into_picture()).map_err(failed);
        self.draw_all(moments, vec![add])?;
        gif.finish().map_err(failed)?;
        output.finish()
    }

    /// Where the settings have no sound, the video gets the scene's own.
    pub fn write_video(
        &mut self,
        moments: &[Moment],
        settings: &VideoSettings,
        path: &Path,
    ) -> Result<()> {
        let mut settings = *settings;
        let scratch = ScratchFolder::create().map_err(Error::new)?;
        let samples = scratch.path().join("sound.raw");
        if let Some(first) = moments.first()
            && !first.overrides.rest
            && settings.sound.is_none()
            && let Some(mut soundtrack) = Soundtrack::of(self.scene, Arc::new(Disk))?
        {
            let seconds = settings.frame_count as f64 / settings.fps;
            limits::SOUND_MINUTES
                .check((seconds / 60.0) as usize)
                .map_err(|error| error.help("render the video in parts, with --from and --to"))?;
            write_samples(&mut soundtrack, first.time, seconds, &samples)
                .map_err(|cause| platform::cannot_write(&samples, cause))?;
            settings.sound = Some(Sound::Samples {
                file: &samples,
                rate: soundtrack.rate,
            });
        }
        let output = Output::create(path)?;
        let mut video = Video::start(output.draft_path(), &settings)?;
        let add = |frame: Frame| video.add(&frame.into_picture());
        self.draw_all(moments, vec![add])?;
        video.finish()?;
        output.finish()
    }

    /// Draws every moment, and deals the frames out in turn to the encoders, each of which runs on
    /// a thread of its own.
    fn draw_all(
        &mut self,
        moments: &[Moment],
        encoders: Vec<impl FnMut(Frame) -> Result<()> + Send>,
    ) -> Result<()> {
        thread::scope(|scope| {
            let mut queues = Vec::new();
            let mut threads = Vec::new();
            for encoder in encoders {
                let (queue, frames) = mpsc::sync_channel(1);
                queues.push(queue);
                threads.push(scope.spawn(move || frames.into_iter().try_for_each(encoder)));
            }
            self.deal_frames(moments, queues)?;
            threads.into_iter().try_for_each(join)
        })
    }

    /// The queues are dropped at the end, which tells the encoders that no more frames will come.
    fn deal_frames(&mut self, moments: &[Moment], queues: Vec<SyncSender<Frame>>) -> Result<()> {
        let progress = progress_bar(moments.len())?;
        for (index, &moment) in moments.iter().enumerate() {
            let frame = self.draw_frame(index, moment)?;
            if queues[index % queues.len()].send(frame).is_err() {
                // That encoder has failed, and will give its error when it is joined.
                break;
            }
            progress.inc(1);
        }
        Ok(())
    }
}

fn write_samples(
    soundtrack: &mut Soundtrack,
    from: f64,
    seconds: f64,
    path: &Path,
) -> io::Result<()> {
    let rate = f64::from(soundtrack.rate);
    let mut out = BufWriter::new(File::create(path)?);
    for index in 0..(seconds * rate) as u64 {
        for sample in soundtrack.at(from + index as f64 / rate) {
            out.write_all(&((sample * f32::from(i16::MAX)).round() as i16).to_le_bytes())?;
        }
    }
    out.flush()
}

/// Passes a thread's panic on.
fn join<T>(thread: ScopedJoinHandle<'_, T>) -> T {
    thread
        .join()
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// The bar shows only if standard error is a terminal, and clears itself when it is dropped.
fn progress_bar(frame_count: usize) -> Result<ProgressBar> {
    if frame_count <= 1 {
        return Ok(ProgressBar::hidden());
    }
    let style =
        ProgressStyle::with_template("{wide_bar} {pos}/{len}, {eta} left").map_err(Error::new)?;
    Ok(ProgressBar::new(frame_count as u64).with_style(style))
}
