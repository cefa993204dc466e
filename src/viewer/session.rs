//! What the window is playing and how: all of its state but the GL, the widgets and the mouse.

use std::path::PathBuf;
use std::rc::Rc;

use glam::{UVec2, Vec2};

use super::Live;
use super::clashes::Clashes;
use super::clock::Clock;
use super::hands::Hands;
use super::notices::Notices;
use super::orbit::Orbit;
use super::reload::{Reload, Reloads};
use crate::console::{self, Warnings};
use crate::deform::{Damping, Spot};
use crate::error::Error;
use crate::load::Loader;
use crate::motion::{self, Fade, NamedValues, Overrides, Pose};
use crate::render::{Camera, Framing, Style, StyleFlags};
use crate::scene::LookAt;
use crate::scene::{ChannelId, ChannelKind, Scene};

/// What the command line hands to the window.
pub struct Opening {
    /// Has just loaded `scene`.
    pub loader: Loader,
    pub scene: Scene,
    /// Without the scene's requested pose, which can change with a reload.
    pub overrides: Overrides,
    pub style_flags: StyleFlags,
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
    scene.idle.look_at == Some(LookAt::Cursor)
}

/// A skeleton alone has no mesh, and counts as the same for as long as it has the same joints.
fn has_a_mesh_in_common(old: &Scene, new: &Scene) -> bool {
    old.rig == new.rig
        || old
            .rig
            .meshes
            .iter()
            .any(|old| new.rig.meshes.iter().any(|new| new.name == old.name))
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
    style_flags: StyleFlags,
    /// The expression that a key has put in place of the scene's own.
    chosen: Option<NamedValues>,
    fade: Fade,
}

