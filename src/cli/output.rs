//! Takes pictures from the renderer to files, encoding each while the next is drawn.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError, mpsc};

use image::RgbaImage;
use indicatif::{ProgressBar, ProgressStyle};

use crate::console::Warnings;
use crate::error::{Error, Result};
use crate::files::{self, Output};
use crate::formats::media::gif::Gif;
use crate::formats::media::picture::Still;
use crate::formats::media::video::{Settings, Video};
use crate::motion::{self, Overrides, Pose};
use crate::render::{Camera, Framing, Renderer, Shot, Style};
use crate::scene::Scene;

/// A scene in front of its camera.
pub struct Studio<'a> {
    renderer: &'a mut Renderer,
    scene: &'a Scene,
    style: &'a Style,
    camera: Camera,
    warnings: Warnings,
}

/// What one picture shows.
pub type Moment<'a> = (f64, &'a Overrides);

impl<'a> Studio<'a> {
    pub fn new(renderer: &'a mut Renderer, scene: &'a Scene, style: &'a Style) -> Self {
        Self {
            renderer,
            scene,
            style,
            camera: Framing::of(scene).camera(style.aspect()),
            warnings: Warnings::default(),
        }
    }

    pub fn pose(&self, (time, overrides): Moment<'_>) -> Pose {
        motion::pose(
            self.scene,
            time,
            &Overrides {
                camera: Some(self.camera.eye),
                ..overrides.clone()
            },
        )
    }

    pub fn shoot(&mut self, moment: Moment<'_>) -> Result<RgbaImage> {
        let pose = self.pose(moment);
        let picture = self.renderer.render(Shot {
            scene: self.scene,
            pose: &pose,
            camera: &self.camera,
            style: self.style,
        });
        self.warnings.show(&self.renderer.warnings);
        picture
    }

    /// Draws each moment, and hands the pictures with their positions to `workers` threads.
    pub fn shoot_all(
        &mut self,
        moments: &[Moment<'_>],
        workers: usize,
        take: impl Fn(usize, RgbaImage) -> Result<()> + Sync,
    ) -> Result<()> {
        // Hidden unless standard error is a terminal.
        let progress = if moments.len() > 1 {
            ProgressBar::new(moments.len() as u64)
        } else {
            ProgressBar::hidden()
        };
        progress.set_style(
            ProgressStyle::with_template("{wide_bar} {pos}/{len}, {eta} left")
                .map_err(Error::new)?,
        );
        let (sender, receiver) = mpsc::sync_channel(workers);
        // The first worker to fail takes the queue away, which stops the others and the drawing.
        let queue = Mutex::new(Some(receiver));
        let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let next = || lock().as_ref()?.recv().ok();
        let work = || {
            std::iter::from_fn(next)
                .try_for_each(|(index, picture)| take(index, picture))
                .inspect_err(|_| *lock() = None)
        };
        let outcome = std::thread::scope(|scope| {
            let workers: Vec<_> = (0..workers.min(moments.len()))
                .map(|_| scope.spawn(work))
                .collect();
            for (index, &moment) in moments.iter().enumerate() {
                if sender.send((index, self.shoot(moment)?)).is_err() {
                    break;
                }
                progress.inc(1);
            }
            drop(sender);
            workers.into_iter().try_for_each(|worker| {
                worker
                    .join()
                    .unwrap_or_else(|bug| std::panic::resume_unwind(bug))
            })
        });
        progress.finish_and_clear();
        outcome
    }

    pub fn write_stills(&mut self, jobs: Vec<(Moment<'_>, PathBuf)>, format: Still) -> Result<()> {
        let (moments, paths): (Vec<_>, Vec<_>) = jobs.into_iter().unzip();
        let workers = rayon::current_num_threads().min(4);
        self.shoot_all(&moments, workers, |index, picture| {
            files::write(&paths[index], |out| format.encode(out, &picture))
        })
    }

    pub fn write_gif(&mut self, moments: &[Moment<'_>], fps: f64, path: &Path) -> Result<()> {
        const PALETTE_FRAMES: usize = 12;
        let samples = moments
            .iter()
            .step_by(moments.len().div_ceil(PALETTE_FRAMES))
            .map(|&moment| self.shoot(moment));
        let samples = samples.collect::<Result<Vec<_>>>()?;
        let output = Output::create(path)?;
        let failed = |cause| output.failed(cause);
        let gif = Mutex::new(Gif::new(output.writer(), &samples, fps).map_err(failed)?);
        self.shoot_all(moments, 1, |_, picture| {
            gif.lock()
                .unwrap_or_else(PoisonError::into_inner)
                .add(&picture)
                .map_err(failed)
        })?;
        gif.into_inner()
            .unwrap_or_else(PoisonError::into_inner)
            .finish()
            .map_err(failed)?;
        output.finish()
    }

    pub fn write_video(
        &mut self,
        moments: &[Moment<'_>],
        settings: Settings<'_>,
        path: &Path,
    ) -> Result<()> {
        let output = Output::create(path)?;
        let video = Mutex::new(Video::start(output.draft_path(), settings)?);
        self.shoot_all(moments, 1, |_, picture| {
            video
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .add(&picture)
        })?;
        video
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)
            .finish()?;
        output.finish()
    }
}

/// Splits a job over several runs.
#[derive(clap::Args, Clone, Copy, Default)]
pub struct ShareArgs {
    /// Write only every Nth picture, starting with the Kth; K counts from 1
    #[arg(long, value_name = "K/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
    /// Leave pictures that are there already
    #[arg(long)]
    pub skip_existing: bool,
}

impl ShareArgs {
    pub fn is_used(self) -> bool {
        self.shard.is_some() || self.skip_existing
    }

    /// The jobs that fall to this run. Fails if any job would overwrite a file of the scene.
    pub fn select<T>(self, scene: &Scene, jobs: Vec<(T, PathBuf)>) -> Result<Vec<(T, PathBuf)>> {
        jobs.iter()
            .try_for_each(|(_, path)| scene.provenance.sources.check_output(path))?;
        let (own, count) = self.shard.unwrap_or((1, 1));
        Ok(jobs
            .into_iter()
            .skip(own - 1)
            .step_by(count)
            .filter(|(_, path)| !(self.skip_existing && path.exists()))
            .collect())
    }
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let parts = text
        .split_once('/')
        .and_then(|(own, count)| Some((own.parse().ok()?, count.parse().ok()?)));
    parts
        .filter(|&(own, count)| (1..=count).contains(&own))
        .ok_or("write K/N with K from 1 to N, as in 2/8")
}
