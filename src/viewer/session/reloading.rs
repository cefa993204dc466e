//! Swaps the session's scene for a reloaded or a dropped one.
//!
//! What the user has changed in the window is kept. Everything else ends up as it would be had the
//! window opened on the new scene.

use std::path::PathBuf;

use super::state::Session;
use crate::deform::MeshPoint;
use crate::error::Error;
use crate::load::LoadedScene;
use crate::platform::Disk;
use crate::scene::Scene;
use crate::viewer::conflict_monitor::ConflictMonitor;
use crate::viewer::history::{PoseHistory, same_mesh_in};
use crate::viewer::orbit::Orbit;
use crate::viewer::reload::Reload;
use crate::{console, load, motion};

impl Session {
    /// Starts to load what was dropped on the window. The result comes back as a [`Reload`].
    pub fn play_dropped(&mut self, paths: &[PathBuf]) {
        if paths.is_empty() {
            let error = Error::new("this desktop does not say which folder was dropped")
                .help("drop its input.toml, or the models in it");
            self.notices.report(Err(error));
            return;
        }
        match load::request_after_drop(&Disk, &self.loaded.provenance.request, paths) {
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
                let text = format!(
                    "waiting for another program to finish writing {}",
                    file.display()
                );
                self.notices.report(Ok(text));
            }
        }
    }

    /// Another face starts afresh, and a take starts from its beginning.
    fn open(&mut self, loaded: LoadedScene) {
        let is_another_face = !is_same_face(&self.scene, &loaded.scene);
        let has_a_take = !loaded.provenance.request.tracks.is_empty();
        if is_another_face {
            self.history = PoseHistory::default();
            self.selected_pin = None;
        }
        if is_another_face || has_a_take {
            self.clock.time = 0.0;
            self.clock.is_playing = true;
        }
        self.replace_scene(loaded);
        self.notices.warn(&motion::ignored_tracks_warning(
            &self.loaded.provenance.request,
            &self.command_line_overrides,
        ));
        console::note(format!("playing {}", self.loaded.provenance.request));
    }

    fn replace_scene(&mut self, loaded: LoadedScene) {
        let old = self.scene.clone();
        let new = loaded.scene.clone();
        self.notices.clear_problem();
        self.fade_through(|session| {
            session.scene = new.clone();
            session.loaded = loaded;
            session.carry_posing_over(&old, &new);
            session.reconnect_live(&new);
            session.follow_edited_settings(&old, &new);
        });
        self.notices.warn(&self.loaded.warnings);
    }

    fn carry_posing_over(&mut self, old: &Scene, new: &Scene) {
        self.history.carry_over(old, new);
        if let Some(pin) = self.selected_pin {
            let mesh = same_mesh_in(new, &old.rig.meshes[pin.mesh]);
            self.selected_pin = mesh.map(|mesh| MeshPoint { mesh, ..pin });
        }
        if let Some(channel) = self.selected_channel {
            self.selected_channel = new.channels.get(&old.channels.key(channel));
        }
        // An edit is made to be seen, so a key's expression must not hide it.
        self.chosen_expression = None;
        self.conflicts = ConflictMonitor::default();
    }

    fn reconnect_live(&mut self, scene: &Scene) {
        if let Err(error) = self.live.follow(&self.loaded.listen) {
            self.notices.warn([&error]);
        }
        self.notices.warn(&self.live.advance(scene, 0.0));
    }

    /// A setting that the user can switch in the window is reset only if the edit changed it.
    fn follow_edited_settings(&mut self, old: &Scene, new: &Scene) {
        let old_view = self.style_flags.style(old).view;
        let new_view = self.style_flags.style(new).view;
        self.style.view.follow_edit(&old_view, &new_view);
        if old.timeline.idle.looks_at_cursor() != new.timeline.idle.looks_at_cursor() {
            self.eyes_follow_cursor = new.timeline.idle.looks_at_cursor();
        }
        if old.timeline.has_an_ending() != new.timeline.has_an_ending() {
            self.clock.loops = new.timeline.has_an_ending();
        }
        let is_camera_untouched = self.orbit == Orbit::default();
        if is_camera_untouched || old.look.camera != new.look.camera || !is_same_face(old, new) {
            self.reframe();
        }
    }
}

/// Whether they have a mesh's name in common. A bare skeleton has no mesh, and counts as the same
/// for as long as its joints are.
fn is_same_face(old: &Scene, new: &Scene) -> bool {
    let is_in_new = |name: &str| new.rig.meshes.iter().any(|mesh| mesh.name == name);
    old.rig == new.rig || old.rig.meshes.iter().any(|mesh| is_in_new(&mesh.name))
}