impl Session {
    pub fn new(
        Opening {
            loader,
            scene,
            overrides,
            style_flags,
            warnings,
            live,
        }: Opening,
    ) -> Self {
        Self {
            pose: motion::pose(&scene, 0.0, &overrides.over_requested_pose(&scene)),
            framing: Framing::of(&scene),
            follows_cursor: asks_for_cursor(&scene),
            cursor: Vec2::splat(0.5),
            live,
            clashes: Clashes::default(),
            heat_map: HeatMap::Off,
            clock: Clock {
                loops: scene.has_an_ending(),
                ..Clock::default()
            },
            reloads: Reloads::start(loader, &scene),
            style: style_flags.style(&scene),
            style_flags,
            scene: Rc::new(scene),
            hands: Hands::default(),
            notices: Notices::new(warnings),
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
        let mut overrides = self.from_command_line.over_requested_pose(&self.scene);
        overrides.held = self.hands.now.held.clone();
        if let Some(chosen) = &self.chosen {
            overrides.no_sequence = true;
            overrides.set.extend(
                self.scene
                    .channels
                    .emotions
                    .clone()
                    .map(|emotion| (self.scene.channels.key(emotion), 0.0)),
            );
            overrides.set.extend(chosen.clone());
        }
        self.live.apply(&mut overrides);
        let camera = self.camera();
        overrides.camera = Some(camera.eye);
        // Half way to the camera, the cursor seems to be where the eyes point.
        overrides.cursor = self
            .follows_cursor
            .then(|| camera.unproject(self.cursor, camera.target.midpoint(camera.eye)));
        overrides
    }

    pub fn advance(&mut self, seconds: f64) {
        if self.is_moving() {
            self.clock.frame_seconds += 0.1 * (seconds - self.clock.frame_seconds);
        }
        self.clock.advance(seconds, self.scene.length());
        self.fade.advance(seconds);
        self.notices.warn(&self.live.advance(&self.scene, seconds));
        if let Some(error) = self.live.take_recording_error() {
            self.notices.report(Err(error));
        }
    }

    pub fn update_pose(&mut self) {
        self.pose = self.fade.apply(
            &self.scene,
            motion::pose(&self.scene, self.clock.time, &self.overrides()),
        );
        self.style.highlight =
            self.selected
                .and_then(|channel| match self.scene.channels[channel].kind {
                    ChannelKind::Joint { joint, .. } => Some(joint),
                    _ => None,
                });
        self.pose.draft = self
            .hands
            .now
            .sculpt
            .clone()
            .map(|sculpt| motion::DraftTarget {
                mesh: sculpt.mesh,
                deltas: sculpt.deltas,
            });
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
        self.fade = Fade::new(
            &old_scene,
            &old_pose,
            &self.scene,
            &motion::pose(&self.scene, self.clock.time, &overrides),
        );
        self.notices
            .warn(&motion::missing_target_warnings(&self.scene, &overrides));
        self.update_pose();
    }

    /// Shows an expression in place of the scene's emotions, or with `None` goes back to them.
    pub fn choose(&mut self, expression: Option<NamedValues>) {
        self.fade_through(|session| session.chosen = expression);
    }

    pub fn hold(&mut self, channel: ChannelId, value: f32) {
        self.hands
            .now
            .held
            .insert(self.scene.channels.key(channel), value);
    }

    /// The value that a channel is held at, if it is.
    pub fn held(&self, channel: ChannelId) -> Option<f32> {
        self.hands
            .now
            .held
            .get(&self.scene.channels.key(channel))
            .copied()
    }

    /// What a channel's slider shows.
    pub fn value(&self, channel: ChannelId) -> f32 {
        self.held(channel).unwrap_or(self.pose.values[channel])
    }

    pub fn release(&mut self, channels: &[ChannelId]) {
        let keys: Vec<_> = channels
            .iter()
            .map(|&channel| self.scene.channels.key(channel))
            .collect();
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

    /// The size, in points, that the scene and the command line ask the window to have.
    pub fn wanted_size(&self) -> UVec2 {
        self.style_flags.style(&self.scene).view.size
    }

    /// Starts to load what was dropped on the window.
    pub fn play_dropped(&mut self, paths: &[PathBuf]) {
        if paths.is_empty() {
            let error = Error::new("this desktop does not say which folder was dropped");
            return self
                .notices
                .report(Err(error.help("drop its input.toml, or the models in it")));
        }
        match crate::load::request_after_drop(&self.scene.provenance.request, paths) {
            Ok(request) => self.reloads.open(request),
            Err(error) => self.notices.report(Err(error)),
        }
    }

    /// Takes a new scene, or keeps the last good one and shows what is wrong.
    pub fn take_reload(&mut self, reload: Reload) {
        match reload {
            Reload::Edited(Ok(scene)) => {
                self.replace_scene(scene);
                console::note("reloaded");
            }
            Reload::Edited(Err(error)) => self.notices.set_problem(&error),
            Reload::Opened(Ok(scene)) => self.open(scene),
            Reload::Opened(Err(error)) => self.notices.report(Err(error)),
            Reload::WaitingFor(file) => {
                self.notices.report(Ok(format!(
                    "waiting for another program to finish writing {}",
                    file.display()
                )));
            }
        }
    }

    /// Another face starts afresh, and another take starts from its beginning.
    fn open(&mut self, scene: Scene) {
        let is_another_face = !has_a_mesh_in_common(&self.scene, &scene);
        let has_a_take = !scene.provenance.request.tracks.is_empty();
        if is_another_face {
            self.hands = Hands::default();
            self.selected_pin = None;
        }
        if is_another_face || has_a_take {
            self.clock.time = 0.0;
            self.clock.is_playing = true;
        }
        self.replace_scene(scene);
        self.notices
            .warn(motion::ignored_tracks_warning(&self.scene, &self.from_command_line).as_slice());
        console::note(format!("playing {}", self.scene.provenance.request));
    }

    /// Whatever the user has not taken over ends up as it would be had the window opened on this scene.
    fn replace_scene(&mut self, scene: Scene) {
        let old = self.scene.clone();
        let new = Rc::new(scene);
        self.notices.clear_problem();
        self.fade_through(|session| session.carry_over(&old, &new));
        self.notices.warn(&new.warnings);
        self.style.view.follow_edit(
            &self.style_flags.style(&old).view,
            &self.style_flags.style(&new).view,
        );
    }

    fn carry_over(&mut self, old: &Scene, new: &Rc<Scene>) {
        self.scene = new.clone();
        self.hands.carry_over(old, new);
        self.selected = self
            .selected
            .and_then(|channel| new.channels.get(&old.channels.key(channel)));
        self.chosen = None;
        self.clashes = Clashes::default();
        self.notices.warn(self.live.follow(new).err().as_slice());
        self.notices.warn(&self.live.advance(new, 0.0));
        if asks_for_cursor(old) != asks_for_cursor(new) {
            self.follows_cursor = asks_for_cursor(new);
        }
        if old.has_an_ending() != new.has_an_ending() {
            self.clock.loops = new.has_an_ending();
        }
        let is_camera_untouched = self.orbit == Orbit::default();
        if is_camera_untouched
            || old.look.camera != new.look.camera
            || !has_a_mesh_in_common(old, new)
        {
            self.reframe();
        }
    }

    pub fn reframe(&mut self) {
        (self.framing, self.orbit) = (Framing::of(&self.scene), Orbit::default());
    }
}
