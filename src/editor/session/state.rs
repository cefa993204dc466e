//! The session, which holds the parts of the editor's state and works out the pose from them.

use std::collections::VecDeque;

use super::clock::Clock;
use super::display::DisplayState;
use super::fault_list::FaultList;
use super::live::{LiveInput, LiveState};
use super::notices::Notices;
use super::posing::Posing;
use super::script::Script;
use super::shown_fault::ShownFault;
use super::stage::Stage;
use super::tools::Tools;
use crate::editor::request::ShellRequest;
use crate::load::LoadedScene;
use crate::motion::{self, CameraMove, Fade, NamedValues, Overrides};
use crate::render::StyleFlags;
use crate::scene::{ChannelId, ChannelKind};

pub struct Session {
    pub stage: Stage,
    pub script: Script,
    pub clock: Clock,
    pub posing: Posing,
    pub live: LiveInput,
    pub tools: Tools,
    pub display: DisplayState,
    pub notices: Notices,
    pub faults: FaultList,
    pub shown_fault: Option<ShownFault>,
    /// These leave out the weights from `--pose`, since a reload can change those.
    pub(super) command_line_overrides: Overrides,
    /// The expression that a key has put in place of the scene's own.
    pub(super) chosen_expression: Option<NamedValues>,
    /// The saves that wait for the user to agree to a scene file being made.
    pub awaiting_a_file: Vec<ShellRequest>,
    fade: Fade,
    requests: VecDeque<ShellRequest>,
}

impl Session {
    pub fn new(loaded: LoadedScene, overrides: Overrides, style_flags: StyleFlags) -> Self {
        let scene = &loaded.scene;
        let pose = motion::pose(scene, 0.0, &overrides.over(&loaded.requested_pose));
        let mut notices = Notices::default();
        notices.say("h lists the keys");
        Self {
            clock: Clock::new(scene.timeline.has_an_ending()),
            posing: Posing::default(),
            live: LiveInput::default(),
            tools: Tools::default(),
            display: DisplayState::new(scene, style_flags),
            script: Script::new(&loaded),
            stage: Stage::new(loaded, pose),
            notices,
            faults: FaultList::default(),
            shown_fault: None,
            command_line_overrides: overrides,
            chosen_expression: None,
            awaiting_a_file: Vec::new(),
            fade: Fade::default(),
            requests: VecDeque::new(),
        }
    }

    pub fn ask_shell(&mut self, request: ShellRequest) {
        self.requests.push_back(request);
    }

    /// The next thing for the shell to do. Messages come first.
    pub fn next_request(&mut self) -> Option<ShellRequest> {
        let message = self.notices.unprinted.pop_front();
        message.or_else(|| self.requests.pop_front())
    }

    /// What the command line, the sliders and the keyboard change about the scene's own motion.
    pub fn overrides_without_live_input(&self) -> Overrides {
        let loaded = self.stage.loaded();
        let channels = &loaded.scene.channels;
        let mut overrides = self.command_line_overrides.over(&loaded.requested_pose);
        overrides.play = self.script.play_override();
        overrides.held = self.posing.current().held.clone();
        if let Some(expression) = &self.chosen_expression {
            overrides.no_sequence = true;
            for emotion in channels.emotion_ids() {
                overrides.set.insert(channels.key(emotion), 0.0);
            }
            overrides.set.extend(expression.clone());
        }
        overrides
    }

    /// All that changes the scene's own motion, live capture and the cursor included.
    pub fn overrides(&self) -> Overrides {
        if let Some(fault) = &self.shown_fault {
            // Sliders still hold, so that the faulty shape can be moved while it is in view.
            let held = self.posing.current().held.clone();
            return Overrides {
                held,
                ..Overrides::rest().over(&fault.pose)
            };
        }
        let mut overrides = self.overrides_without_live_input();
        self.live.apply(&mut overrides);

        overrides.camera = Some(self.display.orbited_camera().viewpoint());
        if self.display.eyes_follow_cursor {
            let camera = self.display.camera();
            // If the cursor is put half-way to the camera, the eyes seem to point at it.
            let half_way = camera.target.midpoint(camera.eye);
            overrides.cursor = Some(camera.unproject(self.display.cursor, half_way));
        }
        overrides
    }

    /// Every channel's value at the current time, without any fade.
    pub fn resolved_values(&self) -> Vec<f32> {
        motion::resolve(self.stage.scene(), self.clock.time, &self.overrides())
    }

    /// The scene's length in seconds, with any keys that it has not been loaded with yet.
    pub fn length(&self) -> f64 {
        let of_edits = self
            .script
            .play_override()
            .map_or(0.0, |play| play.duration);
        self.stage.scene().timeline.length().max(of_edits)
    }

    /// What a channel's slider shows.
    pub fn slider_value(&self, channel: ChannelId) -> f32 {
        let held = self.posing.held(self.stage.scene(), channel);
        held.unwrap_or(self.stage.pose.values[channel])
    }

    /// Advances the clock, the fade and live input by `seconds` of real time.
    pub fn advance(&mut self, seconds: f64, live: LiveState) {
        self.clock.advance(seconds, self.length());
        let scene = self.stage.scene();
        self.fade.advance(seconds);
        self.notices.warn(self.live.advance(scene, live, seconds));
    }

    pub fn update_pose(&mut self) {
        let scene = self.stage.scene();
        let unfaded = motion::pose(scene, self.clock.time, &self.overrides());
        let mut pose = self.fade.apply(scene, unfaded);
        pose.draft = self.posing.current().sculpt.clone();
        self.display.camera_move = CameraMove::of(scene, &pose.values);
        self.stage.pose = pose;
        self.display.style.highlighted_joint = self.selected_joint();
    }

    /// Whether time alone will change the pose.
    pub fn is_animating(&self) -> bool {
        !self.fade.is_over() || (self.clock.is_playing && self.length() > 0.0)
    }

    /// Whether the next frame may differ from this one, even if nothing comes in.
    pub fn is_moving(&self) -> bool {
        self.is_animating() || self.live.needs_frames() || self.stage.conflicts.is_behind
    }

    /// Shows an expression in place of the scene's emotions, or with `None` goes back to those.
    pub fn choose_expression(&mut self, expression: Option<NamedValues>) {
        self.let_go_of_fault();
        self.fade_through(|session| session.chosen_expression = expression);
    }

    /// Gives the face back to the scene, and puts the camera back where it was.
    pub fn let_go_of_fault(&mut self) {
        if self.shown_fault.is_some() {
            self.fade_through(|session| session.shown_fault = None);
            self.display.visit(None);
        }
    }

    /// Makes a change, and has the pose fade to its result rather than jump.
    pub fn fade_through(&mut self, change: impl FnOnce(&mut Self)) {
        self.update_pose();
        let old_scene = self.stage.scene().clone();
        let old_pose = self.stage.pose.clone();
        change(self);

        let scene = self.stage.scene();
        let overrides = self.overrides();
        let new_pose = motion::pose(scene, self.clock.time, &overrides);
        self.fade = Fade::new(&old_scene, &old_pose, scene, &new_pose);
        let warnings = motion::missing_target_warnings(scene, &overrides);
        self.notices.warn(warnings);
        self.update_pose();
    }

    fn selected_joint(&self) -> Option<usize> {
        match self.stage.scene().channels[self.tools.selected_channel?].kind {
            ChannelKind::Joint { joint, .. } => Some(joint),
            _ => None,
        }
    }
}
