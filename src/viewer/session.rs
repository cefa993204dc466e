//! What the window is playing and how: all of its state but the GL, the widgets and the mouse.

use std::rc::Rc;

use glam::Vec2;

use super::Live;
use super::clashes::Clashes;
use super::clock::Clock;
use super::hands::Hands;
use super::notices::Notices;
use super::orbit::Orbit;
use super::watch::Reloads;
use crate::config::{LookAt, Viewer};
use crate::console::Warnings;
use crate::deform::{Damping, Spot};
use crate::error::Result;
use crate::motion::{self, Fade, Named, Overrides, Pose};
use crate::render::{Camera, Framing, Style};
use crate::scene::{ChannelId, Kind, Loader, Request, Scene};

/// What the command line hands to the window.
pub struct Opening {
    pub request: Request,
    /// Has just loaded `scene`.
    pub loader: Loader,
    pub scene: Scene,
    pub overrides: Overrides,
    pub style: Style,
    pub warnings: Warnings,
    pub live: Live,
}

/// What dragging a pin does.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Tool {
    /// Solves for the targets' weights.
    Pose,
    /// Moves the vertices themselves.
    Sculpt,
}

/// What to show in place of the materials.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum HeatMap {
    Off,
    Selected,
    Conflict,
}

fn asks_for_cursor(scene: &Scene) -> bool {
    scene.idle.look_at == Some(LookAt::Viewer(Viewer::Cursor))
}

pub struct Session {
    pub scene: Rc<Scene>,
    pub pose: Pose,
    pub reloads: Reloads,
    pub clock: Clock,
    pub hands: Hands,
    pub live: Live,
    pub clashes: Clashes,
    pub heat_map: HeatMap,
    /// Where the cursor is in the picture, and whether the eyes follow it.
    pub cursor: Vec2,
    pub follows_cursor: bool,
    pub notices: Notices,
    pub style: Style,
    pub orbit: Orbit,
    pub framing: Framing,
    pub selected: Option<ChannelId>,
    pub selected_pin: Option<Spot>,
    /// Which of the scene's poses was last stepped to.
    pub pose_number: Option<usize>,
    pub tool: Tool,
    pub damping: Damping,
    /// The sculpting radius, as a share of the scene's bounding diagonal.
    pub radius: f32,
    from_command_line: Overrides,
    /// The expression that a key has put in place of the scene's own.
    chosen: Option<Named>,
    fade: Fade,
}

impl Session {
    pub fn new(Opening { request, loader, scene, overrides, style, warnings, live }: Opening) -> Self {
        Self {
            pose: motion::pose(&scene, 0.0, &overrides),
            framing: Framing::of(&scene),
            follows_cursor: asks_for_cursor(&scene),
            cursor: Vec2::splat(0.5),
            live,
            clashes: Clashes::default(),
            heat_map: HeatMap::Off,
            clock: Clock { loops: scene.has_an_ending(), ..Clock::default() },
            scene: Rc::new(scene),
            reloads: Reloads::start(loader, request),
            hands: Hands::default(),
            notices: Notices::new(warnings),
            style,
            orbit: Orbit::default(),
            selected: None,
            selected_pin: None,
            pose_number: None,
            tool: Tool::Pose,
            damping: Damping::default(),
            radius: 0.05,
            from_command_line: overrides,
            chosen: None,
            fade: Fade::default(),
        }
    }

    pub fn camera(&self) -> Camera {
        self.orbit.apply(self.framing.camera(self.style.aspect()))
    }

    pub fn overrides(&self) -> Overrides {
        let mut overrides = Overrides { held: self.hands.now.held.clone(), ..self.from_command_line.clone() };
        if let Some(chosen) = &self.chosen {
            overrides.no_sequence = true;
            overrides
                .set
                .extend(self.scene.channels.emotions.clone().map(|emotion| (self.scene.channels.key(emotion), 0.0)));
            overrides.set.extend(chosen.clone());
        }
        self.live.apply(&mut overrides);
        let camera = self.camera();
        overrides.camera = Some(camera.eye);
        // Half way to the camera, the cursor seems to be where the eyes point.
        overrides.cursor =
            self.follows_cursor.then(|| camera.unproject(self.cursor, camera.target.midpoint(camera.eye)));
        overrides
    }

