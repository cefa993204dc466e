//! The event loop: routes input, draws when something has changed, and sleeps when nothing has.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use egui::{Align2, Pos2};
use egui_miniquad::EguiMq;
use glam::{UVec2, Vec2};
use image::RgbaImage;
use miniquad::{EventHandler, KeyCode, KeyMods, MouseButton, PassAction, RenderingBackend, window};

use super::keys::{self, Key};
use super::panel::{Panel, Saving};
use super::pointer::Pointer;
use super::session::{Opening, Session};
use super::{NoWindow, notices, open_window};
use crate::error::Result;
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
    pointer: Pointer,
    egui: EguiMq,
    renderer: Renderer,
    probe: Option<InputProbe>,
    /// What the renderer's canvas holds.
    drawn: Option<(Rc<Scene>, Pose, Camera, Style)>,
    /// When that was drawn, if it was without multisampling, for speed.
    rough_since: Option<Instant>,
    last_frame: Instant,
    /// When to draw again even if nothing happens.
    wake_at: Option<Instant>,
    had_input: bool,
    modifiers: KeyMods,
}

/// Runs until the window is closed. If none opens, the scene is handed back.
pub fn play(opening: Opening) -> Result<(), (NoWindow, Box<Opening>)> {
    let (title, size) =
        (format!("player: {}", files::name(&opening.scene.document.text.path)), opening.style.view.size);
    let unused = Rc::new(Cell::new(Some(Box::new(opening))));
    let for_window = unused.clone();
    let start = move || -> Box<dyn EventHandler> {
        let opening = for_window.take().expect("a window starts once");
        match Renderer::in_window() {
            Ok(renderer) => Box::new(App::new(*opening, renderer)),
            Err(error) => {
                console::note(error);
                std::process::exit(1)
            }
        }
    };
    open_window(&title, size, start).map_err(|reason| (reason, unused.take().expect("no window has started")))
}

impl App {
    fn new(opening: Opening, mut renderer: Renderer) -> Self {
        let egui = EguiMq::new(&mut renderer.context);
        Panel::set_style(egui.egui_ctx());
        Self {
            session: Session::new(opening),
            panel: Panel::default(),
            shows_keys: false,
            pointer: Pointer::default(),
            probe: InputProbe::new(&renderer.context),
            egui,
            renderer,
            drawn: None,
            rough_since: None,
            last_frame: Instant::now(),
            wake_at: Some(Instant::now()),
            had_input: false,
            modifiers: KeyMods::default(),
        }
    }

    /// The picture at the size of the whole window, without the panel, pins or messages.
    pub fn capture(&mut self) -> Result<RgbaImage> {
        let mut style = self.style();
        style.view.size = Vec2::from(window::screen_size()).as_uvec2().max(UVec2::ONE);
        let camera = self.session.orbit.apply(self.session.framing.camera(style.aspect()));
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
        Style { cpu: self.session.style.cpu || self.session.pose.draft.is_some(), ..self.session.style.clone() }
    }

    /// Waits until there is a reason to draw, which may be a reloaded scene.
    fn wait(&self) -> Option<Result<Scene>> {
        let is_moving = self.session.is_moving();
        let due = self.wake_at.into_iter().chain(self.rough_since.map(|since| since + SETTLING)).min();
        let wake_at =
            if is_moving { Some(self.last_frame) } else { due }.map(|at| at.max(self.last_frame + SHORTEST_FRAME));
        loop {
            let patience = wake_at.map_or(IDLE_POLL, |at| at.saturating_duration_since(Instant::now()).min(IDLE_POLL));
            if let Ok(scene) = self.session.reloads.scenes.recv_timeout(patience) {
                return Some(scene);
            }
            if patience < IDLE_POLL
                || self.session.live.is_moving()
                || self.probe.as_ref().is_none_or(|probe| probe.has_input(&self.renderer.context))
            {
                return None;
            }
        }
    }

    fn lay_out(&mut self) {
        let Self { session, panel, pointer, shows_keys, .. } = self;
        self.egui.run(&mut self.renderer.context, |_, context| {
            panel.show(context, session);
            pointer.picture = context.available_rect();
            let pixels = (pointer.picture.size() * context.pixels_per_point()).round();
            session.style.view.size = UVec2::new(pixels.x as u32, pixels.y as u32).max(UVec2::ONE);
            session.update_pose();
            session.clashes.update(&session.scene, &session.pose);
            if let Some([a, b]) = session
                .clashes
                .worst
                .as_ref()
                .map(|conflict| conflict.targets.map(|target| &session.scene.channels[target].name))
            {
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
                notices::overlay(context, pointer.picture, Align2::RIGHT_TOP, notices::PLAIN, &keys::list());
            }
        });
        let context = self.egui.egui_ctx();
        if !self.pointer.is_busy() && !context.is_using_pointer() {
            self.session.hands.settle();
        }
        self.wake_at =
            if context.has_requested_repaint() { Some(Instant::now()) } else { self.session.notices.expiry() };
    }

