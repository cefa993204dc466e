//! Swaps the session's scene for a reloaded or a dropped one.
//!
//! What the user has changed in the window is kept. Everything else ends up as it would be had the
//! window opened on the new scene.

use std::path::Path;

use super::live::LiveState;
use super::posing::Posing;
use super::stage::Stage;
use super::state::Session;
use crate::load::LoadedScene;
use crate::motion;
use crate::scene::Scene;

impl Session {
    /// Opens another scene. A new face clears the posing. A new face or take restarts the clock.
    pub fn open(&mut self, loaded: LoadedScene, live: LiveState) {
        self.let_go_of_fault();
        let request = loaded.provenance.request.clone();
        let is_another_face = !is_same_face(self.stage.scene(), &loaded.scene);
        if is_another_face {
            self.posing = Posing::default();
        }
        if loaded.provenance.scene_file != self.script.text().path {
            self.posing.forget_history();
            self.awaiting_a_file.clear();
            self.clock.range = None;
        }
        if is_another_face || !request.tracks.is_empty() {
            self.clock.time = 0.0;
            self.clock.is_playing = true;
        }
        self.replace_scene(loaded, live);
        let warning = motion::ignored_tracks_warning(&request, &self.command_line_overrides);
        self.notices.warn(warning);
        self.notices.print(format!("playing {request}"));
    }

    /// Fades to the scene as it is after an edit of its files.
    pub fn replace_scene(&mut self, loaded: LoadedScene, live: LiveState) {
        self.notices.clear_problem();
        self.fade_through(|session| session.swap_scene(loaded, live));
        self.notices.warn(self.stage.loaded().warnings.clone());
    }

    /// The pose is still the old scene's after this, and has to be updated.
    fn swap_scene(&mut self, loaded: LoadedScene, live: LiveState) {
        let old = self.stage.scene().clone();
        // An expression that was chosen with a key would hide an edit, so it is cleared.
        if !self.script.is_own_save(&loaded) {
            self.chosen_expression = None;
            // The selected take is known by its place in the list.
            if take_paths(&old) != take_paths(&loaded.scene) {
                self.tools.selected_track = None;
            }
        }
        self.script.follow(&loaded);
        self.tools.selected_keys = self.tools.selected_keys.within(&self.script);
        self.stage = Stage::new(loaded, self.stage.pose.clone());
        let new = self.stage.scene();

        self.posing.carry_over(&old, new);
        self.faults.note_reload();
        if let Some(fault) = self.shown_fault.as_mut().filter(|_| old.rig != new.rig) {
            fault.heat = None;
        }
        if let Some(channel) = self.tools.selected_channel {
            self.tools.selected_channel = new.channels.get(&old.channels.key(channel));
        }
        self.notices.warn(self.live.reroute(new, live));
        self.display.follow_edit(&old, new, is_same_face(&old, new));
        if old.timeline.has_an_ending() != new.timeline.has_an_ending()
            && self.clock.range.is_none()
        {
            self.clock.loops = new.timeline.has_an_ending();
        }
    }
}

fn take_paths(scene: &Scene) -> Vec<&Path> {
    Vec::from_iter(
        scene
            .timeline
            .takes()
            .map(|(_, source)| source.path.as_path()),
    )
}

/// Whether the scenes share a mesh name, or have equal rigs, as skeletons without meshes may.
fn is_same_face(old: &Scene, new: &Scene) -> bool {
    let is_in_new = |name: &str| new.rig.meshes.iter().any(|mesh| mesh.name == name);
    old.rig == new.rig || old.rig.meshes.iter().any(|mesh| is_in_new(&mesh.name))
}
