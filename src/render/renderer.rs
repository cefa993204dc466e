//! The renderer: a GL context, and all that it keeps from one frame to the next.

use std::rc::Rc;
use std::thread;

use glam::UVec2;
use image::{RgbaImage, imageops};

use super::canvas::Canvas;
use super::driver::{Driver, Method, Processor};
use super::faults::Faults;
use super::frame::Frame;
use super::gl::{self, Context, GlError};
use super::host::Host;
use super::pass::{Pass, SliceBuffer};
use super::programs::Programs;
use super::readback::Readback;
use super::shadow::ShadowMap;
use super::smooth::smooth_edges;
use super::style::{Shot, Style};
use super::tiles::Tile;
use super::upload::{GpuRig, Textures};
use crate::deform;
use crate::error::{Error, Result};
use crate::scene::{Scene, View};

/// Half a gigabyte of colour and depth. A driver may grant more, and then fail while it draws.
const MAX_SAMPLES_IN_A_CANVAS: u64 = 1 << 26;
/// Pixels. The first that the driver can make is used.
const TILE_SIDES: [u32; 4] = [2048, 1024, 512, 256];

/// Does the slow part of a scene's first frame ahead of time. Any thread may call it.
pub fn bake_ahead(scene: &Scene) {
    if Style::of(scene).needs_occlusion() {
        deform::occlusion(scene);
    }
}

pub struct Renderer {
    pub context: Context,
    pub driver: Driver,
    /// The caller takes these, and shows them.
    pub faults: Faults,
    /// Whether the vertex shader blends the known pose as the CPU does. `None` until it is needed.
    pub(super) is_gpu_right: Option<bool>,
    programs: Programs,
    textures: Textures,
    rig: Option<GpuRig>,
    canvas: Option<Canvas>,
    shadow_map: ShadowMap,
    slice: SliceBuffer,
    host: Rc<dyn Host>,
}

impl Renderer {
    /// Draws with the OpenGL context that is current on this thread.
    pub fn new(host: Rc<dyn Host>) -> Result<Self> {
        let (mut context, driver) =
            gl::adopt_current_context().map_err(|error| host.with_driver_advice(error))?;
        Ok(Self {
            shadow_map: ShadowMap::new(&mut context),
            slice: SliceBuffer::new(&mut context),
            context,
            programs: Programs::new(driver.glsl),
            driver,
            faults: Faults::default(),
            is_gpu_right: None,
            textures: Textures::default(),
            rig: None,
            canvas: None,
            host,
        })
    }

    /// Draws a picture and keeps it, for [`Self::copy_to_window`].
    pub fn draw(&mut self, shot: Shot) -> Result<()> {
        let processor = self.processor_for(shot)?;
        let Some(style) = self.style_without_samples(shot) else {
            return self.draw_as_styled(shot, processor);
        };
        let one_sample = Shot {
            style: &style,
            ..shot
        };
        self.draw_as_styled(one_sample, processor)?;
        if let Some(canvas) = &self.canvas {
            let mut picture = canvas.read(&mut self.context);
            smooth_edges(&mut picture);
            canvas.replace(&mut self.context, picture);
        }
        Ok(())
    }

    fn draw_as_styled(&mut self, shot: Shot, processor: Processor) -> Result<()> {
        let view = &shot.style.view;
        if !self.try_canvas(view.size, view.samples)? {
            return Err(self.no_canvas(view.size));
        }
        let frame = self.prepare_frame(shot, processor)?;
        let outcome = self.draw_tile(&frame, shot, Tile::whole(view.size));
        frame.delete(&mut self.context);
        outcome.and(self.report_gl_errors())
    }

    /// Reports every error that the driver has raised since this was last called.
    pub fn report_gl_errors(&mut self) -> Result<()> {
        let errors = gl::take_errors(&self.context);
        self.faults.report(&errors, &self.driver)
    }