    fn draw_scene(&mut self) {
        let (scene, pose, camera, mut style) =
            (&self.session.scene, &self.session.pose, self.session.camera(), self.style());
        let is_same = self.drawn.as_ref().is_some_and(|drawn| {
            Rc::ptr_eq(&drawn.0, scene) && (&drawn.1, &drawn.2, &drawn.3) == (pose, &camera, &style)
        });
        let has_settled =
            !self.session.is_moving() && self.rough_since.is_some_and(|since| since.elapsed() >= SETTLING);
        if is_same && !has_settled {
            return;
        }
        // Multisampling triples a software driver's work, so unless the scene asks for it, it waits for a still picture.
        let is_optional = style.view.samples > 1 && scene.document.config.view.samples.is_none();
        self.rough_since = (!is_same && is_optional && self.renderer.is_software).then(Instant::now);
        let wanted = style.view.samples;
        style.view.samples = if self.rough_since.is_some() { 1 } else { wanted };
        let outcome = self.renderer.draw(Shot { scene, pose, camera: &camera, style: &style });
        style.view.samples = wanted;
        self.drawn = Some((scene.clone(), pose.clone(), camera, style));
        self.renderer.warnings.extend(outcome.err());
        self.session.notices.warn(&std::mem::take(&mut self.renderer.warnings));
    }

    fn move_pointer(&mut self, x: f32, y: f32) {
        self.had_input = true;
        self.pointer.move_to(&mut self.session, Pos2::new(x, y) / self.egui.egui_ctx().pixels_per_point());
    }

    fn is_over_picture(&self) -> bool {
        self.pointer.picture.contains(self.pointer.position)
    }

    fn is_typing(&self) -> bool {
        self.panel.saving == Saving::WantsFocus || self.egui.egui_ctx().wants_keyboard_input()
    }

    /// X11 gives the modifiers as they were before the event, even when the key is one of them.
    fn note_modifiers(&mut self, key: KeyCode, modifiers: KeyMods, is_down: bool) {
        (self.modifiers, self.had_input) = (modifiers, true);
        match key {
            KeyCode::LeftShift | KeyCode::RightShift => self.modifiers.shift = is_down,
            KeyCode::LeftControl | KeyCode::RightControl => self.modifiers.ctrl = is_down,
            _ => {}
        }
    }
}

impl EventHandler for App {
    fn update(&mut self) {
        // Input is answered by a frame at once.
        let reloaded =
            if std::mem::take(&mut self.had_input) { self.session.reloads.scenes.try_recv().ok() } else { self.wait() };
        let now = Instant::now();
        self.session.advance((now - self.last_frame).as_secs_f64());
        self.last_frame = now;
        if let Some(scene) = reloaded {
            self.pointer.cancel();
            self.session.reloaded(scene);
        }
    }

    fn draw(&mut self) {
        self.lay_out();
        self.draw_scene();
        let bottom = (window::screen_size().1 as u32).saturating_sub(self.session.style.view.size.y);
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

    fn resize_event(&mut self, _width: f32, _height: f32) {
        self.had_input = true;
    }

    fn mouse_motion_event(&mut self, x: f32, y: f32) {
        self.egui.mouse_motion_event(x, y);
        self.move_pointer(x, y);
    }

    fn mouse_wheel_event(&mut self, dx: f32, dy: f32) {
        self.had_input = true;
        // A notch is 1 on X11, and far more elsewhere.
        let notches = dy.clamp(-1.0, 1.0);
        if self.is_over_picture() {
            self.session.orbit.zoom(notches)
        } else {
            self.egui.mouse_wheel_event(dx.clamp(-1.0, 1.0), notches)
        }
    }

    fn mouse_button_down_event(&mut self, button: MouseButton, x: f32, y: f32) {
        self.move_pointer(x, y);
        if self.is_over_picture() {
            // egui would hear of the press only at the next frame, and then undo a ctrl s that came after it.
            self.egui.egui_ctx().memory_mut(egui::Memory::stop_text_input);
            self.pointer.press(&mut self.session, button != MouseButton::Left || self.modifiers.shift);
        } else {
            self.egui.mouse_button_down_event(button, x, y);
        }
    }

    fn mouse_button_up_event(&mut self, button: MouseButton, x: f32, y: f32) {
        if !self.pointer.is_busy() {
            self.egui.mouse_button_up_event(button, x, y);
        }
        self.move_pointer(x, y);
        self.pointer.release(&mut self.session);
    }

    fn char_event(&mut self, character: char, modifiers: KeyMods, _repeat: bool) {
        // Windows reports AltGr as ctrl and alt.
        let is_a_shortcut = (modifiers.ctrl && !modifiers.alt) || modifiers.logo;
        match (is_a_shortcut, self.is_typing()) {
            (true, _) => {}
            (false, true) => self.egui.char_event(character),
            (false, false) => keys::press(self, Key::Char(character)),
        }
    }

    fn key_down_event(&mut self, key: KeyCode, modifiers: KeyMods, _repeat: bool) {
        self.note_modifiers(key, modifiers, true);
        if self.is_typing() {
            return self.egui.key_down_event(key, self.modifiers);
        }
        keys::press(
            self,
            match (modifiers.ctrl || modifiers.logo, modifiers.shift) {
                (true, true) => Key::ControlShift(key),
                (true, false) => Key::Control(key),
                (false, _) => Key::Plain(key),
            },
        );
    }

    fn key_up_event(&mut self, key: KeyCode, modifiers: KeyMods) {
        self.note_modifiers(key, modifiers, false);
        self.egui.key_up_event(key, self.modifiers);
    }
}
