//! The only code that draws.

mod camera;
mod canvas;
mod draw;
mod gl;
mod lights;
mod programs;
mod skeleton;
mod upload;

use image::RgbaImage;
use miniquad::{PassAction, RenderingBackend};

pub use camera::{Camera, Framing};
pub use gl::{Context, InputProbe, no_opengl};

use crate::deform;
use crate::error::{Error, Result};
use crate::motion::Pose;
use crate::scene::{Scene, View};
use canvas::Canvas;
use programs::Programs;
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
    /// For the caller to take and show.
    pub warnings: Vec<Error>,
    /// Whether the driver draws on the CPU.
    pub is_software: bool,
    programs: Programs,
    textures: Textures,
    rig: Option<GpuRig>,
    canvas: Option<Canvas>,
    _headless: Option<gl::Headless>,
}

impl Renderer {
    /// Draws without a display.
    pub fn headless() -> Result<Self> {
        let (headless, context) = gl::Headless::new()?;
        Ok(Self::new(context, Some(headless)))
    }

    /// Draws with the context of the window that miniquad has just opened.
    pub fn in_window() -> Result<Self> {
        let context = Context::new();
        let info = context.info();
        if !info.glsl_support.v330 {
            return Err(no_opengl(&format!("the driver offers {}", info.gl_version_string)));
        }
        Ok(Self::new(context, None))
    }

    fn new(context: Context, headless: Option<gl::Headless>) -> Self {
        let (programs, textures) = Default::default();
        let is_software = gl::is_software(&context);
        Self {
            context,
            warnings: Vec::new(),
            is_software,
            programs,
            textures,
            rig: None,
            canvas: None,
            _headless: headless,
        }
    }

    /// Draws into the renderer's canvas, for [`Self::show`].
    pub fn draw(&mut self, shot: Shot<'_>) -> Result<()> {
        let pass = self.fit_canvas(&shot.style.view)?;
        let mut rig = self.take_rig(shot);
        let context = &mut self.context;
        let background = if shot.style.transparent { glam::Vec4::ZERO } else { shot.style.view.background.extend(1.0) };
        context.begin_pass(Some(pass), PassAction::clear_color(background.x, background.y, background.z, background.w));
        let outcome = draw::meshes(context, &mut self.programs, &self.textures, &mut rig, shot, self.is_software);
        let outcome = outcome.and_then(|()| skeleton::draw(context, &mut self.programs, &rig, shot));
        context.end_render_pass();
        context.commit_frame();
        self.rig = Some(rig);
        outcome.and_then(|()| gl::check_memory(context))
    }

    /// Draws, and reads the picture back.
    pub fn render(&mut self, shot: Shot<'_>) -> Result<RgbaImage> {
        self.draw(shot)?;
        let mut picture = self.canvas.as_ref().map(|canvas| canvas.read(&mut self.context)).unwrap_or_default();
        if shot.style.transparent {
            for [color @ .., alpha] in picture.pixels_mut().map(|pixel| &mut pixel.0) {
                *color = color.map(|part| (u32::from(part) * 255 / u32::from(*alpha).max(1)).min(255) as u8);
            }
        }
        Ok(picture)
    }

    /// Copies the last picture drawn to the window's left edge, `bottom` pixels up.
    pub fn show(&mut self, bottom: u32) {
        self.canvas.iter().for_each(|canvas| canvas.show(&mut self.context, bottom));
    }

    fn fit_canvas(&mut self, view: &View) -> Result<miniquad::RenderPass> {
        let context = &mut self.context;
        let capacity = gl::capacity(context);
        if view.size.max_element() > capacity.texture_side {
            return Err(Error::new(format!("this driver draws at most {} pixels on a side", capacity.texture_side)));
        }
        let samples = view.samples.min(capacity.samples);
        if let Some(stale) = self.canvas.take_if(|canvas| (canvas.size, canvas.samples) != (view.size, samples)) {
            stale.delete(context);
        }
        Ok(self.canvas.get_or_insert_with(|| Canvas::new(context, view.size, samples)).pass)
    }

    fn take_rig(&mut self, Shot { scene, style, .. }: Shot<'_>) -> GpuRig {
        let context = &mut self.context;
        if let Some(stale) = self.rig.take_if(|gpu| gpu.rig != scene.rig || (style.needs_sky() && !gpu.has_sky)) {
            stale.delete(context);
        }
        self.rig.take().unwrap_or_else(|| {
            self.textures.update(context, &scene.rig, &mut self.warnings);
            GpuRig::new(context, &scene.rig, style.needs_sky().then(|| deform::occlusion(scene)))
        })
    }
}