    /// How the last picture was drawn.
    pub fn last_method(&self) -> Option<Method> {
        Some(Method {
            processor: self.rig.as_ref()?.processor,
            samples: self.canvas.as_ref()?.samples,
        })
    }

    /// Copies the last picture to the window's left edge, `bottom` pixels up.
    pub fn copy_to_window(&mut self, bottom: u32) {
        if let Some(canvas) = &self.canvas {
            canvas.copy_to_window(&mut self.context, bottom);
        }
    }

    /// Draws a picture and reads it back. One that is too large for the driver is drawn in tiles.
    pub fn render(&mut self, shot: Shot) -> Result<Readback> {
        let one_sample = self.style_without_samples(shot);
        let shot = Shot {
            style: one_sample.as_ref().unwrap_or(shot.style),
            ..shot
        };
        let pixels = self.host.clone().run_picture(&mut || {
            let processor = self.processor_for(shot)?;
            self.read_picture(shot, processor)
        })?;
        Ok(Readback {
            pixels,
            needs_smoothing: one_sample.is_some(),
            is_transparent: shot.style.transparent,
        })
    }

    /// The shot's style with one sample, if more are slow here and the scene has not asked for them.
    pub fn style_without_samples(&self, shot: Shot) -> Option<Style> {
        let is_free_to_choose = self.driver.is_software && !shot.scene.look.has_chosen_samples;
        if !is_free_to_choose || shot.style.view.samples == 1 {
            return None;
        }
        let mut style = shot.style.clone();
        style.view.samples = 1;
        Some(style)
    }

    /// With premultiplied alpha.
    pub(super) fn read_picture(&mut self, shot: Shot, processor: Processor) -> Result<RgbaImage> {
        let tile_size = self.make_canvas_while_baking(shot)?;
        let frame = self.prepare_frame(shot, processor)?;
        let outcome = self.read_tiles(&frame, shot, tile_size);
        frame.delete(&mut self.context);
        self.report_gl_errors().and(outcome)
    }

    /// The slow parts of a first picture do not depend on each other, so they are done side by side.
    fn make_canvas_while_baking(&mut self, Shot { scene, style, .. }: Shot) -> Result<UVec2> {
        thread::scope(|scope| {
            if style.needs_occlusion() && !scene.occlusion.is_known() {
                scope.spawn(|| deform::occlusion(scene));
            }
            self.make_largest_canvas(&style.view)
        })
    }

    fn prepare_frame(&mut self, shot: Shot, processor: Processor) -> Result<Frame> {
        let mut rig = self.take_uploaded_rig(shot, processor);
        let texture_side = self.driver.capacity.texture_side;
        self.textures.update(
            &mut self.context,
            shot.scene,
            texture_side,
            &mut self.faults,
        );
        let frame = Frame::prepare(
            &mut self.context,
            &mut rig,
            &self.textures,
            self.shadow_map.depth,
            shot,
        );
        self.rig = Some(rig);
        if let Err(error) = self.draw_shadow_map(&frame) {
            frame.delete(&mut self.context);
            return Err(error);
        }
        Ok(frame)
    }

    fn draw_shadow_map(&mut self, frame: &Frame) -> Result<()> {
        let Some(casters) = &frame.shadow_casters else {
            return Ok(());
        };
        let pass = Pass {
            target: self.shadow_map.pass,
            view_projection: frame.light_projection,
            slice: self.slice,
        };
        pass.run(&mut self.context, &mut self.programs, casters)
            .map_err(|error| self.host.with_driver_advice(error))
    }

    /// The last frame's rig if it still serves, and otherwise a new upload.
    fn take_uploaded_rig(&mut self, shot: Shot, processor: Processor) -> GpuRig {
        let rig = &shot.scene.rig;
        let occlusion = shot
            .style
            .needs_occlusion()
            .then(|| deform::occlusion(shot.scene));
        if let Some(uploaded) = self.rig.take() {
            if uploaded.serves(rig, occlusion, processor) {
                return uploaded;
            }
            uploaded.delete(&mut self.context);
        }
        GpuRig::new(&mut self.context, rig, occlusion, processor)
    }

