//! The session's state, and the pose and the camera that follow from it.

use std::sync::Arc;

use glam::{UVec2, Vec2};

use crate::console::Warnings;
use crate::deform::{Damping, MeshPoint};
use crate::load::{LoadedScene, Loader};
use crate::motion::{self, Fade, NamedValues, Overrides, Pose};
use crate::render::{Camera, Framing, Style, StyleFlags};
use crate::scene::{ChannelId, ChannelKind, Scene};
use crate::viewer::clock::Clock;
use crate::viewer::conflict_monitor::ConflictMonitor;
use crate::viewer::history::PoseHistory;
use crate::viewer::live::Live;
use crate::viewer::marking::Marking;
use crate::viewer::notices::Notices;
use crate::viewer::orbit::Orbit;
use crate::viewer::reload::Reloads;

const DEFAULT_SCULPT_RADIUS: f32 = 0.05;

/// What the command line hands to the window.
pub struct Launch {
    /// The loader that has just loaded `scene`.
    pub loader: Loader,
    pub loaded: LoadedScene,
    /// Without the scene's requested pose, since a reload can change that.
    pub overrides: Overrides,
    pub style_flags: StyleFlags,
    /// Whether to say how pictures are drawn.
    pub is_verbose: bool,
    /// The warnings that have been printed already.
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
    SelectedChannel,
    WorstConflict,
}

pub struct Session {
    pub loaded: LoadedScene,
    pub scene: Arc<Scene>,
    pub reloads: Reloads,
    pub notices: Notices,

    // What decides the pose.
    pub clock: Clock,
    pub history: PoseHistory,
    pub live: Live,
    /// Where the cursor is in the picture, from (0, 0) at the top left to (1, 1).
    pub cursor: Vec2,
    pub eyes_follow_cursor: bool,
    pub(super) command_line_overrides: Overrides,
    /// The expression that a key has put in place of the scene's own.
    pub(super) chosen_expression: Option<NamedValues>,
    pub(super) fade: Fade,

    // What follows from all that.
    pub pose: Pose,
    pub conflicts: ConflictMonitor,

    // How it is shown.
    pub style: Style,
    pub heat_map: HeatMap,
    pub orbit: Orbit,
    pub(super) framing: Framing,
    pub(super) style_flags: StyleFlags,

    // The tools for posing.
    pub selected_channel: Option<ChannelId>,
    pub selected_pin: Option<MeshPoint>,
    /// Which of the scene's saved poses was last stepped to.
    pub saved_pose_index: Option<usize>,
    pub tool: Tool,
    /// While this is there, a click marks a landmark.
    pub marking: Option<Marking>,
    pub damping: Damping,
    /// As a fraction of the scene's bounding diagonal.
    pub sculpt_radius_fraction: f32,
}

impl Session {
    pub fn new(launch: Launch) -> Self {
        let scene = launch.loaded.scene.clone();
        Self {
            reloads: Reloads::start(launch.loader, &launch.loaded),
            notices: Notices::new(launch.warnings),

            pose: motion::pose(
                &scene,
                0.0,
                &launch.overrides.over(&launch.loaded.requested_pose),
            ),
            conflicts: ConflictMonitor::default(),

            clock: Clock::new(scene.timeline.has_an_ending()),
            history: PoseHistory::default(),
            live: launch.live,
            cursor: Vec2::splat(0.5),
            eyes_follow_cursor: scene.timeline.idle.looks_at_cursor(),
            command_line_overrides: launch.overrides,
            chosen_expression: None,
            fade: Fade::default(),

            style: launch.style_flags.style(&scene),
            heat_map: HeatMap::Off,
            orbit: Orbit::default(),
            framing: Framing::of(&scene),
            style_flags: launch.style_flags,

            selected_channel: None,
            selected_pin: None,
            saved_pose_index: None,
            tool: Tool::Pose,
            marking: None,
            damping: Damping::default(),
            sculpt_radius_fraction: DEFAULT_SCULPT_RADIUS,
            scene,
            loaded: launch.loaded,
        }
    }

    pub fn camera(&self) -> Camera {
        self.camera_for(self.style.aspect())
    }

    /// The camera for a picture of another shape.
    pub fn camera_for(&self, aspect: f32) -> Camera {
        self.orbit.apply(self.framing.camera(aspect))
    }

    /// Puts the camera back where the scene has it.
    pub fn reframe(&mut self) {
        self.framing = Framing::of(&self.scene);
        self.orbit = Orbit::default();
    }

    /// The size, in points, that the scene and the command line ask the window to have.
    pub fn wanted_size(&self) -> UVec2 {
        self.style_flags.style(&self.scene).view.size
    }

    /// All that the command line, the user and live capture change about the scene's own motion.
    pub fn overrides(&self) -> Overrides {
        let channels = &self.scene.channels;
        let mut overrides = self
            .command_line_overrides
            .over(&self.loaded.requested_pose);
        overrides.held = self.history.current.held.clone();
        if let Some(expression) = &self.chosen_expression {
            overrides.no_sequence = true;
            for emotion in channels.emotion_ids() {
                overrides.set.insert(channels.key(emotion), 0.0);
            }
            overrides.set.extend(expression.clone());
        }
        self.live.apply(&mut overrides);

        let camera = self.camera();
        overrides.camera = Some(camera.eye);
        if self.eyes_follow_cursor {
            // If the cursor is put half-way to the camera, the eyes seem to point at it.
            let half_way = camera.target.midpoint(camera.eye);
            overrides.cursor = Some(camera.unproject(self.cursor, half_way));
        }
        overrides
    }

    /// Moves everything on by so many real seconds.
    pub fn advance(&mut self, seconds: f64) {
        self.clock.advance(seconds, self.scene.timeline.length());
        self.fade.advance(seconds);
        self.notices.warn(&self.live.advance(&self.scene, seconds));
        if let Some(error) = self.live.take_recording_error() {
            self.notices.report(Err(error));
        }
    }

    pub fn update_pose(&mut self) {
        let unfaded = motion::pose(&self.scene, self.clock.time, &self.overrides());
        self.pose = self.fade.apply(&self.scene, unfaded);
        self.pose.draft = self.history.current.sculpt.clone();
        self.style.highlighted_joint = self.selected_joint();
    }

    /// Whether time alone will change the pose.
    pub fn is_animating(&self) -> bool {
        !self.fade.is_over() || (self.clock.is_playing && self.scene.timeline.length() > 0.0)
    }

    /// Whether the next frame may differ from this one, even with no input from the user.
    pub fn is_moving(&self) -> bool {
        self.is_animating() || self.live.is_moving() || self.conflicts.is_behind
    }

    /// Makes a change, and has the pose fade to its result rather than jump.
    pub fn fade_through(&mut self, change: impl FnOnce(&mut Self)) {
        self.update_pose();
        let old_scene = self.scene.clone();
        let old_pose = self.pose.clone();
        change(self);

        let overrides = self.overrides();
        let new_pose = motion::pose(&self.scene, self.clock.time, &overrides);
        self.fade = Fade::new(&old_scene, &old_pose, &self.scene, &new_pose);
        self.notices
            .warn(&motion::missing_target_warnings(&self.scene, &overrides));
        self.update_pose();
    }

    fn selected_joint(&self) -> Option<usize> {
        match self.scene.channels[self.selected_channel?].kind {
            ChannelKind::Joint { joint, .. } => Some(joint),
            _ => None,
        }
    }
}
