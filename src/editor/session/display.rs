//! How the scene is shown: the camera, the style and any heat map.

use glam::{UVec2, Vec2};

use super::orbit::Orbit;
use super::stage::Stage;
use crate::deform;
use crate::motion::CameraMove;
use crate::render::{Camera, Framing, Style, StyleFlags};
use crate::scene::{ChannelId, Scene};

/// What to show in place of the materials.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum HeatMap {
    Off,
    SelectedChannel,
    WorstConflict,
}

#[derive(Clone, Copy, PartialEq)]
enum HeatSubject {
    Channel(ChannelId),
    Conflict([usize; 2]),
}

pub struct DisplayState {
    pub style: Style,
    pub heat_map: HeatMap,
    pub orbit: Orbit,
    /// Where the cursor is in the picture, from (0, 0) at the top left to (1, 1).
    pub cursor: Vec2,
    pub eyes_follow_cursor: bool,
    /// What the camera's channels do in the current pose.
    pub(super) camera_move: CameraMove,
    framing: Framing,
    flags: StyleFlags,
    /// What `style.heat` was computed for, if that was on the current scene.
    heat_subject: Option<HeatSubject>,
}

impl DisplayState {
    pub(super) fn new(scene: &Scene, flags: StyleFlags) -> Self {
        Self {
            style: flags.style(scene),
            heat_map: HeatMap::Off,
            orbit: Orbit::default(),
            cursor: Vec2::splat(0.5),
            eyes_follow_cursor: scene.timeline.idle.looks_at_cursor(),
            camera_move: CameraMove::default(),
            framing: Framing::of(scene),
            flags,
            heat_subject: None,
        }
    }

    /// The camera of the window's picture.
    pub fn camera(&self) -> Camera {
        self.camera_for(self.style.aspect())
    }

    /// The camera for a picture of another shape.
    pub fn camera_for(&self, aspect: f32) -> Camera {
        let orbited = self.orbit.apply(self.framing.camera(aspect));
        orbited.moved(self.camera_move)
    }

    /// The scene's own camera, before the mouse or the channels move it.
    pub fn framed_camera(&self) -> Camera {
        self.framing.camera(self.style.aspect())
    }

    /// The camera as the mouse has moved it, before the channels do.
    pub fn orbited_camera(&self) -> Camera {
        self.orbit.apply(self.framed_camera())
    }

    /// Puts the camera back where the scene has it.
    pub fn reframe(&mut self, scene: &Scene) {
        self.framing = Framing::of(scene);
        self.orbit = Orbit::default();
    }

    /// The size, in points, that the scene and the command line ask the window to have.
    pub fn wanted_size(&self, scene: &Scene) -> UVec2 {
        self.flags.style(scene).view.size
    }

    /// Computes the heat map again only if its scene or its subject has changed.
    pub fn update_heat(&mut self, stage: &Stage, selected_channel: Option<ChannelId>) {
        let subject = match self.heat_map {
            HeatMap::Off => None,
            HeatMap::SelectedChannel => selected_channel.map(HeatSubject::Channel),
            HeatMap::WorstConflict => stage
                .worst_conflict()
                .map(|conflict| HeatSubject::Conflict(conflict.targets)),
        };
        if subject.is_some() && subject == self.heat_subject {
            return;
        }
        self.heat_subject = subject;
        self.style.heat = subject.map(|subject| match subject {
            HeatSubject::Channel(channel) => deform::channel_heat(stage.scene(), channel),
            HeatSubject::Conflict(targets) => deform::conflict_heat(stage.scene(), targets),
        });
    }

    /// A setting that the user can switch in the window is reset only if the edit changed it.
    pub(super) fn follow_edit(&mut self, old: &Scene, new: &Scene, is_same_face: bool) {
        self.heat_subject = None;
        let [old_view, new_view] = [old, new].map(|scene| self.flags.style(scene).view);
        self.style.view.follow_edit(&old_view, &new_view);
        if old.timeline.idle.looks_at_cursor() != new.timeline.idle.looks_at_cursor() {
            self.eyes_follow_cursor = new.timeline.idle.looks_at_cursor();
        }
        let is_camera_untouched = self.orbit == Orbit::default();
        if is_camera_untouched || old.look.camera != new.look.camera || !is_same_face {
            self.reframe(new);
        }
    }
}
