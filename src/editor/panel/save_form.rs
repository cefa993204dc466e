//! The form at the foot of the panel, which saves the pose as an emotion or the sculpt as a target.
//! Under it is the offer of a scene file, for a scene that has none to save into.

use egui::{Button, Id, Key, TextEdit, Ui};

use crate::editor::request::ShellRequest;
use crate::editor::session::{Session, Tool};
use crate::editor::{colors, save};

#[derive(Default)]
pub struct SaveForm {
    /// Set this to have the name's field take the keyboard at the next frame.
    pub wants_focus: bool,
    pub name: String,
}

impl SaveForm {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.separator();
        let is_submitted = ui
            .horizontal(|ui| self.show_name_and_button(ui, session))
            .inner;
        if is_submitted {
            self.save(session);
        }
        if !session.awaiting_a_file.is_empty() {
            show_offer(ui, session);
        }
        ui.add_space(6.0);
    }

    fn name(&self) -> &str {
        self.name.trim()
    }

    /// Returns whether the user has asked to save.
    fn show_name_and_button(&mut self, ui: &mut Ui, session: &Session) -> bool {
        // The focus is given before the field is added, so keys typed before this frame reach it.
        let field = Id::new("name");
        if self.wants_focus {
            ui.memory_mut(|memory| memory.request_focus(field));
            self.wants_focus = false;
        }
        let has_focus = ui.memory(|memory| memory.has_focus(field));
        let is_entered = has_focus && ui.input(|input| input.key_pressed(Key::Enter));
        let name = TextEdit::singleline(&mut self.name).id(field);
        ui.add(name.hint_text("Name").desired_width(180.0));

        let channels = &session.stage.scene().channels;
        let label = match session.tools.tool {
            Tool::Sculpt => "Save as target",
            Tool::Pose if channels.get(self.name()).is_some() => "Replace emotion",
            Tool::Pose => "Save as emotion",
        };
        let has_a_name = !self.name().is_empty();
        let is_clicked = ui.add_enabled(has_a_name, Button::new(label)).clicked();
        has_a_name && (is_clicked || is_entered)
    }

    fn save(&self, session: &mut Session) {
        let name = self.name().to_owned();
        let save = match session.tools.tool {
            Tool::Pose => save::emotion(session, name),
            Tool::Sculpt => save::target(session, name),
        };
        match save {
            Ok(save) => session.save(ShellRequest::Save(save)),
            Err(error) => session.notices.report(Err(error)),
        }
    }
}

fn show_offer(ui: &mut Ui, session: &mut Session) {
    let file = session.script.text().path.display();
    let question = format!("This scene has no file to save into. Create {file}?");
    ui.colored_label(colors::HELD, question);
    ui.horizontal(|ui| {
        for (label, is_accepted) in [("Create and save", true), ("Cancel", false)] {
            if ui.button(label).clicked() {
                session.answer_offer(is_accepted);
            }
        }
    });
}
