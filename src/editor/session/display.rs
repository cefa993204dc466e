//! How the scene is shown: the camera, the style and any heat map.

use glam::{UVec2, Vec2, Vec3};

use super::orbit::Orbit;
use super::stage::Stage;
use crate::deform::{self, Sight};
use crate::motion::CameraMove;
use crate::render::{Camera, Framing, Style, StyleFlags};
use crate::scene::{ChannelId, Scene};
use crate::shared::Shared;

/// The camera comes no nearer to a fault than this fraction of its distance from the whole head, so
/// that it is plain where on the head the fault is.
const MIN_VISIT_DISTANCE: f32 = 0.5;

/// What to show in place of the materials.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum HeatMap {
    Off,
    SelectedChannel,
    WorstConflict,
}

#[derive(Clone, PartialEq)]
enum HeatSubject {
    Channel(ChannelId),
    Conflict([usize; 2]),
    Fault(Shared<Vec<Vec<f32>>>),
}

/// The camera has been taken to see a fault.
struct Visit {
    /// Where it was before, and the meshes that were hidden then.
    orbit: Orbit,
    hidden: Vec<String>,
    /// All that is nearer than this point is left out of the picture.
    cut: Option<Vec3>,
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
    visit: Option<Visit>,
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
            visit: None,
        }
    }

    /// The camera of the window's picture.
    pub fn camera(&self) -> Camera {
        self.camera_for(self.style.aspect())
    }

    /// The camera for a picture of another shape.
    pub fn camera_for(&self, aspect: f32) -> Camera {
        let orbited = self.orbit.apply(self.framing.camera(aspect));
        let cut = self.visit.as_ref().and_then(|visit| visit.cut);
        orbited.moved(self.camera_move).cut_at(cut)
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
        self.visit(None);
        self.framing = Framing::of(scene);
        self.orbit = Orbit::default();
    }

    /// Takes the camera to where a sight is seen from, or with `None` back to where it was.
    pub(super) fn visit(&mut self, sight: Option<&Sight>) {
        if let Some(visit) = self.visit.take() {
            (self.orbit, self.style.hidden) = (visit.orbit, visit.hidden);
        }
        let Some(sight) = sight else {
            return;
        };
        let [head, mut close] = [self.framing.of_the_head(), self.framing.close_on(sight)]
            .map(|framing| framing.camera(self.style.aspect()));
        let distance = |camera: Camera| camera.eye.distance(camera.target);
        let kept_distance = distance(close).max(MIN_VISIT_DISTANCE * distance(head));
        close.eye = close.target + kept_distance * sight.direction;
        self.visit = Some(Visit {
            orbit: self.orbit,
            hidden: self.style.hidden.clone(),
            cut: sight.cut,
        });
        self.style.hidden.extend(sight.hidden.iter().cloned());
        self.orbit = Orbit::between(self.framed_camera(), close);
    }

    /// The size, in points, that the scene and the command line ask the window to have.
    pub fn wanted_size(&self, scene: &Scene) -> UVec2 {
        self.flags.style(scene).view.size
    }

    /// Computes the heat map again only if its scene or its subject has changed. A fault's
    /// highlight comes before any other.
    pub fn update_heat(
        &mut self,
        stage: &Stage,
        selected_channel: Option<ChannelId>,
        fault: Option<&Shared<Vec<Vec<f32>>>>,
    ) {
        let chosen = match self.heat_map {
            HeatMap::Off => None,
            HeatMap::SelectedChannel => selected_channel.map(HeatSubject::Channel),
            HeatMap::WorstConflict => stage
                .worst_conflict()
                .map(|conflict| HeatSubject::Conflict(conflict.targets)),
        };
        let subject = fault.cloned().map(HeatSubject::Fault).or(chosen);
        if subject.is_some() && subject == self.heat_subject {
            return;
        }
        self.heat_subject = subject.clone();
        self.style.heat = subject.map(|subject| match subject {
            HeatSubject::Channel(channel) => deform::channel_heat(stage.scene(), channel),
            HeatSubject::Conflict(targets) => deform::conflict_heat(stage.scene(), targets),
            HeatSubject::Fault(heat) => heat.to_vec(),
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