    fn read_tiles(&mut self, frame: &Frame, shot: Shot, tile_size: UVec2) -> Result<RgbaImage> {
        let size = shot.style.view.size;
        if tile_size == size {
            return self.read_tile(frame, shot, Tile::whole(size));
        }
        let mut picture = RgbaImage::new(size.x, size.y);
        for tile in Tile::grid(size, tile_size) {
            let part = self.read_tile(frame, shot, tile)?;
            imageops::replace(
                &mut picture,
                &part,
                tile.corner.x.into(),
                tile.corner.y.into(),
            );
        }
        Ok(picture)
    }

    fn read_tile(&mut self, frame: &Frame, shot: Shot, tile: Tile) -> Result<RgbaImage> {
        self.draw_tile(frame, shot, tile)?;
        let canvas = self.canvas.as_ref().expect("a canvas has been made");
        Ok(canvas.read(&mut self.context))
    }

    fn draw_tile(&mut self, frame: &Frame, shot: Shot, tile: Tile) -> Result<()> {
        let pass = Pass {
            target: self.canvas.as_ref().expect("a canvas has been made").pass,
            view_projection: tile.crop(shot.style.view.size, shot.camera.view_projection()),
            slice: self.slice,
        };
        pass.run(&mut self.context, &mut self.programs, &frame.picture)
            .map_err(|error| self.host.with_driver_advice(error))
    }

    /// Makes a canvas for the whole picture, or failing that for a tile of it, and gives its size.
    fn make_largest_canvas(&mut self, view: &View) -> Result<UVec2> {
        let samples = view.samples.min(self.driver.capacity.samples);
        let total_samples = view.size.as_u64vec2().element_product() * u64::from(samples);
        if total_samples <= MAX_SAMPLES_IN_A_CANVAS && self.try_canvas(view.size, view.samples)? {
            return Ok(view.size);
        }
        for side in TILE_SIDES {
            let size = view.size.min(UVec2::splat(side));
            if self.try_canvas(size, view.samples)? {
                return Ok(size);
            }
        }
        Err(self.no_canvas(view.size))
    }

    /// Makes the canvas this size unless it is already, and says whether the driver could.
    fn try_canvas(&mut self, size: UVec2, wanted_samples: u32) -> Result<bool> {
        let capacity = self.driver.capacity;
        let samples = wanted_samples.min(capacity.samples);
        if let Some(canvas) = &self.canvas
            && canvas.size == size
            && canvas.samples == samples
        {
            return Ok(true);
        }
        if size.max_element() > capacity.canvas_side {
            return Ok(false);
        }
        if samples < wanted_samples {
            self.faults.warn(Error::new(format!(
                "this driver draws at most {samples} samples a pixel, not {wanted_samples}"
            )));
        }
        if let Some(old_canvas) = self.canvas.take() {
            old_canvas.delete(&mut self.context);
        }
        // Errors from before must not be taken for the canvas's, which only mean that it is too large.
        self.report_gl_errors()?;
        let canvas = Canvas::new(&mut self.context, size, samples);
        let is_complete = canvas.is_complete(&mut self.context);
        let errors = gl::take_errors(&self.context);
        if !is_complete || errors.contains(&GlError::OUT_OF_MEMORY) {
            canvas.delete(&mut self.context);
            return Ok(false);
        }
        self.canvas = Some(canvas);
        self.faults.report(&errors, &self.driver)?;
        Ok(true)
    }

    fn no_canvas(&self, size: UVec2) -> Error {
        let error = Error::new(format!(
            "the driver ({}) cannot draw a picture of {} by {}",
            self.driver.description, size.x, size.y
        ));
        error.help("try a smaller size, or `samples = 1` under [view]")
    }
}
