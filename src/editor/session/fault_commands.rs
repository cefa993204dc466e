//! What the user does with the list of faults: has them found, shows one, and writes its repair.

use super::shown_fault::ShownFault;
use super::state::Session;
use crate::deform::Sight;
use crate::editor::request::ShellRequest;
use crate::error::Result;
use crate::faults::Findings;
use crate::motion;

impl Session {
    /// Call this at each frame in which the list or one of its faults shows.
    pub fn keep_faults_up_to_date(&mut self) {
        if self.faults.want(self.stage.loaded()) {
            self.ask_shell(ShellRequest::FindFaults(self.stage.scene().clone()));
        }
    }

    /// Takes the shell's answer to [`ShellRequest::FindFaults`].
    pub fn finish_fault_search(&mut self, outcome: Result<Findings>) {
        if outcome.is_err() {
            self.let_go_of_fault();
        }
        self.faults.finish_search(outcome);
        if self.shown_fault.is_some() {
            self.keep_faults_up_to_date();
        }
        // If the scene was reloaded during the search, the faults' vertices may not be this rig's.
        let shown = self.shown_fault.as_mut();
        let Some(shown) = shown.filter(|_| self.faults.is_up_to_date()) else {
            return;
        };
        if let Some(fault) = self.faults.faults().iter().find(|fault| shown.is(fault)) {
            let is_highlighted = shown.is_highlighted;
            *shown = ShownFault::new(fault, &self.stage.scene().rig);
            shown.is_highlighted = is_highlighted;
        } else {
            let message = format!("no longer found: {}", shown.kind.title().to_lowercase());
            self.notices.report(Ok(message));
            self.let_go_of_fault();
        }
    }

    /// Poses the fault that has this index in the list, and turns the camera to it.
    pub fn show_fault(&mut self, index: usize) {
        let fault = self.faults.faults().get(index);
        let Some(fault) = fault.filter(|_| self.faults.is_up_to_date()) else {
            return;
        };
        let shown = ShownFault::new(fault, &self.stage.scene().rig);
        let (heat, kind) = (shown.heat.clone(), shown.kind);
        self.fade_through(|session| session.shown_fault = Some(shown));

        let scene = self.stage.scene();
        let pose = motion::pose(scene, self.clock.time, &self.overrides());
        let sight = heat.and_then(|heat| Sight::of_fault(scene, &pose, &heat, kind));
        self.display.visit(sight.as_ref());
    }

    /// Writes lines under `[repair]`, as one step of undo.
    pub fn repair(&mut self, lines: &[String]) {
        if self.edit_file(|draft, _| draft.set_repairs(lines)) && self.script.has_a_file() {
            let message = format!("wrote under [repair]:\n{}", lines.join("\n"));
            self.notices.print(message);
        }
    }
}
