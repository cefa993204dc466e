//! Changes the scene file from the window: edits the script, has the shell save it, and undoes it.

use super::key_set::{KeyEdit, KeySet};
use super::posing::History;
use super::script::Script;
use super::state::Session;
use crate::config::edit::{Draft, TextChange};
use crate::editor::request::ShellRequest;
use crate::error::{Error, Result};

impl Session {
    /// Makes a change to the scene file as a step of undo. Returns whether it could be made, and
    /// if not, says why.
    pub fn edit_file(&mut self, change: impl FnOnce(&mut Draft, &Script) -> Result<()>) -> bool {
        // Several keys may be pressed within one frame, and each edit is a step of its own.
        self.posing.end_gesture();
        let edited = self
            .check_is_editable()
            .and_then(|()| Draft::edit(self.script.text(), |draft| change(draft, &self.script)));
        match edited.and_then(|content| self.take_edited_text(&content)) {
            Ok(change) => self.posing.record(change),
            Err(error) => {
                self.notices.report(Err(error));
                return false;
            }
        }
        true
    }

    /// Writes an edit of keys, and selects the keys that it touched.
    pub fn edit_keys(&mut self, edit: KeyEdit) -> bool {
        self.script.preview(Vec::new());
        let is_made = !edit.lines.is_empty()
            && self.edit_file(|draft, script| {
                for line in &edit.lines {
                    let old = script.line(&line.name).map(|old| old.curve);
                    draft.set_keys(&line.name, old, &line.keys, line.settings)?;
                }
                Ok(())
            });
        if is_made {
            self.select_keys(edit.touched);
        }
        is_made
    }

    /// Only keys or a pin are selected at one time, so that it is plain what `delete` removes.
    pub fn select_keys(&mut self, keys: KeySet) {
        if !keys.is_empty() {
            self.posing.selected_pin = None;
        }
        self.tools.selected_keys = keys;
    }

    pub fn undo(&mut self) {
        let changes = self.posing.take_step(History::Undo);
        self.replay(&changes);
    }

    pub fn redo(&mut self) {
        let changes = self.posing.take_step(History::Redo);
        self.replay(&changes);
    }

    /// Asks the shell to save something into the scene file. If there is none, the user is asked first.
    pub fn save(&mut self, request: ShellRequest) {
        if self.script.has_a_file() {
            self.ask_shell(request);
        } else {
            self.awaiting_a_file.push(request);
            self.notices
                .caution("not saved yet: answer the question at the foot of the panel");
        }
    }

    /// Asks the shell to close the window, unless edits are waiting for a scene file.
    pub fn quit(&mut self) {
        if self.awaiting_a_file.is_empty() {
            self.ask_shell(ShellRequest::Quit);
        } else {
            self.notices
                .caution("your edits are not saved: click Create and save, or Cancel");
        }
    }

    /// Takes the user's answer to the offer of a scene file.
    pub fn answer_offer(&mut self, is_accepted: bool) {
        let waiting = std::mem::take(&mut self.awaiting_a_file);
        if is_accepted {
            waiting
                .into_iter()
                .for_each(|request| self.ask_shell(request));
        } else {
            self.drop_edits();
        }
    }

    /// Takes the shell's answer to [`ShellRequest::SaveScript`], which on success is the file's text.
    pub fn finish_script_save(&mut self, outcome: Result<String>) {
        match outcome {
            Ok(content) => self
                .script
                .note_saved(&content, &self.stage.scene().channels),
            Err(error) => {
                self.notices
                    .report(Err(error.prefixed("the change was not saved: ")));
                if let Some(edit) = self.script.take_edits().last() {
                    self.posing.forget(edit);
                }
                self.drop_edits();
            }
        }
    }

    /// Shows why the scene's files do not load. If the window's own edits broke it, they are taken back.
    pub fn take_load_error(&mut self, error: &Error) {
        let edits = self.script.take_edits();
        if !edits.is_empty() && !self.notices.has_a_problem() {
            let message = format!("the change was taken back: {}", error.message());
            self.notices.report(Err(Error::new(message)));
            self.replay(&TextChange::all_reversed(&edits));
            self.script.take_edits();
        }
        self.notices.set_problem(error);
    }

    fn drop_edits(&mut self) {
        self.script = Script::new(self.stage.loaded());
        self.tools.selected_keys = KeySet::default();
    }

    fn check_is_editable(&self) -> Result<()> {
        self.stage
            .loaded()
            .provenance
            .standalone_text
            .clone()
            .map(drop)
    }

    /// An edit that was made elsewhere since is kept, even if this step then cannot be taken.
    fn replay(&mut self, changes: &[TextChange]) {
        for change in changes {
            let content = change.made_to(self.script.text());
            if let Err(error) = content.and_then(|content| self.take_edited_text(&content)) {
                self.notices.report(Err(error));
            }
        }
    }

    fn take_edited_text(&mut self, content: &str) -> Result<TextChange> {
        // An error would point into a text that is in no file.
        let edited = self.script.edit(content, &self.stage.scene().channels);
        let change = edited.map_err(|error| Error::new(error.message()))?;
        self.tools.selected_keys = self.tools.selected_keys.within(&self.script);
        self.save(ShellRequest::SaveScript);
        Ok(change)
    }
}
