//! The window's frame loop. It draws when something has changed, and sleeps when nothing has.

use std::time::{Duration, Instant};

use egui::{Align2, Rect};
use egui_miniquad::EguiMq;
use glam::{UVec2, Vec2};
use image::RgbaImage;
use miniquad::{PassAction, RenderingBackend, window};

use super::desktop::Desktop;
use super::notices::overlay;
use super::panel::Panel;
use super::picture::Picture;
use super::pointer::Pointer;
use super::reload::Reload;
use super::session::{Launch, Session};
use super::speaker::Speaker;
use super::{colors, gui, keys};
use crate::console::MethodNote;
use crate::error::Result;
use crate::render::{Processor, Renderer};
use crate::system_gl::InputProbe;

/// A GPU waits for the screen by itself, and a second wait would make motion uneven. This is shorter
/// than a frame at 360 Hz, and only holds the window back where nothing waits, as when it is hidden.
const SHORTEST_FRAME: Duration = Duration::from_micros(2500);
/// A software driver waits for no screen, and each frame takes the whole processor.
const SHORTEST_FRAME_IN_SOFTWARE: Duration = Duration::from_millis(8);
/// How often an idle window looks for input.
const IDLE_POLL: Duration = Duration::from_millis(20);

pub struct App {
    pub session: Session,
    pub panel: Panel,
    pub shows_keys: bool,
    pub pointer: Pointer,
    pub egui: EguiMq,
    pub desktop: Desktop,
    pub renderer: Renderer,
    method_note: MethodNote,
    picture: Picture,
    speaker: Speaker,
    /// Without one, an idle window has to run a frame to find out whether there is input.
    input_probe: Option<InputProbe>,
    last_frame: Instant,
    /// When the widgets or the messages want to be drawn again, even if nothing happens.
    repaint_at: Option<Instant>,
}

impl App {
    pub fn new(launch: Launch, desktop: Desktop) -> Result<Self> {
        let mut renderer = Renderer::in_window()?;
        let method_note = MethodNote::new(launch.is_verbose);
        let mut session = Session::new(launch);
        let faster = renderer.driver.faster_processor();
        session.style.processor.get_or_insert(faster);
        desktop.adopt_window(&renderer.context);
        desktop.scale_new_window(session.wanted_size());
        Ok(Self {
            session,
            panel: Panel::default(),
            shows_keys: false,
            pointer: Pointer::default(),
            egui: gui::start(&mut renderer)?,
            desktop,
            input_probe: InputProbe::new(&renderer.context),
            renderer,
            method_note,
            picture: Picture::default(),
            speaker: Speaker::default(),
            last_frame: Instant::now(),
            repaint_at: Some(Instant::now()),
        })
    }

    /// Moves time on, and takes any reload. Input is answered at once. Without any, this first
    /// waits for a reason to draw.
    pub fn update(&mut self, had_input: bool) {
        let reload = if had_input {
            self.session.reloads.inbox.try_recv().ok()
        } else {
            self.wait()
        };
        let now = Instant::now();
        let seconds = (now - self.last_frame).as_secs_f64();
        // Frames in a pause of the motion are quicker, and would pull the sound out of step.
        if self.picture.has_changed && self.session.is_moving() {
            self.session.clock.measure_frame(seconds);
        }
        self.session.advance(seconds);
        self.last_frame = now;

        if let Some(reload) = reload {
            let old_size = self.session.wanted_size();
            self.pointer.cancel();
            self.session.take_reload(reload);
            if self.session.wanted_size() != old_size {
                self.desktop.resize_window(self.session.wanted_size());
            }
        }
    }

    pub fn draw(&mut self) {
        gui::match_display_scale(&mut self.egui, &mut self.renderer.context);
        self.lay_out();
        let Session { scene, clock, .. } = &self.session;
        let is_muted = self.session.overrides().rest;
        if let Err(error) = self.speaker.follow(scene, clock, self.last_frame, is_muted) {
            self.session.notices.warn([&error]);
        }
        let drawn = self.picture.update(&mut self.renderer, &self.session);

        self.clear_window();
        let picture_bottom = window_size()
            .y
            .saturating_sub(self.session.style.view.size.y);
        self.renderer.copy_to_window(picture_bottom);
        self.egui.draw(&mut self.renderer.context);
        self.renderer.context.commit_frame();
        self.report_on_frame(drawn);
    }