    pub fn advance(&mut self, seconds: f64) {
        if self.is_moving() {
            self.clock.frame_seconds += 0.1 * (seconds - self.clock.frame_seconds);
        }
        self.clock.advance(seconds, self.scene.length());
        self.fade.advance(seconds);
        self.notices.warn(&self.live.advance(&self.scene, seconds));
    }

    pub fn update_pose(&mut self) {
        self.pose = self.fade.apply(&self.scene, motion::pose(&self.scene, self.clock.time, &self.overrides()));
        self.style.highlight = self.selected.and_then(|channel| match self.scene.channels[channel].kind {
            Kind::Joint { joint, .. } => Some(joint),
            _ => None,
        });
        self.pose.draft = self.hands.now.sculpt.clone().map(|sculpt| (sculpt.mesh, sculpt.deltas));
    }

    /// Whether the picture will change with no input.
    pub fn is_moving(&self) -> bool {
        !self.fade.is_over()
            || self.live.is_moving()
            || self.clashes.is_behind
            || (self.clock.is_playing && self.scene.length() > 0.0)
    }

    /// Makes a change, and fades from the pose as it was.
    pub fn fade_through(&mut self, change: impl FnOnce(&mut Self)) {
        self.update_pose();
        let (old_scene, old_pose) = (self.scene.clone(), self.pose.clone());
        change(self);
        let overrides = self.overrides();
        self.fade =
            Fade::new((&old_scene, &old_pose), (&self.scene, &motion::pose(&self.scene, self.clock.time, &overrides)));
        self.notices.warn(&motion::lacks(&self.scene, &overrides));
        self.update_pose();
    }

    /// Shows an expression in place of the scene's emotions, or with `None` goes back to them.
    pub fn choose(&mut self, expression: Option<Named>) {
        self.fade_through(|session| session.chosen = expression);
    }

    pub fn hold(&mut self, channel: ChannelId, value: f32) {
        self.hands.now.held.insert(self.scene.channels.key(channel), value);
    }

    /// The value that a channel is held at, if it is.
    pub fn held(&self, channel: ChannelId) -> Option<f32> {
        self.hands.now.held.get(&self.scene.channels.key(channel)).copied()
    }

    /// What a channel's slider shows.
    pub fn value(&self, channel: ChannelId) -> f32 {
        self.held(channel).unwrap_or(self.pose.values[channel])
    }

    pub fn release(&mut self, channels: &[ChannelId]) {
        let keys: Vec<_> = channels.iter().map(|&channel| self.scene.channels.key(channel)).collect();
        self.fade_through(|session| session.hands.now.held.retain(|key, _| !keys.contains(key)));
    }

    /// Gives every channel back to the animation, and takes the pins and any sculpting away.
    pub fn reset(&mut self) {
        self.fade_through(|session| session.hands.now = Default::default());
    }

    pub fn remove_selected_pin(&mut self) {
        let selected = self.selected_pin.take();
        self.hands.now.pins.retain(|&pin| Some(pin) != selected);
    }

    /// Takes a reloaded scene, or keeps the last good one and shows what is wrong.
    pub fn reloaded(&mut self, scene: Result<Scene>) {
        self.notices.set_problem(scene.as_ref().err());
        let Ok(scene) = scene else { return };
        let old = self.scene.clone();
        self.fade_through(|session| {
            session.hands.carry_over(&old, &scene);
            session.selected = session.selected.and_then(|channel| scene.channels.get(&old.channels.key(channel)));
            (session.chosen, session.clashes) = (None, Clashes::default());
            session.notices.warn(session.live.follow(&scene).err().as_slice());
            session.notices.warn(&session.live.advance(&scene, 0.0));
            if asks_for_cursor(&old) != asks_for_cursor(&scene) {
                session.follows_cursor = asks_for_cursor(&scene);
            }
            session.scene = Rc::new(scene);
        });
        let scene = self.scene.clone();
        self.notices.warn(&scene.warnings);
        self.style.view.follow(&old.look.view, &scene.look.view);
        if old.look.view.size != scene.look.view.size {
            miniquad::window::set_window_size(scene.look.view.size.x, scene.look.view.size.y);
        }
        let has_no_mesh_in_common =
            !old.rig.meshes.iter().any(|old| scene.rig.meshes.iter().any(|new| new.name == old.name));
        if old.look.camera != scene.look.camera || (old.rig != scene.rig && has_no_mesh_in_common) {
            self.reframe();
        }
    }

    pub fn reframe(&mut self) {
        (self.framing, self.orbit) = (Framing::of(&self.scene), Orbit::default());
    }
}
