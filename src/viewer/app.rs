//! The window's frame: it draws when something has changed, and sleeps when nothing has.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use egui::Align2;
use egui_miniquad::EguiMq;
use glam::{UVec2, Vec2};
use image::RgbaImage;
use miniquad::{EventHandler, PassAction, RenderingBackend, window};

use super::desktop::Desktop;
use super::input::Input;
use super::panel::Panel;
use super::pointer::Pointer;
use super::reload::Reload;
use super::session::{Opening, Session};
use super::{gui, keys, notices, open_window};
use crate::error::{Error, Result};
use crate::motion::Pose;
use crate::render::{Camera, InputProbe, Renderer, Shot, Style};
use crate::scene::Scene;
use crate::{console, files};

/// Where nothing waits for the screen, as under Xvfb, frames are still not drawn faster than this.
const SHORTEST_FRAME: Duration = Duration::from_millis(8);
/// How long a picture must stand still before a rough one is drawn again with all its samples.
const SETTLING: Duration = Duration::from_millis(150);
/// How often an idle window looks for input.
const IDLE_POLL: Duration = Duration::from_millis(20);

pub struct App {
    pub session: Session,
    pub panel: Panel,
    pub shows_keys: bool,
    pub pointer: Pointer,
    pub egui: EguiMq,
    pub desktop: Desktop,
    renderer: Renderer,
    probe: Option<InputProbe>,
    /// What the renderer's canvas holds.
    drawn: Option<(Rc<Scene>, Pose, Camera, Style)>,
    /// When that was drawn, if it was without multisampling, for speed.
    rough_since: Option<Instant>,
    last_frame: Instant,
    /// When to draw again even if nothing happens.
    wake_at: Option<Instant>,
}

/// Why no window opened, with the scene handed back.
pub struct NoWindow {
    pub reason: Error,
    pub opening: Box<Opening>,
}

/// Runs until the window is closed.
pub fn play(opening: Opening) -> Result<(), NoWindow> {
    let title = format!(
        "player: {}",
        files::name(&opening.scene.provenance.text.path)
    );
    let size = opening.style_flags.style(&opening.scene).view.size;
    let unused = Rc::new(Cell::new(Some(Box::new(opening))));
    let for_window = unused.clone();
    let start = move |desktop| -> Box<dyn EventHandler> {
        let opening = for_window.take().expect("a window starts once");
        match App::new(*opening, desktop) {
            Ok(app) => Box::new(Input::new(app)),
            Err(error) => {
                console::note(error);
                std::process::exit(1)
            }
        }
    };
    open_window(&title, size, start).map_err(|reason| NoWindow {
        reason,
        opening: unused.take().expect("no window has started"),
    })
}

impl App {
    fn new(opening: Opening, desktop: Desktop) -> Result<Self> {
        let mut renderer = Renderer::in_window()?;
        let session = Session::new(opening);
        desktop.adopt_window(&renderer.context);
        desktop.scale_new_window(session.wanted_size());
        Ok(Self {
            session,
            panel: Panel::default(),
            shows_keys: false,
            pointer: Pointer::default(),
            egui: gui::start(&mut renderer)?,
            desktop,
            probe: InputProbe::new(&renderer.context),
            renderer,
            drawn: None,
            rough_since: None,
            last_frame: Instant::now(),
            wake_at: Some(Instant::now()),
        })
    }

    /// Moves time on, and takes any reload. Input is answered at once; otherwise this first waits for a reason to draw.
    pub fn update(&mut self, had_input: bool) {
        let reload = if had_input {
            self.session.reloads.inbox.try_recv().ok()
        } else {
            self.wait()
        };
        let now = Instant::now();
        self.session.advance((now - self.last_frame).as_secs_f64());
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
        self.draw_scene();
        let bottom =
            (window::screen_size().1 as u32).saturating_sub(self.session.style.view.size.y);
        let [red, green, blue, _] = Panel::BACKGROUND.to_normalized_gamma_f32();
        self.renderer.context.begin_default_pass(PassAction::Clear {
            color: Some((red, green, blue, 1.0)),
            depth: None,
            stencil: None,
        });
        self.renderer.context.end_render_pass();
        self.renderer.show(bottom);
        self.egui.draw(&mut self.renderer.context);
        self.renderer.context.commit_frame();
    }