    fn report_on_frame(&mut self, drawn: Result<()>) {
        let outcome = drawn.and(self.renderer.report_gl_errors());
        let mut faults = self.renderer.faults.take();
        faults.extend(outcome.err());
        let notices = &mut self.session.notices;
        let old_expiry = notices.expiry();
        notices.warn(&faults);
        if notices.expiry() != old_expiry {
            self.repaint_at = Some(Instant::now());
        }
        self.method_note.show(&self.renderer);

        // The panel and the `c` key must not claim a GPU that is not used.
        if self.renderer.rules_out_gpu(&self.session.scene.rig) {
            self.session.style.processor = Some(Processor::Cpu);
        }
    }

    /// The scene alone, at the size of the whole window.
    pub fn capture(&mut self) -> Result<RgbaImage> {
        self.picture
            .capture(&mut self.renderer, &self.session, window_size())
    }

    /// Returns once there is a reason to draw. If that is a reload, it is handed over.
    fn wait(&self) -> Option<Reload> {
        let next_frame = self.next_frame_at();
        loop {
            let mut timeout = IDLE_POLL;
            if let Some(next_frame) = next_frame {
                timeout = timeout.min(next_frame.saturating_duration_since(Instant::now()));
            }
            if let Ok(reload) = self.session.reloads.inbox.recv_timeout(timeout) {
                return Some(reload);
            }
            let is_frame_due = timeout < IDLE_POLL;
            if is_frame_due || self.session.live.is_moving() || self.may_have_input() {
                return None;
            }
        }
    }

    /// `None` if nothing will need drawing until something happens.
    fn next_frame_at(&self) -> Option<Instant> {
        let shortest_frame = if self.renderer.driver.is_software {
            SHORTEST_FRAME_IN_SOFTWARE
        } else {
            SHORTEST_FRAME
        };
        let earliest_allowed = self.last_frame + shortest_frame;
        if self.session.is_moving() {
            return Some(earliest_allowed);
        }
        let deadlines = [self.repaint_at, self.picture.redraw_at()];
        let first_deadline = deadlines.into_iter().flatten().min()?;
        Some(first_deadline.max(earliest_allowed))
    }

    fn may_have_input(&self) -> bool {
        match &self.input_probe {
            Some(probe) => probe.has_input(&self.renderer.context),
            None => true,
        }
    }

    /// Runs the widgets. The pose is updated in between, because the panel may change it and the
    /// pins are drawn on it.
    fn lay_out(&mut self) {
        let Self {
            session,
            panel,
            pointer,
            shows_keys,
            ..
        } = self;
        self.egui.run(&mut self.renderer.context, |_, context| {
            panel.show(context, session);
            let area = context.available_rect();
            pointer.viewport.area = area;
            session.style.view.size = size_in_pixels(context, area);
            session.update_pose();
            session.conflicts.update(&session.scene, &session.pose);

            show_conflict(context, area, session);
            pointer.paint_pins(context, session);
            session.notices.show(context, area);
            if *shows_keys {
                let list = format!("{}\n{}", keys::key_list(), keys::mouse_list());
                overlay(context, area, Align2::RIGHT_TOP, colors::PLAIN, &list);
            }
        });

        let context = self.egui.egui_ctx();
        if !self.pointer.is_busy() && !context.is_using_pointer() {
            self.session.history.end_gesture();
        }
        self.repaint_at = if context.has_requested_repaint() {
            Some(Instant::now())
        } else {
            self.session.notices.expiry()
        };
    }

    /// Clearing to the panel's colour costs a software driver far less than painting the panel.
    fn clear_window(&mut self) {
        let [red, green, blue, _] = colors::PANEL_BACKGROUND.to_normalized_gamma_f32();
        self.renderer.context.begin_default_pass(PassAction::Clear {
            color: Some((red, green, blue, 1.0)),
            depth: None,
            stencil: None,
        });
        self.renderer.context.end_render_pass();
    }
}

/// In pixels.
fn window_size() -> UVec2 {
    Vec2::from(window::screen_size()).as_uvec2().max(UVec2::ONE)
}

fn size_in_pixels(context: &egui::Context, area: Rect) -> UVec2 {
    let pixels = (area.size() * context.pixels_per_point()).round();
    UVec2::new(pixels.x as u32, pixels.y as u32).max(UVec2::ONE)
}

fn show_conflict(context: &egui::Context, area: Rect, session: &Session) {
    if let Some(conflict) = &session.conflicts.worst {
        let [first, second] = conflict
            .targets
            .map(|target| &session.scene.channels[target].name);
        let text = format!("{first} and {second} do not mix\nx shows where");
        overlay(context, area, Align2::RIGHT_BOTTOM, colors::CAUTION, &text);
    }
}
