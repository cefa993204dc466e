//! The only code that draws.

mod camera;
mod canvas;
mod draw;
mod driver;
mod gl;
mod lights;
mod programs;
mod skeleton;
mod source;
mod tiles;
mod upload;

use glam::{UVec2, Vec4};
use image::{RgbaImage, imageops};
use miniquad::{PassAction, RenderingBackend};

pub use camera::{Camera, Framing};
pub use driver::with_driver_advice;
#[cfg(windows)]
pub use gl::win32;
pub use gl::{Context, InputProbe, prefer_desktop_gl};

use crate::deform;
use crate::error::{Error, Result};
use crate::motion::Pose;
use crate::scene::{Scene, View};
use canvas::Canvas;
use driver::Driver;
use programs::Programs;
use tiles::Tile;
use upload::{GpuRig, Textures};

/// How to show a scene.
#[derive(Debug, Clone, PartialEq)]
pub struct Style {
    pub view: View,
    /// Deform on the CPU instead of in the vertex shader.
    pub cpu: bool,
    /// Leave the background clear.
    pub transparent: bool,
    /// Names of meshes to leave out.
    pub hidden: Vec<String>,
    /// From 0 to 1 for each vertex of each mesh, shown in place of the materials.
    pub heat: Option<Vec<Vec<f32>>>,
    /// A joint to draw in another colour.
    pub highlight: Option<usize>,
}

impl Style {
    pub fn of(scene: &Scene) -> Self {
        Self {
            view: scene.look.view.clone(),
            cpu: false,
            transparent: false,
            hidden: Vec::new(),
            heat: None,
            highlight: None,
        }
    }

    pub fn aspect(&self) -> f32 {
        self.view.size.x as f32 / self.view.size.y as f32
    }

    pub fn shows_skeleton(&self, scene: &Scene) -> bool {
        self.view.skeleton || scene.rig.meshes.is_empty()
    }

    fn needs_sky(&self) -> bool {
        self.view.shading == crate::config::Shading::Studio
    }
}

/// What the command line asks for, whatever a scene says.
#[derive(Debug, Clone, Copy)]
pub struct StyleFlags {
    pub size: Option<UVec2>,
    pub wireframe: bool,
    pub skeleton: bool,
    pub cpu: bool,
}

impl StyleFlags {
    pub fn style(self, scene: &Scene) -> Style {
        let mut style = Style {
            cpu: self.cpu,
            ..Style::of(scene)
        };
        style.view.size = self.size.unwrap_or(style.view.size);
        style.view.skeleton |= self.skeleton;
        style.view.wireframe |= self.wireframe;
        style
    }
}

/// Everything that decides a picture.
#[derive(Clone, Copy)]
pub struct Shot<'a> {
    pub scene: &'a Scene,
    pub pose: &'a Pose,
    pub camera: &'a Camera,
    pub style: &'a Style,
}

/// Does the slow part of a scene's first frame, on any thread.
pub fn prepare(scene: &Scene) {
    if Style::of(scene).needs_sky() {
        deform::occlusion(scene);
    }
}

pub struct Renderer {
    pub context: Context,
    pub driver: Driver,
    /// For the caller to take and show.
    pub warnings: Vec<Error>,
    programs: Programs,
    textures: Textures,
    rig: Option<GpuRig>,
    canvas: Option<Canvas>,
    _headless: Option<gl::Headless>,
}

impl Renderer {
    /// Draws without a display.
    pub fn headless() -> Result<Self> {
        Self::new(Some(gl::Headless::new()?))
    }

    /// Draws with the context of the window that miniquad has just opened.
    pub fn in_window() -> Result<Self> {
        Self::new(None)
    }

    fn new(headless: Option<gl::Headless>) -> Result<Self> {
        let (context, driver) = gl::adopt_current_context()?;
        Ok(Self {
            context,
            programs: Programs::new(driver.glsl),
            driver,
            warnings: Vec::new(),
            textures: Textures::default(),
            rig: None,
            canvas: None,
            _headless: headless,
        })
    }

    /// Draws into the renderer's canvas, for [`Self::show`].
    pub fn draw(&mut self, shot: Shot<'_>) -> Result<()> {
        let view = &shot.style.view;
        if !self.fit_canvas(view.size, view.samples) {
            return Err(self.no_canvas(view.size));
        }
        self.draw_tile(shot, Tile::whole(view.size))
    }

    /// Copies the last picture drawn to the window's left edge, `bottom` pixels up.
    pub fn show(&mut self, bottom: u32) {
        if let Some(canvas) = &self.canvas {
            canvas.show(&mut self.context, bottom);
        }
    }

    /// Draws, and reads the picture back. One that is too large for the driver is drawn in tiles.
    pub fn render(&mut self, shot: Shot<'_>) -> Result<RgbaImage> {
        let size = shot.style.view.size;
        let tile_size = self.fit_largest_canvas(&shot.style.view)?;
        let mut picture;
        if tile_size == size {
            picture = self.render_tile(shot, Tile::whole(size))?;
        } else {
            picture = RgbaImage::new(size.x, size.y);
            for tile in Tile::grid(size, tile_size) {
                let part = self.render_tile(shot, tile)?;
                imageops::replace(
                    &mut picture,
                    &part,
                    tile.corner.x.into(),
                    tile.corner.y.into(),
                );
            }
        }
        if shot.style.transparent {
            unpremultiply(&mut picture);
        }
        Ok(picture)
    }