    /// The picture at the size of the whole window, without the panel, pins or messages.
    pub fn capture(&mut self) -> Result<RgbaImage> {
        let mut style = self.style();
        style.view.size = Vec2::from(window::screen_size()).as_uvec2().max(UVec2::ONE);
        let camera = self
            .session
            .orbit
            .apply(self.session.framing.camera(style.aspect()));
        self.drawn = None;
        self.renderer.render(Shot {
            scene: &self.session.scene,
            pose: &self.session.pose,
            camera: &camera,
            style: &style,
        })
    }

    /// A target that is still being sculpted exists only on the CPU.
    fn style(&self) -> Style {
        Style {
            cpu: self.session.style.cpu || self.session.pose.draft.is_some(),
            ..self.session.style.clone()
        }
    }

    /// Waits until there is a reason to draw, which may be a reloaded scene.
    fn wait(&self) -> Option<Reload> {
        let is_moving = self.session.is_moving();
        let due = self
            .wake_at
            .into_iter()
            .chain(self.rough_since.map(|since| since + SETTLING))
            .min();
        let wake_at = if is_moving {
            Some(self.last_frame)
        } else {
            due
        }
        .map(|at| at.max(self.last_frame + SHORTEST_FRAME));
        loop {
            let patience = wake_at.map_or(IDLE_POLL, |at| {
                at.saturating_duration_since(Instant::now()).min(IDLE_POLL)
            });
            if let Ok(reload) = self.session.reloads.inbox.recv_timeout(patience) {
                return Some(reload);
            }
            if patience < IDLE_POLL
                || self.session.live.is_moving()
                || self
                    .probe
                    .as_ref()
                    .is_none_or(|probe| probe.has_input(&self.renderer.context))
            {
                return None;
            }
        }
    }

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
            pointer.picture = context.available_rect();
            let pixels = (pointer.picture.size() * context.pixels_per_point()).round();
            session.style.view.size = UVec2::new(pixels.x as u32, pixels.y as u32).max(UVec2::ONE);
            session.update_pose();
            session.clashes.update(&session.scene, &session.pose);
            if let Some([a, b]) = session.clashes.worst.as_ref().map(|conflict| {
                conflict
                    .targets
                    .map(|target| &session.scene.channels[target].name)
            }) {
                notices::overlay(
                    context,
                    pointer.picture,
                    Align2::RIGHT_BOTTOM,
                    notices::CAUTION,
                    &format!("{a} and {b} do not mix\nx shows where"),
                );
            }
            pointer.paint(context, session);
            session.notices.show(context, pointer.picture);
            if *shows_keys {
                let list = format!("{}\n{}", keys::key_list(), keys::mouse_list());
                notices::overlay(
                    context,
                    pointer.picture,
                    Align2::RIGHT_TOP,
                    notices::PLAIN,
                    &list,
                );
            }
        });
        let context = self.egui.egui_ctx();
        if !self.pointer.is_busy() && !context.is_using_pointer() {
            self.session.hands.settle();
        }
        self.wake_at = if context.has_requested_repaint() {
            Some(Instant::now())
        } else {
            self.session.notices.expiry()
        };
    }

    fn draw_scene(&mut self) {
        let (scene, pose, camera, mut style) = (
            &self.session.scene,
            &self.session.pose,
            self.session.camera(),
            self.style(),
        );
        let is_same = self.drawn.as_ref().is_some_and(|drawn| {
            Rc::ptr_eq(&drawn.0, scene) && (&drawn.1, &drawn.2, &drawn.3) == (pose, &camera, &style)
        });
        let has_settled = !self.session.is_moving()
            && self
                .rough_since
                .is_some_and(|since| since.elapsed() >= SETTLING);
        if is_same && !has_settled {
            return;
        }
        // Multisampling triples a software driver's work, so unless the scene asks for it, it waits for a still picture.
        let is_optional = style.view.samples > 1 && !scene.look.has_chosen_samples;
        self.rough_since =
            (!is_same && is_optional && self.renderer.driver.is_software).then(Instant::now);
        let wanted = style.view.samples;
        style.view.samples = if self.rough_since.is_some() {
            1
        } else {
            wanted
        };
        let outcome = self.renderer.draw(Shot {
            scene,
            pose,
            camera: &camera,
            style: &style,
        });
        style.view.samples = wanted;
        self.drawn = Some((scene.clone(), pose.clone(), camera, style));
        self.renderer.warnings.extend(outcome.err());
        self.session
            .notices
            .warn(&std::mem::take(&mut self.renderer.warnings));
    }
}