    fn render_tile(&mut self, shot: Shot<'_>, tile: Tile) -> Result<RgbaImage> {
        self.draw_tile(shot, tile)?;
        Ok(self
            .canvas
            .as_ref()
            .expect("a canvas was fitted")
            .read(&mut self.context))
    }

    fn draw_tile(&mut self, shot: Shot<'_>, tile: Tile) -> Result<()> {
        let pass = self.canvas.as_ref().expect("a canvas was fitted").pass;
        let mut rig = self.take_rig(shot)?;
        let context = &mut self.context;
        let view_projection = tile.crop(shot.style.view.size, shot.camera.view_projection());
        let background = if shot.style.transparent {
            Vec4::ZERO
        } else {
            shot.style.view.background.extend(1.0)
        };
        context.begin_pass(
            Some(pass),
            PassAction::clear_color(background.x, background.y, background.z, background.w),
        );
        let in_slices = self.driver.is_software;
        let outcome = draw::meshes(
            context,
            &mut self.programs,
            &self.textures,
            &mut rig,
            shot,
            view_projection,
            in_slices,
        )
        .and_then(|()| skeleton::draw(context, &mut self.programs, &rig, shot, view_projection));
        context.end_render_pass();
        context.commit_frame();
        self.rig = Some(rig);
        if gl::ran_out_of_memory(context) {
            let error = Error::new("the graphics driver ran out of memory");
            return Err(error.help("try a smaller size, smaller textures, or `samples = 1`"));
        }
        outcome
    }

    /// Makes a canvas for the whole picture, or failing that for a tile of it. Gives its size.
    fn fit_largest_canvas(&mut self, view: &View) -> Result<UVec2> {
        /// Half a gigabyte of colour and depth. A driver may grant more, and then fail while it draws.
        const MOST_SAMPLES_AT_ONCE: u64 = 1 << 26;
        const TILE_SIDES: [u32; 4] = [2048, 1024, 512, 256];
        let samples = self.driver.capacity.samples.min(view.samples);
        let is_modest =
            view.size.as_u64vec2().element_product() * u64::from(samples) <= MOST_SAMPLES_AT_ONCE;
        if is_modest && self.fit_canvas(view.size, view.samples) {
            return Ok(view.size);
        }
        for side in TILE_SIDES {
            let size = view.size.min(UVec2::splat(side));
            if self.fit_canvas(size, view.samples) {
                return Ok(size);
            }
        }
        Err(self.no_canvas(view.size))
    }

    /// Says whether the driver could make one.
    fn fit_canvas(&mut self, size: UVec2, wanted_samples: u32) -> bool {
        let capacity = self.driver.capacity;
        let samples = wanted_samples.min(capacity.samples);
        if self
            .canvas
            .as_ref()
            .is_some_and(|canvas| canvas.size == size && canvas.samples == samples)
        {
            return true;
        }
        if size.max_element() > capacity.canvas_side {
            return false;
        }
        if samples < wanted_samples {
            let message = format!(
                "this driver draws at most {samples} samples a pixel, not {wanted_samples}"
            );
            self.warnings.push(Error::new(message));
        }
        if let Some(stale) = self.canvas.take() {
            stale.delete(&mut self.context);
        }
        self.canvas = Canvas::new(&mut self.context, size, samples);
        self.canvas.is_some()
    }

    fn no_canvas(&self, size: UVec2) -> Error {
        let driver = &self.driver.description;
        Error::new(format!(
            "the driver ({driver}) cannot draw a picture of {} by {}",
            size.x, size.y
        ))
        .help("try a smaller size, or `samples = 1` under [view]")
    }

    fn take_rig(&mut self, Shot { scene, style, .. }: Shot<'_>) -> Result<GpuRig> {
        let occlusion = style.needs_sky().then(|| deform::occlusion(scene));
        if let Some(gpu) = self.rig.take() {
            if gpu.rig == scene.rig && (occlusion.is_none() || gpu.occlusion.as_ref() == occlusion)
            {
                return Ok(gpu);
            }
            gpu.delete(&mut self.context);
        }
        let texture_side = self.driver.capacity.texture_side;
        upload::check_tables_fit(&scene.rig, texture_side)?;
        self.textures.update(
            &mut self.context,
            &scene.rig,
            texture_side,
            &mut self.warnings,
        );
        Ok(GpuRig::new(&mut self.context, &scene.rig, occlusion))
    }
}

fn unpremultiply(picture: &mut RgbaImage) {
    for [color @ .., alpha] in picture.pixels_mut().map(|pixel| &mut pixel.0) {
        *color =
            color.map(|part| (u32::from(part) * 255 / u32::from(*alpha).max(1)).min(255) as u8);
    }
}
